"""The job that converts a document."""

from tempfile import TemporaryFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from ingest.conversions.models import Document
from ingest.conversions.selectors import conversions
from ingest.conversions.services import CONVERT
from ingest.convert.converting import Options, convert
from ingest.convert.report import COLUMNS, row_of
from ingest.formats.cwr.source import Unreadable
from ingest.formats.envelope import Envelope
from ingest.formats.sheet.writing import csv_line, csv_lines
from ingest.jobs.running import Refused, Turn, job
from works.tenants.selectors import accounts, usual_sender_code


def _sender(document: Document) -> Envelope:
    """For a file that names no sender: the publisher."""
    publisher = document.publisher
    return Envelope(
        sender_name=publisher.name.upper(),
        sender_ipi_name_number=publisher.ipi_name_number,
        sender_code=usual_sender_code(publisher, accounts()),
    )


@job(CONVERT)
def convert_document(turn: Turn, *, conversion: int) -> None:
    found = conversions().filter(pk=conversion).first()
    if not found or not (source := found.source):
        raise Refused("The file has been removed.")
    with (
        default_storage.open(source.path) as stream,
        TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as result,
        TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as notes,
    ):
        notes.writelines(csv_lines(COLUMNS, ()))
        options = Options(
            name=source.name,
            recipient=found.recipient,
            sender=_sender(source),
            revisions=found.revisions,
            limits=settings.LIMITS,
            on_note=lambda place, note: notes.write(csv_line(row_of(place, note))),
            on_progress=lambda: turn.report(stream.tell(), source.size or 0),
        )
        try:
            report = convert(stream, result, found.target, options)
        except Unreadable as error:
            raise Refused(
                f"Line {error.line:,}: {error}" if error.line > 1 else str(error)
            ) from None
        size = result.tell()
        for path, file in ((found.result.path, result), (found.notes_path, notes)):
            turn.remember()
            file.seek(0)
            default_storage.save(path, File(file))
    with transaction.atomic():
        turn.remember(**report.to_plain())
        Document.objects.filter(pk=found.result_id).update(name=report.name, size=size)
