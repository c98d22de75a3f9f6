"""The job that sends one export: writes its file, notes each work as sent, and hands it over."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from tempfile import TemporaryFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from ingest.formats.cwr.from_domain import agreement_records
from ingest.formats.cwr.records import TransmissionHeader
from ingest.formats.cwr.versions import Version
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from ingest.jobs.running import NotFinished, Refused, Turn, job
from ingest.pipeline import receiving
from ingest.sending.characters import ASCII
from ingest.sending.drafts import lines_for
from ingest.sending.models import Export, ExportItem
from ingest.sending.parts import Lines, delete_parts, stored_transactions
from ingest.sending.recipients import hosted_accounts
from ingest.uploads.models import Submission
from works.db.bulk import batches
from works.domain.agreement import Agreement
from works.domain.alphabets import as_name
from works.domain.plain import from_plain
from works.standings.sent import note_sent
from works.tenants.models import Publisher

WRITE = "write_export"
NOTED_AT_ONCE = 2000


@job(WRITE)
def write_export(turn: Turn, *, export_id: int, sender_code: str) -> None:
    export = Export.objects.select_related("recipient", "publisher", "dispatch").get(pk=export_id)
    if export.state == Export.State.WRITING:
        if not export.sha256:
            _write(turn, export, sender_code)
        # Before a hosted society has the file, or its answer might come first and be undone.
        if not export.recipient.is_licensee and not _is_a_test(export):
            _note(turn, export)
        if export.is_hosted:
            export.submission = hand_over(turn, export.path, export.name, export.recipient.code)
        export.state, export.sent_at = Export.State.SENT, timezone.now()
        export.save(update_fields=["state", "sent_at", "submission"])
    delete_parts(export)


def _is_a_test(export: Export) -> bool:
    """Its works then still count as unsent, and go again once test mode has ended."""
    account = hosted_accounts().get(export.recipient.code)
    return bool(export.is_hosted and account and account.is_test)


def sender_at(society_code: str, publisher: Publisher) -> tuple[str, str]:
    """Its IPI name number and name. A hosted society knows it by those that it has listed."""
    number, name = publisher.ipi_name_number, publisher.name
    if account := hosted_accounts().get(society_code):
        listed = dict(account.senders.order_by("pk").values_list("ipi_name_number", "name"))
        number = number if number in listed else next(iter(listed), number)
        name = listed.get(number, name)
    return number, name


def _header(export: Export, sender_code: str) -> TransmissionHeader:
    number, name = sender_at(export.recipient.code if export.is_hosted else "", export.publisher)
    return transmission_header(
        sender_type="PB",
        sender_id=number,
        sender_name=as_name(name),
        sender_code=sender_code,
        created=timezone.localtime(export.created_at),
        character_set="" if export.character_set == ASCII else export.character_set,
        version=Version(export.version),
        file_name=export.name,
    )


def _transactions(export: Export) -> Iterator[Lines]:
    agreements = export.items.filter(record_type="AGR", sequence__isnull=False).order_by("sequence")
    # Progress is written meanwhile, which SQLite refuses while a query is open.
    for batch in batches(list(agreements.values_list("pk", flat=True)), 500):
        for plain, citations in agreements.filter(pk__in=batch).values_list("terms", "citations"):
            terms = from_plain(Agreement, plain or {})
            terms = replace(terms, number_of_works=max(terms.number_of_works, citations))
            yield lines_for(export, agreement_records(terms))
    for record_type in export.groups:
        yield from stored_transactions(export, record_type)


def _write(turn: Turn, export: Export, sender_code: str) -> None:
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as out:
        writer = TransmissionWriter(out, _header(export, sender_code), Version(export.version))
        written, total = 0, export.transaction_count
        for written, lines in enumerate(_transactions(export), 1):
            writer.add(lines)
            turn.report(written, 2 * total)
        assert written == total, "A part of the file is missing."
        writer.finish()
        export.size = out.tell()
        if export.is_hosted and export.size > settings.LIMITS.file_size:
            limit = settings.LIMITS.size_label
            raise Refused(f"The file would be over the limit of {limit}. Choose fewer works.")
        out.seek(0)
        export.sha256 = hashlib.file_digest(out, "sha256").hexdigest()
        default_storage.save(export.path, File(out))
    turn.remember()
    export.save(update_fields=["sha256", "size"])


def _note(turn: Turn, export: Export) -> None:
    assert export.created_at
    items = export.items.filter(work__isnull=False, sequence__isnull=False).order_by("pk")
    for outcome in (ExportItem.Outcome.CLEAN, ExportItem.Outcome.NOTED):
        alike = items.filter(outcome=outcome).values_list("pk", "work", "digest")
        while rows := list(alike.filter(pk__gt=turn.job.result.get(outcome, 0))[:NOTED_AT_ONCE]):
            turn.job.done += len(rows)
            with transaction.atomic():
                turn.remember(**{outcome.value: rows[-1][0]})
                note_sent(
                    publisher_id=export.publisher_id,
                    society_code=export.recipient.code,
                    digests={work: digest for _, work, digest in rows},
                    name=export.name,
                    at=export.created_at,
                )
            if turn.is_over:
                raise NotFinished


def hand_over(turn: Turn, path: str, name: str, society_code: str) -> Submission:
    with default_storage.open(path) as stored:
        try:
            (receipt,) = receiving.receive(
                file=File(stored, name),
                to=society_code,
                is_export=True,
                by=turn.job.member,
                at=timezone.now(),
            )
        except receiving.Refused as refusal:
            raise Refused(str(refusal)) from refusal
    return receipt.submission
