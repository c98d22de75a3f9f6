"""Keeps the queue in step with what the pipeline finds. The society must be locked."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet

from ingest.edits.catalogue import rule_of
from ingest.edits.policy import Failure, society_edits
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission
from works.db.bulk import batches, insert_rows, update_rows
from works.db.lookups import value_in

State = EditFailure.State
SYSTEM_FAULT = "SYST000"  # In place of an edit, for a transaction that a fault of ours held.
_FINDING = ("rule", "mode", "finding", "agreement")


class Judged(NamedTuple):
    result_id: int
    record_type: str
    number: str
    title: str
    is_priority: bool
    failures: Sequence[Failure]  # Empty unless staff can do something about the transaction.


def record_failures(
    *,
    submission: Submission,
    judged: Sequence[Judged],
    rules: Mapping[str, str],
    earlier: Sequence[EditFailure] = (),
    at: datetime,
) -> set[int]:
    """`earlier` are these transactions' rows from before. Returns the results whose failures changed."""

    def described(failure: Failure) -> tuple[object, ...]:
        rule = rules.get(failure.edit, "A fault in this system kept it from being processed.")
        if failure.finding.version:  # A twin in 3.0 may be worded for other records.
            rule = rule_of(failure.finding.edit, failure.finding.version) or rule
        return rule, failure.mode.value, failure.finding.to_plain(), failure.agreement_id or None

    found = {(each.result_id, f.edit): (each, f) for each in judged for f in each.failures}
    changed, still, cleared = set(), [], []
    for row in earlier:
        if (key := (row.result_id, row.edit)) in found:
            _, failure = found.pop(key)
            still.append(
                (*described(failure), row.state if row.is_open else State.OPEN.value, None, row.pk)
            )
            if failure.mode != row.mode:
                changed.add(row.result_id)
        elif row.is_open:
            cleared.append((State.CLEARED.value, at, row.pk))
            changed.add(row.result_id)
    update_rows(EditFailure, (*_FINDING, "state", "closed_at"), still)
    update_rows(EditFailure, ("state", "closed_at"), cleared)
    insert_rows(
        EditFailure,
        ("result", "record_type", "number", "title", "is_priority", "edit", *_FINDING),
        [(*each[:-1], failure.edit, *described(failure)) for each, failure in found.values()],
        society=submission.account.society_id,
        account=submission.account_id,
        submission=submission.pk,
        state=State.OPEN.value,
        created_at=at,
    )
    return changed | {result_id for result_id, _ in found}


def supersede(*, account_id: int, newer: Sequence[Judged], at: datetime) -> None:
    """Once a later version is registered or queued, no decision may bring back an earlier one.

    An account's results are numbered in the order in which its transactions take effect.
    """
    latest = {(each.record_type == "AGR", each.number): each.result_id for each in newer}
    for numbers in batches({number for _, number in latest}):
        rows = _undecided(account_id, numbers).values_list("pk", "result", "record_type", "number")
        _close(
            [
                pk
                for pk, result, kind, number in rows
                if result < latest.get((kind == "AGR", number), 0)
            ],
            at,
        )


def supersede_by_hand(*, account_id: int, number: str, is_agreement: bool, at: datetime) -> None:
    """The same, for what happened outside a file: an agreement entered, a claim withdrawn."""
    rows = _undecided(account_id, [number]).filter(created_at__lte=at)
    rows = rows.filter(record_type="AGR") if is_agreement else rows.exclude(record_type="AGR")
    _close(list(rows.values_list("pk", flat=True)), at)


def undecided_works(account_id: int, numbers: Collection[str]) -> set[str]:
    """Those of these work numbers that have a version in the queue."""
    return {
        number
        for batch in batches(numbers)
        for number in _undecided(account_id, batch)
        .exclude(record_type="AGR")
        .values_list("number", flat=True)
    }


def waiting_for_agreements(account_ids: Collection[int]) -> QuerySet[EditFailure]:
    """The open failures that a newly approved agreement of these accounts may cure."""
    edits = [edit.id for edit in society_edits() if edit.needs == "agreements"]
    return EditFailure.objects.filter(account__in=account_ids, edit__in=edits, closed_at=None)


def check_unasked(failures: QuerySet[EditFailure]) -> None:
    """As staff's "check again", but nobody's decision, so the thread shows nothing."""
    failures.filter(due=None).update(due=EditFailure.Due.CHECK)


def _undecided(account_id: int, numbers: Sequence[str]) -> QuerySet[EditFailure]:
    waiting = Q(closed_at__isnull=True) | Q(due__isnull=False)
    return EditFailure.objects.filter(waiting, value_in("number", numbers), account=account_id)


def _close(ids: list[int], at: datetime) -> None:
    """A rejection stands, but is no longer sent: it would contradict a later answer."""
    if ids:
        rows = EditFailure.objects.filter(pk__in=ids)
        rows.exclude(state=State.REJECTED).update(state=State.SUPERSEDED, closed_at=at)
        rows.update(due=None)
