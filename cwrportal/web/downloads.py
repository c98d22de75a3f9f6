"""Files that the portal, the admin and the API all hand out."""

from collections.abc import Callable
from pathlib import PurePath
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings
from django.core.files.storage import default_storage
from django.http import FileResponse

from ingest.catalogue.lists import write_list
from ingest.conversions.models import Conversion
from ingest.replies.findings_sheet import write_findings_sheet
from ingest.replies.models import Reply
from ingest.uploads.models import Submission


def stored_file(path: str, name: str) -> FileResponse:
    """Never shown in the browser, whatever it holds or is called."""
    return FileResponse(
        default_storage.open(path),
        as_attachment=True,
        filename=name,
        content_type="application/octet-stream",
    )


def reply_file(reply: Reply) -> FileResponse:
    return stored_file(reply.path, reply.name)


def file_as_sent(submission: Submission) -> FileResponse:
    return stored_file(submission.upload.path, submission.name)


def written_file(write: Callable[[IO[bytes]], object], name: str) -> FileResponse:
    file = TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115  The response closes it.
    write(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name)


def findings_sheet(submission: Submission) -> FileResponse:
    name = f"{PurePath(submission.name).stem} findings.xlsx"
    return written_file(lambda out: write_findings_sheet(submission, out), name)


def catalogue_list(name: str, format: str) -> FileResponse:
    return written_file(lambda out: write_list(name, out, format), f"{name}.{format}")


def conversion_notes(conversion: Conversion) -> FileResponse:
    return stored_file(conversion.notes_path, f"{PurePath(conversion.source_name).stem} notes.csv")
