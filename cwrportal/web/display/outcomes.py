"""What happened to a transaction or a file. Nothing that was only checked is called registered."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from ingest.edits.cwr2.registered import ALREADY_REGISTERED
from ingest.edits.findings import Severity
from ingest.edits.policy import NP_EDITS, Mode
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission
from works.domain.statuses import Status
from works.local.writing import number, percent
from works.registry.models import Claim

_TONES = {
    Status.REGISTERED: "good",
    Status.REGISTERED_WITH_CHANGES: "info",
    Status.IN_CONFLICT: "warn",
    Status.HELD: "warn",
    Status.NO_INTEREST: "quiet",
    Status.DUPLICATE: "quiet",
    Status.CLAIM_REJECTED: "bad",
    Status.REJECTED: "bad",
    Status.PAYABLE: "good",
    Status.PAYABLE_WITH_CHANGES: "info",
    Status.REQUEST_ACCEPTED: "good",
    Status.WITHDRAWN: "quiet",
    Status.UNKNOWN_CLAIM: "warn",
    Status.NOT_WITHDRAWN: "bad",
    Status.NO_AGREEMENT_NUMBER: "bad",
    Status.WRONG_AGREEMENT_NUMBER: "bad",
}
_CLAIM_TONES: dict[str, str] = {
    Claim.Status.REGISTERED: "good",
    Claim.Status.IN_CONFLICT: "warn",
    Claim.Status.CUT: "info",
    Claim.Status.REJECTED: "bad",
}
_OF_REQUESTS = (
    Status.WITHDRAWN,
    Status.UNKNOWN_CLAIM,
    Status.NOT_WITHDRAWN,
    Status.REQUEST_ACCEPTED,
)
_IF_SENT = {
    Status.REGISTERED: gettext_lazy("Would be accepted"),
    Status.REGISTERED_WITH_CHANGES: gettext_lazy("Would be accepted with changes"),
    Status.IN_CONFLICT: gettext_lazy("Would be in conflict"),
    Status.HELD: gettext_lazy("Would be held"),
    Status.CLAIM_REJECTED: gettext_lazy("Claim would be rejected"),
    Status.REJECTED: gettext_lazy("Would be rejected"),
    Status.PAYABLE: gettext_lazy("Would be accepted"),
    Status.PAYABLE_WITH_CHANGES: gettext_lazy("Would be accepted with changes"),
    Status.REQUEST_ACCEPTED: gettext_lazy("Request would be accepted"),
    Status.WITHDRAWN: gettext_lazy("Would be withdrawn"),
    Status.NOT_WITHDRAWN: gettext_lazy("Would not be withdrawn"),
}


class Badge(NamedTuple):
    label: StrOrPromise
    tone: str  # good, info, warn, bad, quiet or busy
    code: str = ""


_FAILURES: dict[str, Badge] = {
    EditFailure.State.ASKED: Badge(gettext_lazy("Question for you"), "busy"),
    EditFailure.State.ANSWERED: Badge(gettext_lazy("You replied"), "info"),
    EditFailure.State.WAIVED: Badge(gettext_lazy("Waived"), "good"),
    EditFailure.State.REJECTED: Badge(gettext_lazy("Rejected by staff"), "bad"),
    EditFailure.State.CLEARED: Badge(gettext_lazy("Passed when checked again"), "good"),
    EditFailure.State.SUPERSEDED: Badge(gettext_lazy("Superseded by a later version"), "quiet"),
}


def badge_of_status(code: str, check_only: bool = False) -> Badge:
    status = Status(code)
    label = _IF_SENT.get(status, status.label) if check_only else status.label
    return Badge(str(label), _TONES[status], status.value)


def badge_of_claim(status: str) -> Badge:
    return Badge(str(Claim.Status(status).label), _CLAIM_TONES.get(status, "quiet"))


def badge_of_failure(failure: EditFailure) -> Badge:
    """In its publisher's words."""
    if failure.state != EditFailure.State.OPEN:
        return _FAILURES[failure.state]
    if failure.mode == Mode.HOLD:
        return Badge(_("Held for staff"), "warn")
    return badge_of_severity(Severity.TRANSACTION_REJECTED, failure.edit)


def badge_of_severity(severity: Severity, edit: str = "") -> Badge:
    """A few edits stop a transaction with an answer other than a rejection."""
    if severity is Severity.TRANSACTION_REJECTED and edit == ALREADY_REGISTERED:
        return Badge(_("Already registered"), "quiet")
    if severity is Severity.TRANSACTION_REJECTED and edit in NP_EDITS:
        return Badge(Status.NO_INTEREST.label, "quiet")
    if severity in (Severity.WARNING, Severity.HELD):
        return Badge(severity.label, "warn")
    is_dropped = severity in (Severity.RECORD_REJECTED, Severity.FIELD_REJECTED)
    return Badge(severity.label, "info" if is_dropped else "bad")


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
    tones = {_TONES[status] for status in counts}
    return Outcome(words.none, next(t for t in ("bad", "warn", "quiet") if t in tones), headline)
