"""Badges for statuses and findings. Nothing that was only checked is called registered."""

from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from ingest.edits.cwr2.registered import ALREADY_REGISTERED
from ingest.edits.findings import Severity
from ingest.edits.policy import NP_EDITS, Mode
from ingest.review.models import EditFailure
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
