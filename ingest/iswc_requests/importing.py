"""Imports an outside agency's answers: JSON or flat acknowledgements, or CWR's ISA and ISW."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import islice
from typing import IO

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet

from ingest.answers.receiving import society_in_header
from ingest.edits.findings import ER
from ingest.edits.iswc.scan import IswcScan
from ingest.formats.cwr.answers import AnswerFile
from ingest.formats.cwr.source import Unreadable
from ingest.formats.detect import Format, format_of
from ingest.formats.iswc.acknowledgements import read_acknowledgement
from ingest.formats.iswc.reading import IswcFile
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS
from ingest.iswc_requests.landing import AT_A_TIME, NO_ISWC, Told, land
from ingest.iswc_requests.models import IswcOrder
from ingest.jobs.models import Job
from ingest.jobs.running import Refused, Turn, job, start_job
from ingest.pipeline.receiving import keep_upload
from ingest.uploads.models import Upload
from works.audit.services import log_change
from works.catalogue.services import require_editor
from works.db.bulk import batches
from works.domain.statuses import Status
from works.files import name_of
from works.tenants.models import Membership

IMPORT = "import_iswc_answers"
MOST_FAULTS = 5
_NO_ANSWERS = "The file holds no answer about an ISWC. Choose the one that the agency sent back."


def answer_imports() -> QuerySet[Job]:
    return Job.objects.filter(kind=IMPORT)


def import_answers(*, file: "File[bytes]", by: Membership, at: datetime) -> Job:
    """The same file again changes nothing. Raises TooLarge."""
    require_editor(by)
    upload, name = keep_upload(file=file, publisher_id=by.tenant_id, at=at), name_of(file)
    with transaction.atomic():
        started = start_job(
            IMPORT, label=f"Importing {name}", by=by, upload_id=upload.pk, name=name
        )
        after = {"sha256": upload.sha256}
        log_change(
            upload, action="ISWC answers imported", tenant=by.tenant, by=by.user, after=after
        )
    return started


@job(IMPORT)
def take_answers(turn: Turn, *, upload_id: int, name: str) -> None:
    """The file is read through first, so that one which is cut short or faulty changes nothing."""
    with default_storage.open(Upload.objects.get(pk=upload_id).path) as file:
        form = format_of(file, settings.LIMITS)
        is_iswc_file = form in (Format.ISWC_JSON, Format.ISWC_FLAT)
        agency, total = _examine(file, form, turn) if is_iswc_file else _examine_cwr(file, turn)
        file.seek(0)
        answers = (
            _acknowledged(file, form)
            if is_iswc_file
            else _in_cwr(AnswerFile(file, settings.LIMITS))
        )
        counts = Counter(turn.job.result.get("counts", {}))
        for batch in batches(islice(answers, counts.total(), None), AT_A_TIME):
            with transaction.atomic():
                counts += land(
                    batch, publisher_id=turn.job.tenant_id, agency=agency, by_id=turn.job.by_id
                )
                turn.job.done, turn.job.total = counts.total(), total
                turn.remember(counts=counts)


def _examine(file: IO[bytes], form: Format, turn: Turn) -> tuple[str, int]:
    """Which agency it is from, and how many answers it holds."""
    scan, faults = IswcScan(file, form, settings.LIMITS), list[str]()
    for item, _ in scan:
        if item.kind != ACKNOWLEDGEMENTS:
            raise Refused(f"Line {item.line:,} is a request. {_NO_ANSWERS}")
        faults += [f"Line {item.line:,}: {each}" for each in item.problems][
            : MOST_FAULTS - len(faults)
        ]
        turn.report(0)
    faults += [f"Line {f.line:,}: {f.problem}" for f in scan.findings if f.severity is ER]
    if faults:
        raise Refused(
            f"{' '.join(faults[:MOST_FAULTS])} Nothing was imported. Ask the agency for the file again."
        )
    return scan.file.header["submittingAgency"], scan.count


def _examine_cwr(file: IO[bytes], turn: Turn) -> tuple[str, int]:
    answers, total = AnswerFile(file, settings.LIMITS), 0
    try:
        for _ in _in_cwr(answers):
            total += 1
            turn.report(0)
    except Unreadable as error:
        raise Refused(str(error)) from error
    if not total:
        raise Refused(_NO_ANSWERS)
    return society_in_header(answers), total


def _order_made_at(stamp: str) -> int:
    try:
        moment = datetime.fromisoformat(stamp)
        moment = moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return 0
    return IswcOrder.objects.filter(created_at=moment).values_list("pk", flat=True).first() or 0


def _acknowledged(file: IO[bytes], form: Format) -> Iterator[Told]:
    stamp, order = "", 0
    for item in IswcFile(file, form, settings.LIMITS):
        answer = read_acknowledgement(item.plain)
        if answer.file_created != stamp:
            stamp, order = answer.file_created, _order_made_at(answer.file_created)
        message = answer.message or "The agency gave no reason."
        yield Told(
            answer.work_code, answer.title, answer.iswc, message, answer.submission_id, order
        )


def _in_cwr(answers: AnswerFile) -> Iterator[Told]:
    for each in answers:
        is_refusal = each.answers == "ISR" and each.status == Status.REJECTED
        if (
            each.record_type in ("ISA", "ISW")
            or is_refusal
            or (each.answers == "ISR" and each.iswc)
        ):
            message = " ".join(text for _, text in each.messages) or NO_ISWC
            yield Told(each.number, each.title, each.iswc, message)
