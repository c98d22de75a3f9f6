"""Takes up the transactions that staff have decided on, and puts them through the edits again."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from ingest.edits.findings import HELD, TR, Finding, Verdict
from ingest.pipeline import agency
from ingest.pipeline.announcing import announce_some, societies_with_news
from ingest.pipeline.filing import judge_and_file, queue_for_review
from ingest.pipeline.judging import start_afresh
from ingest.pipeline.results import Outcome, replace_results
from ingest.replies.later import Answer, answer_later, notes_as_findings
from ingest.review.models import Action, ActionLink, EditFailure
from ingest.review.recording import SYSTEM_FAULT
from ingest.uploads import models
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import findings_by_result
from works.domain.statuses import Status
from works.tenants.locks import lock_registry

AT_A_TIME = 250
State = EditFailure.State
_TELLING = (Status.NO_INTEREST, Status.NO_AGREEMENT_NUMBER, Status.WRONG_AGREEMENT_NUMBER)
_SPOKEN_OF = (State.ASKED, State.ANSWERED, State.REJECTED)  # A reply may beat the question's ACK.


def release_some(submission: Submission) -> None:
    """The first few of a finished or failed file's transactions that are due."""
    due = EditFailure.objects.filter(submission=submission, due__isnull=False).order_by("result_id")
    ids = list(due.values_list("result", flat=True)[:AT_A_TIME])
    results = list(TransactionResult.objects.filter(pk__in=ids).order_by("position"))
    outcomes = [
        Outcome(raw, Verdict(), result_id=result.pk)
        for result, raw in zip(results, each_as_sent(results), strict=True)
    ]
    for outcome in outcomes:
        start_afresh(outcome, submission.account.society)
    _commit(submission, outcomes)


@transaction.atomic
def _commit(submission: Submission, outcomes: list[Outcome]) -> None:
    society, now = lock_registry(submission.account.society_id), timezone.now()
    announce_some(society.pk)  # First, since a withdrawal stops a release.
    if society.pk in societies_with_news():
        return  # They stay due.
    # This locks the file before its results, as `name_later_reply` does.
    Submission.objects.filter(pk=submission.pk).update(stirred_at=now)
    results = TransactionResult.objects.in_bulk([each.result_id for each in outcomes])
    rows = list(EditFailure.objects.filter(result__in=results))
    # Another worker, or a later version, may have come first.
    due = {row.result_id for row in rows if row.due}
    decided = {row.result_id for row in rows if row.due == EditFailure.Due.DECISION}
    rejected = {row.result_id for row in rows if row.state == State.REJECTED} & due
    notes = _notes([row for row in rows if row.due and row.state in _SPOKEN_OF])

    again = {each.result_id: each for each in outcomes if each.result_id in due - rejected}
    earlier = [row for row in rows if row.result_id in again]
    for row in earlier:
        if row.state == State.WAIVED:
            again[row.result_id].waived |= {row.edit}
    judged = list(again.values())
    judge_and_file(society, submission, judged, now)
    replace_results(submission, judged)
    agency.record(submission, judged, again=True)
    changed = queue_for_review(society, submission, judged, now, earlier)
    # Last, since an agreement among them makes the works that waited for it due.
    EditFailure.objects.filter(result__in=due).update(due=None)

    answers = [
        _answer(
            results[each.result_id], each, notes.get(each.result_id, []) if each.for_review else []
        )
        for each in judged
        if each.result_id in decided | changed
    ]
    answer_later([*answers, *_rejections([results[pk] for pk in rejected], notes)], at=now)


def _notes(rows: Sequence[EditFailure]) -> dict[int, list[Finding]]:
    """Staff's last question or reason about each failure, as findings, by result."""
    links = ActionLink.objects.filter(
        failure__in=rows, action__kind__in=(Action.Kind.ASK, Action.Kind.REJECT)
    )
    last = dict(links.order_by("action_id").values_list("failure", "action__text"))
    notes: dict[int, list[Finding]] = {}
    once = {(row.result_id, last[row.pk]): row for row in rows if row.pk in last}
    for (result_id, text), row in once.items():
        edit = f"{row.record_type}T000" if row.edit == SYSTEM_FAULT else row.finding["edit"]
        notes.setdefault(result_id, []).extend(notes_as_findings(edit, text, row.finding["line"]))
    return notes


def _answer(result: TransactionResult, outcome: Outcome, notes: list[Finding]) -> Answer:
    findings = [*outcome.verdict.findings, *notes]
    return Answer(
        result, outcome.status, outcome.society_number, findings, outcome.supplied, outcome.event_id
    )


def _rejections(results: list[TransactionResult], notes: dict[int, list[Finding]]) -> list[Answer]:
    """What held each transaction now rejects it. An answer that says more than RJ stays."""
    stored = models.Finding.objects.filter(result__in=results, severity=HELD)
    stored.update(severity=TR)
    found = findings_by_result(result.pk for result in results)
    return [
        Answer(
            result,
            Status(result.status) if result.status in _TELLING else Status.REJECTED,
            result.society_number,
            [*found[result.pk], *notes[result.pk]],
            result.supplied,
        )
        for result in results
    ]
