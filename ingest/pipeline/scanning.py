"""Stage 2. One pass over the file: its framing is judged, and its transactions cut into chunks."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from ingest.edits.coverage import unchecked
from ingest.edits.facts import Senders
from ingest.edits.findings import Finding
from ingest.edits.scan import Scan
from ingest.edits.tally import record_types_in
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.records import v30
from ingest.formats.cwr.source import codec_for
from ingest.formats.detect import Format, format_of
from ingest.iswc.models import IswcRequest
from ingest.iswc.scanning import scan_requests
from ingest.pipeline.checking import leave_to_their_turns
from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.recovery import steps_due
from ingest.pipeline.results import save_findings
from ingest.pipeline.steps import wake
from ingest.pipeline.turns import turns_due
from ingest.review.policies import policy_of
from ingest.review.reference import has_agreements
from ingest.uploads.chunks import Scanned, saving_chunks
from ingest.uploads.models import AgreementInFile, Chunk, Submission
from works.parties.selectors import list_in_use, lists_writer
from works.tenants.models import Account

RECORDS_FOR_EACH = 20  # Long transactions make for fewer in a chunk.
Stage = Submission.Stage


def scan_submission(submission: Submission) -> None:
    lease = Lease(submission, submission)
    if submission.stage != Stage.SCAN or not lease.take():
        return
    with lease.held():
        unfinished(submission).update(state=Submission.State.RUNNING, stirred_at=timezone.now())
        with default_storage.open(submission.upload.path) as file:
            if (form := format_of(file, settings.LIMITS)) in (Format.ISWC_JSON, Format.ISWC_FLAT):
                _commit(submission, *scan_requests(submission, file, form, lease.renew))
                return
        chunks: list[Chunk] = []
        record_types = {"HDR"}
        with (
            default_storage.open(submission.upload.path) as file,
            Scan(file, senders=_senders(submission), limits=settings.LIMITS) as scan,
            saving_chunks() as save,
        ):
            position = 0
            for index, batch in enumerate(_in_chunks(scan)):
                chunk = Chunk(
                    submission=submission,
                    index=index,
                    first_position=position,
                    first_line=batch[0][0].line,
                )
                save(chunk, batch)
                _note_agreements(submission, batch)
                chunks.append(chunk)
                position += len(batch)
                record_types.update(*(record_types_in(raw) for raw, _ in batch))
                lease.renew(bytes_scanned=file.tell())
            first_lines = [chunk.first_line for chunk in chunks]
            for finding in scan.late_findings():
                chunks[bisect_right(first_lines, finding.line) - 1].late_findings.append(
                    finding.to_plain()
                )
        not_checked = _not_checked(submission, scan, record_types)
        left = leave_to_their_turns(chunks)
        about = _about_the_file(scan) | {"chunks_checked": left, "not_checked": not_checked}
        _commit(submission, chunks, scan.faults.findings, about)


def _note_agreements(submission: Submission, batch: list[Scanned]) -> None:
    span = field_of("AGR", "submitter_agreement_number").span
    numbers = {raw.lines[0][span].strip() for raw, _ in batch if raw.record_type == "AGR"}
    rows = [AgreementInFile(submission=submission, number=number) for number in numbers]
    AgreementInFile.objects.bulk_create(rows, ignore_conflicts=True)


def _senders(submission: Submission) -> Senders:
    account = submission.account
    party_list = list_in_use(account.society_id)
    return Senders(
        names=dict(account.senders.values_list("ipi_name_number", "name")),
        code=account.sender_code,
        approved=account.standing == Account.Standing.APPROVED,
        replies_from="" if submission.is_answered else account.society.code,
        is_listed_writer=partial(lists_writer, party_list) if party_list else None,
    )


def _in_chunks(scanned: Iterable[Scanned]) -> Iterator[list[Scanned]]:
    batch: list[Scanned] = []
    records, most = 0, settings.CHUNK_TRANSACTIONS
    for each in scanned:
        batch.append(each)
        records += len(each[0].lines)
        if len(batch) >= most or records >= most * RECORDS_FOR_EACH:
            yield batch
            batch, records = [], 0
    if batch:
        yield batch


def _about_the_file(scan: Scan) -> dict[str, Any]:
    header = scan.header
    character_set = header.character_set if header else ""
    if codec_for(character_set, scan.faults.version) in (None, "ascii"):
        character_set = ""
    if not (character_set or scan.source.is_ascii or scan.source.is_v30):
        character_set = "UTF-8"  # The echo holds more than ASCII, so the reply must say so.
    is_rejected = scan.faults.reject_the_file
    groups = {} if is_rejected else scan.faults.rejected_groups
    return {
        "version": scan.version or "",
        "character_set": character_set,
        "name_in_header": header.file_name if isinstance(header, v30.TransmissionHeader) else "",
        "creation_date": _digits(header.creation_date if header else ""),
        "creation_time": _digits(header.creation_time if header else ""),
        "transaction_count": scan.transactions,
        "record_count": scan.records,
        "is_rejected": is_rejected,
        "rejected_groups": {group: [each.edit for each in why] for group, why in groups.items()},
    }


def _digits(text: str) -> str:
    return text if text.isascii() and text.isdigit() else ""


def _not_checked(submission: Submission, scan: Scan, record_types: set[str]) -> list[str]:
    society, is_read = submission.account.society, not scan.faults.reject_the_file
    at_hand = {
        "senders": True,
        "works": is_read,
        "agreements": is_read and ("AGR" in record_types or has_agreements(submission.account)),
        "ipi": is_read and list_in_use(society.pk),
        "iswc-block": is_read and society.first_iswc is not None,
    }
    edits = unchecked(
        record_types,
        version=scan.version or "",
        recipient=society.code,
        had=[name for name, is_at_hand in at_hand.items() if is_at_hand],
        in_force=policy_of(society).in_force,
    )
    # A society's own edits on agreements apply even to a submitter that has filed none.
    return [e.id for e in edits if not (is_read and e.society and e.needs == "agreements")]


@transaction.atomic
def _commit(
    submission: Submission, chunks: list[Chunk], findings: list[Finding], about: dict[str, Any]
) -> None:
    society = submission.account.society
    still_due = unfinished(submission).filter(stage=Stage.SCAN)
    if not still_due.update(
        **released(),
        **about,
        stage=Stage.CHUNKS if chunks else Stage.REPLY,
        stirred_at=timezone.now(),
        chunk_count=len(chunks),
        chunks_registered=0,
    ):
        return
    if submission.run > 1:  # The earlier run registered nothing, and its reply is kept.
        submission.findings.all().delete()
        IswcRequest.objects.filter(submission=submission).delete()
        submission.results.all().delete()
        submission.chunks.all().delete()
    Chunk.objects.bulk_create(chunks, batch_size=500)
    save_findings(submission, [(None, finding) for finding in findings])
    submission.refresh_from_db(
        fields=["stage", "chunk_count", "chunks_checked", "transaction_count", "record_count"]
    )
    wake(*steps_due(submission))
    if not chunks:
        wake(*turns_due(society.pk))  # The account's next file was waiting for this one.
