"""Was every transaction answered exactly once? From the stored lines to the ACK's bytes."""

import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from gzip import BadGzipFile
from typing import Any, NamedTuple

from django.conf import settings
from django.core.files.storage import default_storage
from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.framing import submitted_types
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.cwr.versions import V22, V30
from ingest.replies.kinds import is_in_ack2, reply_version, status_in_ack1
from ingest.replies.models import LaterAnswer, Reply
from ingest.uploads.chunks import load_chunk, path_of
from ingest.uploads.models import Chunk, Submission
from ingest.verifying.files import damaged, missing

_PAGE = 2000
_ACK_FIELDS = (
    "original_transaction_type",
    "original_group_id",
    "original_transaction_sequence",
    "transaction_status",
)


def results_of_chunk(chunk: Chunk) -> Iterator[str]:
    """A registered chunk has one result for each of its transactions, and any other has none."""
    try:
        sent = [raw for raw, _ in load_chunk(chunk)]
    except FileNotFoundError:
        yield missing(path_of(chunk))
        return
    except (BadGzipFile, EOFError, zlib.error, ValueError, KeyError):
        yield damaged(path_of(chunk), "it does not unpack")
        return
    span = (chunk.first_position, chunk.first_position + len(sent) - 1)
    results = chunk.submission.results.filter(position__range=span)
    found = Counter(results.values_list("line", flat=True))
    due = Counter(raw.line for raw in sent if chunk.step == Chunk.Step.DONE)
    for line in due - found:
        yield f"The transaction on line {line:,} has no result."
    for line in found - due:
        yield f"The transaction on line {line:,} has a result too many."


def totals_of_submission(submission: Submission) -> Iterator[str]:
    """Of one that is done."""
    done = submission.chunks.filter(step=Chunk.Step.DONE).count()
    if done != submission.chunk_count:
        yield f"It is done, but only {done:,} of its {submission.chunk_count:,} chunks are."
    counts = dict(submission.results.order_by().values_list("status").annotate(Count("pk")))
    if (total := sum(counts.values())) != submission.transaction_count:
        yield f"It has {submission.transaction_count:,} transactions, and {total:,} results."
    elif counts != submission.counts:
        yield f"Its totals say {submission.counts}, and its results come to {counts}."
    first = submission.replies.filter(run=submission.run, size__isnull=False)
    if submission.is_answered and not first.exclude(file_type=FileType.ACK2).exists():
        yield "It is done, but has no ACK."
    later = LaterAnswer.objects.filter(submission=submission, event__isnull=False)
    told = later.values("result__line", "event").annotate(times=Count("pk")).filter(times__gt=1)
    for line in told.values_list("result__line", flat=True):
        yield f"The transaction on line {line:,} was told of one change more than once."


class _Said(NamedTuple):
    group_id: int
    sequence: int
    status: str


class _Due(NamedTuple):
    line: int
    said: _Said  # Its status is blank if a later ACK has changed it.
    is_optional: bool = False


def answers_in_reply(reply: Reply) -> Iterator[str]:
    """Only the first fault is told, since all that follows it is out of step."""
    said = _said_in(reply)
    try:
        answer = next(said, None)
        for line, due, is_optional in _first(reply) if reply.run else _later(reply):
            if answer and answer[:2] == due[:2]:
                if due.status not in ("", answer.status):
                    yield f"It answers line {line:,} with {answer.status}, and not {due.status}."
                    return
                answer = next(said, None)
            elif not is_optional:
                yield f"The answer to line {line:,} is not in it, or not in its place."
                return
        if answer:
            yield f"It has an answer too many: group {answer[0]}, transaction {answer[1]}."
    except FileNotFoundError:
        return  # The check of its checksum says so.
    except (Unreadable, ValueError):
        yield damaged(reply.path, "it cannot be read as an ACK")


def _said_in(reply: Reply) -> Iterator[_Said]:
    version = V30 if reply.file_type else V22
    spans = [field_of("ACK", name, version).span for name in _ACK_FIELDS]
    limits = replace(settings.LIMITS, line_length=1 << 20)  # It may have been lowered since.
    with default_storage.open(reply.path) as file:
        for line in Source(file, limits):
            if line.startswith("ACK"):
                kind, group_id, sequence, status = (line[span] for span in spans)
                if kind not in ("HDR", "TRL"):
                    yield _Said(int(group_id), int(sequence), status)


def _paged(rows: QuerySet[Any, Any], key: str) -> Iterator[Any]:
    """No cursor stays open: on SQLite it would keep the log of writes from being emptied."""
    after = -1
    while page := list(rows.filter(**{f"{key}__gt": after}).order_by(key)[:_PAGE]):
        yield from page
        after = getattr(page[-1], key)


def _first(reply: Reply) -> Iterator[_Due]:
    submission = reply.submission
    # An ISR's later answer is an ISA.
    has_news = Exists(LaterAnswer.objects.filter(result=OuterRef("pk"))) | Q(record_type="ISR")
    rows = (
        submission.results.annotate(has_news=has_news)
        .filter(record_type__in=submitted_types(reply_version(submission)))
        .values_list(*"position line group_id sequence status event has_news".split(), named=True)
    )
    is_ack1, is_ack2 = (reply.file_type == each for each in (FileType.ACK1, FileType.ACK2))
    for row in _paged(rows, "position"):
        if row.has_news:
            yield _Due(row.line, _Said(row.group_id, row.sequence, ""), is_optional=is_ack2)
        elif not is_ack2 or is_in_ack2(row.status, row.event):
            status = status_in_ack1(row.status, row.event) if is_ack1 else row.status
            yield _Due(row.line, _Said(row.group_id, row.sequence, status))


def _later(reply: Reply) -> Iterator[_Due]:
    """The last word on each transaction."""
    newer = reply.answers.filter(result=OuterRef("result"), pk__gt=OuterRef("pk"))
    columns = ("result_id", "result__line", "result__group_id", "result__sequence", "status")
    rows = reply.answers.exclude(Exists(newer)).values_list(*columns, named=True)
    for _, line, group_id, sequence, status in _paged(rows, "result_id"):
        if reply.file_type == FileType.ACK1:
            status = status_in_ack1(status, None)
        yield _Due(line, _Said(group_id, sequence, status))
