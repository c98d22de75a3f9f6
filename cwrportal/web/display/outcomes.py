"""What happened to a transaction or a file. Nothing that was only checked is called registered."""

from typing import NamedTuple

from ingest.edits.cwr2.registered import ALREADY_REGISTERED
from ingest.edits.findings import Severity
from ingest.edits.policy import NP_EDITS, Mode
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission
from works.domain.statuses import Status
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
    Status.REGISTERED: "Would be accepted",
    Status.REGISTERED_WITH_CHANGES: "Would be accepted with changes",
    Status.IN_CONFLICT: "Would be in conflict",
    Status.HELD: "Would be held",
    Status.CLAIM_REJECTED: "Claim would be rejected",
    Status.REJECTED: "Would be rejected",
    Status.PAYABLE: "Would be accepted",
    Status.PAYABLE_WITH_CHANGES: "Would be accepted with changes",
    Status.REQUEST_ACCEPTED: "Request would be accepted",
    Status.WITHDRAWN: "Would be withdrawn",
    Status.NOT_WITHDRAWN: "Would not be withdrawn",
}


class Badge(NamedTuple):
    label: str
    tone: str  # good, info, warn, bad, quiet or busy
    code: str = ""


_FAILURES: dict[str, Badge] = {
    EditFailure.State.ASKED: Badge("Question for you", "busy"),
    EditFailure.State.ANSWERED: Badge("You replied", "info"),
    EditFailure.State.WAIVED: Badge("Waived", "good"),
    EditFailure.State.REJECTED: Badge("Rejected by staff", "bad"),
    EditFailure.State.CLEARED: Badge("Passed when checked again", "good"),
    EditFailure.State.SUPERSEDED: Badge("Superseded by a later version", "quiet"),
}


def badge_of_status(code: str, check_only: bool = False) -> Badge:
    status = Status(code)
    label = _IF_SENT.get(status, status.label) if check_only else status.label
    return Badge(label, _TONES[status], status.value)


def badge_of_claim(status: str) -> Badge:
    return Badge(str(Claim.Status(status).label), _CLAIM_TONES.get(status, "quiet"))


def badge_of_failure(failure: EditFailure) -> Badge:
    """In its publisher's words."""
    if failure.state != EditFailure.State.OPEN:
        return _FAILURES[failure.state]
    if failure.mode == Mode.HOLD:
        return Badge("Held for staff", "warn")
    return badge_of_severity(Severity.TRANSACTION_REJECTED, failure.edit)


def badge_of_severity(severity: Severity, edit: str = "") -> Badge:
    """A few edits stop a transaction with an answer other than a rejection."""
    if severity is Severity.TRANSACTION_REJECTED and edit == ALREADY_REGISTERED:
        return Badge("Already registered", "quiet")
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
        return Outcome("Stopped", "bad", "A fault on our side stopped this file")
    if submission.state == Submission.State.QUEUED:
        return Outcome("Waiting", "busy", "Waiting to start")
    if submission.state == Submission.State.RUNNING:
        return Outcome(f"Working: {submission.progress:.0%}", "busy", _stage_of(submission))
    if submission.is_rejected:
        if submission.check_only:
            return Outcome("File would be rejected", "bad", "The whole file would be rejected")
        return Outcome("File rejected", "bad", "The whole file was rejected")
    return _by_counts(submission)


def _stage_of(submission: Submission) -> str:
    if submission.check_only and submission.stage != Submission.Stage.SCAN:
        return "Checking"
    return submission.get_stage_display()


def _by_counts(submission: Submission) -> Outcome:
    counts = submission.status_counts
    total = sum(count for _, count in counts)
    disputed = submission.counts.get(Status.IN_CONFLICT, 0)  # Registered, but for what is held.
    good = sum(count for status, count in counts if status.is_accepted)
    if not total:
        return Outcome("No transactions", "quiet", "The file holds no transactions")
    are_works = submission.counts.keys().isdisjoint(_OF_REQUESTS)
    word = (
        "would be accepted" if submission.check_only else "registered" if are_works else "accepted"
    )
    would_be = "would be " * submission.check_only
    if good == total:
        which = f"All {total:,} transactions" if total > 1 else "1 transaction"
        if not disputed:
            return Outcome(f"All {word}", "good", f"{which} {word}")
        some = f"{disputed:,} " if disputed < total else ""
        headline = f"{which} {word}, {some}with shares in conflict"
        return Outcome(f"{disputed:,} {would_be}in conflict", "warn", headline)
    plural = "s" if total > 1 else ""
    held, lost = (submission.counts.get(each, 0) for each in (Status.HELD, Status.CLAIM_REJECTED))
    if held == total:
        headline = f"{total:,} transaction{plural} {would_be}held for the society's staff"
        return Outcome(f"{would_be}held".capitalize(), "warn", headline)
    if submission.counts.get(Status.NO_INTEREST) == total:
        which = f"these {total:,} works" if total > 1 else "this work"
        return Outcome("No interest", "quiet", f"The society has no interest in {which}")
    rest = f", {disputed:,} with shares in conflict" if disputed else ""
    rest += f", {held:,} {would_be}held" if held else ""
    rest += f", {lost:,} claim{'s' * (lost > 1)} {would_be}rejected" if lost else ""
    if good:
        headline = f"{good:,} of {total:,} transactions {word}{rest}"
        return Outcome(f"{good:,} of {total:,} {word}", "warn", headline)
    tones = {_TONES[status] for status, _ in counts}
    tone = next(each for each in ("bad", "warn", "quiet") if each in tones)
    return Outcome(f"None {word}", tone, f"0 of {total:,} transaction{plural} {word}{rest}")
