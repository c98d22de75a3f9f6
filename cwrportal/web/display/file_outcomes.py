"""What became of a file, in a line. Nothing that was only checked is called registered."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cwrportal.web.display.outcomes import badge_of_status
from ingest.uploads.models import Submission
from works.domain.statuses import Status
from works.local.writing import number, percent

_OF_REQUESTS = (
    Status.WITHDRAWN,
    Status.UNKNOWN_CLAIM,
    Status.NOT_WITHDRAWN,
    Status.REQUEST_ACCEPTED,
)


class Outcome(NamedTuple):
    label: str  # For a badge.
    tone: str
    headline: str  # For the top of a page.


def outcome_of(submission: Submission) -> Outcome:
    if submission.state == Submission.State.FAILED:
        return Outcome(_("Stopped"), "bad", _("A fault on our side stopped this file"))
    if submission.state == Submission.State.QUEUED:
        return Outcome(_("Waiting"), "busy", _("Waiting to start"))
    if submission.state == Submission.State.RUNNING:
        return Outcome(
            _("Working: %(share)s") % {"share": percent(100 * round(100 * submission.progress))},
            "busy",
            _stage_of(submission),
        )
    if submission.is_rejected:
        if submission.check_only:
            return Outcome(
                _("File would be rejected"), "bad", _("The whole file would be rejected")
            )
        return Outcome(_("File rejected"), "bad", _("The whole file was rejected"))
    return _by_counts(submission)


def _stage_of(submission: Submission) -> str:
    if submission.check_only and submission.stage != Submission.Stage.SCAN:
        return _("Checking")
    return submission.get_stage_display()


class _Words(NamedTuple):
    all: str
    none: str
    some: str
    headline_of_all: str
    headline_of_some: str


def _words(submission: Submission, total: int) -> _Words:
    """For a file that was only checked, for one of works, or for one of requests."""
    if submission.check_only:
        return _Words(
            _("All would be accepted"),
            _("None would be accepted"),
            _("%(good)s of %(total)s would be accepted"),
            ngettext(
                "%(total)s transaction would be accepted",
                "All %(total)s transactions would be accepted",
                total,
            ),
            ngettext(
                "%(good)s of %(total)s transaction would be accepted",
                "%(good)s of %(total)s transactions would be accepted",
                total,
            ),
        )
    if submission.counts.keys().isdisjoint(_OF_REQUESTS):
        return _Words(
            _("All registered"),
            _("None registered"),
            _("%(good)s of %(total)s registered"),
            ngettext(
                "%(total)s transaction registered", "All %(total)s transactions registered", total
            ),
            ngettext(
                "%(good)s of %(total)s transaction registered",
                "%(good)s of %(total)s transactions registered",
                total,
            ),
        )
    return _Words(
        _("All accepted"),
        _("None accepted"),
        _("%(good)s of %(total)s accepted"),
        ngettext("%(total)s transaction accepted", "All %(total)s transactions accepted", total),
        ngettext(
            "%(good)s of %(total)s transaction accepted",
            "%(good)s of %(total)s transactions accepted",
            total,
        ),
    )


def _with_conflict(count: int) -> str:
    said = ngettext("%(shown)s with shares in conflict", "%(shown)s with shares in conflict", count)
    return said % {"shown": number(count)}


def _the_rest(submission: Submission) -> Iterator[str]:
    if disputed := submission.counts.get(Status.IN_CONFLICT):
        yield _with_conflict(disputed)
    if held := submission.counts.get(Status.HELD):
        would = ngettext("%(shown)s would be held", "%(shown)s would be held", held)
        was = ngettext("%(shown)s held", "%(shown)s held", held)
        yield (would if submission.check_only else was) % {"shown": number(held)}
    if lost := submission.counts.get(Status.CLAIM_REJECTED):
        would = ngettext(
            "%(shown)s claim would be rejected", "%(shown)s claims would be rejected", lost
        )
        was = ngettext("%(shown)s claim rejected", "%(shown)s claims rejected", lost)
        yield (would if submission.check_only else was) % {"shown": number(lost)}


def _all_accepted(submission: Submission, total: int) -> Outcome:
    words = _words(submission, total)
    headline = words.headline_of_all % {"total": number(total)}
    # Such a transaction is registered, but for what is held.
    if not (disputed := submission.counts.get(Status.IN_CONFLICT, 0)):
        return Outcome(words.all, "good", headline)
    some = _with_conflict(disputed) if disputed < total else _("with shares in conflict")
    would = ngettext("%(shown)s would be in conflict", "%(shown)s would be in conflict", disputed)
    was = ngettext("%(shown)s in conflict", "%(shown)s in conflict", disputed)
    label = (would if submission.check_only else was) % {"shown": number(disputed)}
    return Outcome(label, "warn", f"{headline}, {some}")


def _all_held(submission: Submission, total: int) -> Outcome:
    if submission.check_only:
        label, headline = (
            _("Would be held"),
            ngettext(
                "%(total)s transaction would be held for the society's staff",
                "%(total)s transactions would be held for the society's staff",
                total,
            ),
        )
    else:
        label, headline = (
            _("Held"),
            ngettext(
                "%(total)s transaction held for the society's staff",
                "%(total)s transactions held for the society's staff",
                total,
            ),
        )
    return Outcome(label, "warn", headline % {"total": number(total)})


def _by_counts(submission: Submission) -> Outcome:
    counts = dict(submission.status_counts)
    total = sum(counts.values())
    good = sum(count for status, count in counts.items() if status.is_accepted)
    figures = {"good": number(good), "total": number(total)}
    if not total:
        return Outcome(_("No transactions"), "quiet", _("The file holds no transactions"))
    if good == total:
        return _all_accepted(submission, total)
    if counts.get(Status.HELD) == total:
        return _all_held(submission, total)
    if counts.get(Status.NO_INTEREST) == total:
        headline = ngettext(
            "The society has no interest in this work",
            "The society has no interest in these %(total)s works",
            total,
        )
        return Outcome(_("No interest"), "quiet", headline % figures)
    words = _words(submission, total)
    headline = ", ".join([words.headline_of_some % figures, *_the_rest(submission)])
    if good:
        return Outcome(words.some % figures, "warn", headline)
    tones = {badge_of_status(status).tone for status in counts}
    return Outcome(words.none, next(t for t in ("bad", "warn", "quiet") if t in tones), headline)
