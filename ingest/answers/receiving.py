"""Takes a file that is to be imported, and queues it."""

import re
from datetime import UTC, datetime, timedelta

from django.conf import settings
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from ingest.answers.models import Fate, FileImport
from ingest.answers.moments import moment_of
from ingest.formats.cwr.answers import AnswerFile
from ingest.formats.cwr.filenames import parts_of
from ingest.formats.cwr.source import Unreadable
from ingest.formats.detect import Format, format_of
from ingest.jobs.models import Job
from ingest.jobs.running import start_job
from ingest.pipeline.receiving import keep_upload
from ingest.replies.models import Reply
from ingest.replies.services import TEST_MARK
from ingest.uploads.models import SMALL_SIZE, Upload
from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.services import require_editor
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, find_society
from works.files import name_of
from works.tenants.errors import Invalid
from works.tenants.models import Membership, Tenant

JOBS: dict[str, str] = {
    FileImport.Kind.ANSWERS: "import_answers",
    FileImport.Kind.WORKS: "import_cwr_works",
}
_SENDER = re.compile(r"CW[0-9]{6}([0-9]{2,3})_", re.IGNORECASE)
_HOLD_WORKS = (Format.CWR, Format.JSON, Format.UNOFFICIAL)


def receive_answers(
    *, file: "File[bytes]", society: str = "", by: Membership | Tenant, at: datetime
) -> tuple[FileImport, bool]:
    """An outside society's ACK, ISW or ISA, and whether it is new. Raises Invalid and TooLarge.

    `society` is a code or a name; left blank, it comes from the header, or else from the file's
    name. `by` is the publisher itself if nobody asked. A file that came before is looked at again
    only where it named something unknown.
    """
    if isinstance(by, Membership):
        require_editor(by)
    answers = _opened(file)
    code = _society_of(file, answers, society)
    publisher_id = by.tenant_id if isinstance(by, Membership) else by.pk
    upload = keep_upload(file=file, publisher_id=publisher_id, at=at)
    if _answers_a_test(answers, upload):
        raise Invalid(
            file=_(
                "This answers a file that was sent in test mode, so nothing in it was registered. "
                "Send the works again once the society has ended test mode."
            )
        )
    with transaction.atomic():
        lock_catalogue(publisher_id)
        imported, is_new = FileImport.objects.get_or_create(
            publisher_id=publisher_id,
            upload=upload,
            kind=FileImport.Kind.ANSWERS,
            society_code=code,
            defaults={"name": name_of(file), "received_at": at, "by": getattr(by, "user", None)},
        )
        last = imported.job
        if not last or (
            last.is_finished and (last.state != Job.State.DONE or imported.fates.get(Fate.UNKNOWN))
        ):
            _start(imported, by)
    return imported, is_new


def receive_works(
    *, file: "File[bytes]", replaces: bool = False, by: Membership, at: datetime
) -> FileImport:
    """Works in any version of CWR, its unofficial layout or JSON. Raises Invalid and TooLarge."""
    require_editor(by)
    file.seek(0)
    if format_of(file, settings.LIMITS) not in _HOLD_WORKS:
        raise Invalid(file=_("This file holds no works. Choose a CWR file, or works as JSON."))
    upload = keep_upload(file=file, publisher_id=by.tenant_id, at=at)
    with transaction.atomic():
        imported = FileImport.objects.create(
            publisher_id=by.tenant_id,
            upload=upload,
            kind=FileImport.Kind.WORKS,
            name=name_of(file),
            replaces=replaces,
            by=by.user,
            received_at=at,
        )
        _start(imported, by)
    return imported


def _start(imported: FileImport, by: Membership | Tenant) -> None:
    label = f"Importing {imported.name}"
    imported.job = start_job(
        JOBS[imported.kind],
        label=label,
        by=by,
        is_small=imported.upload.size <= SMALL_SIZE,
        import_id=imported.pk,
    )
    imported.save(update_fields=["job"])
    tenant, user = (by.tenant, by.user) if isinstance(by, Membership) else (by, None)
    after = {"sha256": imported.upload.sha256} | (
        {"society": imported.society_code} if imported.society_code else {}
    )
    log_change(imported, action=f"{imported.kind} imported", tenant=tenant, by=user, after=after)


def code_of_society(code_or_name: str) -> str:
    """Blank if it is none."""
    wanted = code_or_name.strip()
    found = find_society(wanted.lstrip("0") if wanted.isdecimal() else wanted)
    return found.code if found and found.code not in (ALL_SOCIETIES, NO_SOCIETY) else ""


def society_in_header(answers: AnswerFile) -> str:
    header = answers.header
    if not header or header.sender_type != "SO":
        return ""
    sender = getattr(header, "sender_code", header.sender_id)
    return code_of_society(sender) if sender.isdecimal() else ""


def _answers_a_test(answers: AnswerFile, upload: Upload) -> bool:
    """A header of 2.1 has no room for the mark. Its time outlasts zipping and new line ends."""
    if not (header := answers.header):
        return False
    if header.software_package_version == TEST_MARK:
        return True
    if not (made := moment_of(header.creation_date, header.creation_time)):
        return False
    made = made.replace(tzinfo=UTC)  # As we write it.
    ours = Reply.objects.filter(
        account__publisher=upload.publisher_id,
        account__society__code=society_in_header(answers),
        year=made.year,
        created_at__gte=made,
        created_at__lt=made + timedelta(seconds=1),
    )
    are_tests = dict(ours.values_list("sha256", "submission__is_test"))
    return are_tests.get(upload.sha256, any(are_tests.values()))


def _society_of(file: "File[bytes]", answers: AnswerFile, chosen: str) -> str:
    if chosen.strip():
        if code := code_of_society(chosen):
            return code
        raise Invalid(
            society=_('"%(chosen)s" is not a society. Give its CISAC code, such as 052.')
            % {"chosen": chosen}
        )
    in_names = [_sender_in(name) for name in (name_of(file), answers.source.name_in_zip)]
    if code := society_in_header(answers) or next(filter(None, in_names), ""):
        return code
    raise Invalid(
        society=_(
            "Neither the file's header nor its name says which society it is from. Choose one."
        )
    )


def _sender_in(name: str) -> str:
    parts, found = parts_of(name), _SENDER.match(name)
    sender = parts.sender if parts else found[1] if found else ""
    return code_of_society(sender) if sender.isdecimal() else ""


def _opened(file: "File[bytes]") -> AnswerFile:
    """Read as far as its first answer."""
    file.seek(0)
    answers = AnswerFile(file, settings.LIMITS)
    try:
        if next(iter(answers), None):
            return answers
    except Unreadable as error:
        raise Invalid(file=str(error)) from error
    if answers.holds_works:
        raise Invalid(
            file=_(
                "This file holds works, not a society's answers. "
                "To put them in the catalogue, import it as works."
            )
        )
    raise Invalid(
        file=_(
            "The file holds no ACK, ISW or ISA record. Choose the file that the society sent back."
        )
    )
