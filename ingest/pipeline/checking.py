"""Stage 3. The edits that need only the transaction.

A file's first chunks are checked on any number of workers. Each of the rest is checked by the worker
that reads it for its turn to register. It is then parsed only once, and is still ready in time.
"""

import logging
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from ingest.edits.findings import Finding, Verdict
from ingest.edits.inspection import Inspection, run_file_edits_together
from ingest.formats.cwr.framing import RawTransaction
from ingest.pipeline.leases import Lease, released
from ingest.pipeline.steps import CHECK, REGISTER, Step, wake
from ingest.uploads.chunks import load_chunk
from ingest.uploads.models import Chunk, Submission
from works.db.bulk import batches

OUR_FAULT = "fault"  # In place of a verdict.
TOGETHER = 32
_IN_ITS_TURN = {"unchecked": True}  # In place of a chunk's verdicts.
log = logging.getLogger(__name__)


class Checked(NamedTuple):
    raw: RawTransaction
    verdict: Verdict | None  # None after a fault of ours.
    sound: Inspection | None = None  # If it has just been checked, and nothing was found.


def check_next_chunk(submission: Submission) -> None:
    """One chunk, and then to the back of the queue, so that other files get their turn."""
    if submission.stage != Submission.Stage.CHUNKS:
        return
    free = submission.chunks.filter(step=Chunk.Step.CHECK, free_at__lte=timezone.now())
    for chunk in free.order_by("index")[: settings.PARALLEL_CHECKS]:
        lease = Lease(chunk, submission)
        if lease.take():
            with lease.held():
                _commit(submission, chunk, _verdicts(chunk))
            return


def leave_to_their_turns(chunks: list[Chunk]) -> int:
    """Takes all but the first few from the checks, before they are saved, and says how many."""
    rest = chunks[settings.PARALLEL_CHECKS :]
    for chunk in rest:
        chunk.step, chunk.verdicts = Chunk.Step.REGISTER, _IN_ITS_TURN
    return len(rest)


def checked(chunk: Chunk) -> Iterator[list[Checked]]:
    """A chunk that is due to register, a few transactions at a time."""
    if chunk.verdicts == _IN_ITS_TURN:
        return _check_all(chunk)
    stored = (
        _as_stored(raw, chunk.verdicts.get(str(n))) for n, (raw, _) in enumerate(load_chunk(chunk))
    )
    return batches(stored, TOGETHER)


def _as_stored(raw: RawTransaction, plain: object) -> Checked:
    if plain == OUR_FAULT:
        return Checked(raw, None)
    return Checked(raw, Verdict.from_plain(plain) if isinstance(plain, dict) else Verdict())


def _verdicts(chunk: Chunk) -> dict[int, object]:
    """Only of the transactions that have something to say."""
    verdicts = (each.verdict for batch in _check_all(chunk) for each in batch)
    return {
        index: verdict.to_plain() if verdict else OUR_FAULT
        for index, verdict in enumerate(verdicts)
        if not verdict or verdict.findings
    }


def _check_all(chunk: Chunk) -> Iterator[list[Checked]]:
    late = defaultdict(list)
    for plain in chunk.late_findings:
        late[plain["line"]].append(Finding.from_plain(plain))
    scanned = (
        (raw, [*filter(None, [repeat]), *late.get(raw.line, ())])
        for raw, repeat in load_chunk(chunk)
    )
    return (_check(batch, chunk) for batch in batches(scanned, TOGETHER))


def _check(batch: list[tuple[RawTransaction, list[Finding]]], chunk: Chunk) -> list[Checked]:
    """Each comes with what the scan found."""
    try:
        inspections = [Inspection(raw, settings.LIMITS) for raw, _ in batch]
        for inspection, (_, findings) in zip(inspections, batch, strict=True):
            for finding in findings:
                inspection.verdict.add(finding, settings.LIMITS.transaction_findings)
        run_file_edits_together(inspections)
    except Exception:
        if len(batch) > 1:
            return [result for each in batch for result in _check([each], chunk)]
        ((raw, findings),) = batch
        log.exception("Could not check line %d of submission %d", raw.line, chunk.submission_id)
        # What the scan rejected is not held, or staff could release it.
        rejected = Verdict(findings, rejected_by=[each.edit for each in findings])
        return [Checked(raw, rejected if findings else None)]
    return [Checked(i.raw, i.verdict, None if i.verdict.findings else i) for i in inspections]


@transaction.atomic
def _commit(submission: Submission, chunk: Chunk, verdicts: dict[int, object]) -> None:
    still_due = Chunk.objects.filter(pk=chunk.pk, step=Chunk.Step.CHECK)
    if still_due.update(step=Chunk.Step.REGISTER, verdicts=verdicts, **released()):
        Submission.objects.filter(pk=submission.pk).update(
            chunks_checked=F("chunks_checked") + 1, stirred_at=timezone.now()
        )
        wake(Step(REGISTER, submission.account.society_id, submission.is_small))
        if chunk.index + 1 < submission.chunk_count:
            wake(Step(CHECK, submission.pk, submission.is_small))
