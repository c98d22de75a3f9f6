"""The scan of an ISWC request file. Its edits are quick, so its chunks go straight to be answered."""

from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple

from django.conf import settings

from ingest.edits.findings import WARNING, Finding
from ingest.edits.iswc.scan import IswcScan
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import V22
from ingest.formats.iswc.names import RESOLUTION_AGENCY
from ingest.formats.iswc.reading import Item, item_in
from ingest.formats.iswc.requests import name_number
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS, LISTS
from ingest.uploads.chunks import Scanned, load_chunk, save_chunk
from ingest.uploads.models import Chunk, Submission
from works.domain.iswc_errors import Error, Fault
from works.tenants.models import Account

CHARACTERS_FOR_EACH = 8000  # Long submissions make for fewer in a chunk.
_NOT_A_REQUEST = Fault(
    Error.UNREADABLE,
    "The file holds acknowledgements, which are an agency's answers.",
    "Import it on the ISWCs page instead.",
)


class ScannedRequests(NamedTuple):
    chunks: list[Chunk]
    findings: list[Finding]
    about: dict[str, Any]  # The submission's fields.


def scan_requests(
    submission: Submission, file: IO[bytes], form: str, on_progress: Callable[..., None]
) -> ScannedRequests:
    scan, chunks, position = IswcScan(file, form, settings.LIMITS), list[Chunk](), 0
    for index, batch in enumerate(_in_chunks(scan)):
        place = {"index": index, "first_position": position, "first_line": batch[0][0].line}
        chunks.append(Chunk(submission=submission, step=Chunk.Step.REGISTER, **place))
        save_chunk(chunks[-1], batch)
        position += len(batch)
        on_progress(bytes_scanned=file.tell())
    if ACKNOWLEDGEMENTS in scan.kinds:
        scan.reject(_NOT_A_REQUEST)
    elif scan.file.header:
        _judge_header(scan, submission.account)
    about = {
        "iswc_form": form,
        "iswc_header": scan.file.header,
        "transaction_count": position,
        "record_count": position,
        "is_rejected": scan.is_rejected,
        "chunks_checked": len(chunks),
    }
    return ScannedRequests(chunks, scan.findings, about)


def _in_chunks(scan: IswcScan) -> Iterator[list[Scanned]]:
    """Each is kept as a transaction of one line, whose group says which list it was in."""
    batch: list[Scanned] = []
    size, most = 0, settings.CHUNK_TRANSACTIONS
    for item, repeat in scan:
        if item.kind != ACKNOWLEDGEMENTS:
            group = LISTS.index(item.kind) + 1
            batch.append(
                (RawTransaction(item.line, [item.text], V22, "utf-8", group, group), repeat)
            )
            size += len(item.text)
        if len(batch) >= most or size >= most * CHARACTERS_FOR_EACH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def items_of(chunk: Chunk) -> Iterator[tuple[Item, Finding | None]]:
    """Each with what the scan held against it."""
    file: dict[str, Any] = {
        "form": chunk.submission.iswc_form,
        "header": chunk.submission.iswc_header,
    }
    for raw, repeat in load_chunk(chunk):
        yield item_in(raw.lines[0], kind=LISTS[raw.group - 1], line=raw.line, **file), repeat


def not_enabled(account: Account) -> Fault | None:
    if account.may_request_iswcs:
        return None
    return Fault(
        Error.NOT_ENABLED,
        f"{account.society} has not enabled ISWC requests for {account.publisher}.",
        "Ask the society to enable them, and then ask again.",
    )


def _judge_header(scan: IswcScan, account: Account) -> None:
    header, society = scan.file.header, account.society
    number = name_number(header["submittingPublisher"]["nameNumber"]) or "blank"
    senders = list(account.senders.order_by("pk").values_list("ipi_name_number", flat=True))
    if account.standing != Account.Standing.APPROVED:
        problem = f"Your account with {society} is not approved."
        scan.reject(Fault(Error.SENDER, problem, "Ask the society, and then send the file again."))
    elif number not in senders:
        problem = f"The submitting publisher's nameNumber is {number}, which is not yours."
        fix = f"Use {' or '.join(senders[:5])}, or ask {society} to add this one as a sender."
        scan.reject(Fault(Error.SENDER, problem, fix))
    elif fault := not_enabled(account):
        scan.reject(fault)
    if (agency := header["submittingAgency"]) not in (society.code, RESOLUTION_AGENCY):
        problem = f"The file names the agency {agency}, but was sent to {society} ({society.code})."
        fix = "Check that it went where you meant."
        line = scan.file.header_line
        scan.findings.append(
            Finding(edit="", severity=WARNING, line=line, problem=problem, fix=fix)
        )
