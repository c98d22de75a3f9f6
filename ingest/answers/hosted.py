"""Brings a file sent to a hosted society, and each of its ACKs, home to the publisher's catalogue.

It reads what each transaction has last been told, so its jobs may run in any order.
"""

from collections.abc import Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone

from ingest.answers.filling import StatingFile
from ingest.answers.moments import moment_of
from ingest.answers.uploaded import fill_catalogue, statements_in
from ingest.edits.findings import Finding
from ingest.jobs.running import NotFinished, Turn, job
from ingest.replies.keeping import KEEP_ANSWERS
from ingest.replies.models import LaterAnswer
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import (
    file_findings,
    findings_by_result,
    rejections_around,
    submissions,
)
from works.catalogue.agreements import note_society_numbers
from works.catalogue.models import CatalogueWork
from works.catalogue.storing import Origin
from works.db.journal import syncing_later
from works.db.lookups import value_in
from works.domain.statuses import Status
from works.registry.models import ClaimEvent
from works.standings.answered import News, note_answers
from works.standings.iswcs import offer_iswcs
from works.standings.models import OUTCOMES, Outcome
from works.tenants.scoping import unscoped

AT_A_TIME = 1000
_OF_WORKS = ("NWR", "REV", "WRK", "DRW")
_OWN_DOING = (ClaimEvent.Kind.REGISTERED, ClaimEvent.Kind.REVISED)


@job(KEEP_ANSWERS)
def keep_answers(turn: Turn, *, submission_id: int, reply_id: int | None = None) -> None:
    """For every transaction, or for those that a later ACK speaks of."""
    submission = submissions().get(pk=submission_id)
    if submission.is_rejected and not submission.upload.is_export:
        return
    keeper, rows = _Keeper(submission), _results(submission, reply_id)
    while results := list(rows.filter(position__gt=turn.job.result.get("after", -1))[:AT_A_TIME]):
        keeper.keep(results, turn)
        if turn.is_over:
            raise NotFinished


def _results(submission: Submission, reply_id: int | None) -> QuerySet[TransactionResult]:
    rows = TransactionResult.objects.filter(submission=submission)
    if reply_id:
        rows = rows.filter(pk__in=LaterAnswer.objects.filter(reply=reply_id).values("result"))
    wanted = "position group record_type number status society_number agreement_version"
    return (
        rows.select_related("event")
        .only(*wanted.split(), "submission", "event__version", "event__is_live", "event__kind")
        .annotate(iswc=F("claim__work__iswc"))
        .order_by("position")
    )


class _Keeper:
    def __init__(self, submission: Submission) -> None:
        self.submission, self.is_export = submission, submission.upload.is_export
        self.publisher_id = submission.account.publisher_id
        self.society = submission.account.society
        self.of_the_file = file_findings(submission)
        self.made_at = moment_of(submission.creation_date, submission.creation_time)

    def keep(self, results: Sequence[TransactionResult], turn: Turn) -> None:
        submission, now = self.submission, timezone.now()
        of_works = [each for each in results if each.record_type in _OF_WORKS]
        ours = CatalogueWork.objects.filter(value_in("number", {e.number for e in of_works}))
        known = set() if self.is_export else set(ours.values_list("number", flat=True))
        statements = [] if self.is_export else statements_in(results, known)
        told = self._told(of_works)
        file = StatingFile(
            publisher_id=self.publisher_id,
            origin=Origin(f"Uploaded in {submission.name}", submission.by_id, now),
            made_at=self.made_at,
            received_at=submission.received_at,
        )
        whose = {"publisher_id": self.publisher_id, "society_code": self.society.code}
        with syncing_later(), transaction.atomic():
            digests = fill_catalogue(file, statements)
            works = {n: (pk, iswc) for n, pk, iswc in ours.values_list("number", "pk", "iswc")}
            news, iswcs = [], []
            for result in of_works:
                if result.number in works and (each := told.get(result.pk)):
                    each.work_id, iswc = works[result.number]
                    each.uploaded = None if self.is_export else digests.get(result.pk, "")
                    news.append(each)
                    given = getattr(result, "iswc", None)
                    if given and given != iswc and each.outcome == Outcome.REGISTERED:
                        iswcs.append((each.work_id, given))
            note_answers(news=news, **whose)
            origin = Origin(f"ISWC from {self.society}", None, now)
            offer_iswcs(iswcs=iswcs, origin=origin, **whose)
            numbered = [r for r in results if r.record_type == "AGR" and r.society_number]
            if numbered:
                note_society_numbers(
                    numbers={r.number: r.society_number for r in numbered}, **whose
                )
            turn.remember(after=results[-1].position)

    def _told(self, results: Sequence[TransactionResult]) -> dict[int, News]:
        """By result. An answer that its claim has moved on from is left to the one that follows."""
        ids = [each.pk for each in results]
        findings = findings_by_result(ids)
        answers = unscoped(LaterAnswer)  # The results are scoped already.
        answers = answers.filter(value_in("result", ids), reply__isnull=False).select_related(
            "event"
        )
        later = {each.result_id: each for each in answers.order_by("pk")}
        events = unscoped(ClaimEvent)
        events = events.filter(claim__in={a.event.claim_id for a in later.values() if a.event})
        last = set(events.values("claim").annotate(last=Max("pk")).values_list("last", flat=True))
        told = {}
        for result in results:
            first = self._first(result, findings[result.pk])
            if not (answer := later.get(result.pk)):
                told[result.pk] = first
            elif not answer.event or answer.event_id in last:
                told[result.pk] = _later(first, answer)
        return told

    def _first(self, result: TransactionResult, findings: list[Finding]) -> News:
        submission = self.submission
        around = rejections_around(result.group, submission, self.of_the_file)
        return News(
            work_id=0,
            status=_status(result.status, result.event),
            outcome=_outcome(result.status, result.event),
            at=submission.received_at,  # An account's files take effect in this order.
            file_of=self.made_at if self.is_export and self.made_at else submission.received_at,
            file_name=submission.name,
            messages=_messages([*around, *findings]),
            society_work_number=result.society_number,
            result_id=result.pk,
        )


def _later(first: News, answer: LaterAnswer) -> News:
    event = answer.event
    messages = _messages([Finding.from_plain(each) for each in answer.findings])
    if event and event.kind not in _OWN_DOING and event.reason and not messages:
        messages = [("", event.reason)]
    return replace(
        first,
        status=_status(answer.status, event),
        outcome=_outcome(answer.status, event),
        at=answer.created_at,
        messages=messages,
        society_work_number=answer.society_number,
    )


def _status(status: str, event: ClaimEvent | None) -> str:
    """CWR 3.0 answers a lost claim as it does a faulty revision, which leaves the claim standing."""
    return Status.CLAIM_REJECTED.value if event and status == Status.REJECTED else status


def _outcome(status: str, event: ClaimEvent | None) -> Outcome:
    if not event or event.is_live:
        return OUTCOMES.get(status, Outcome.PENDING)
    return Outcome.WITHDRAWN if event.kind == ClaimEvent.Kind.WITHDRAWN else Outcome.TRANSFERRED


def _messages(findings: list[Finding]) -> list[tuple[str, str]]:
    """Harshest first."""
    findings.sort(key=lambda finding: finding.severity.rank)
    return list(dict.fromkeys((each.edit, each.message.strip()) for each in findings))
