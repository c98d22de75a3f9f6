"""What a society answers to a transaction."""

from enum import StrEnum


class Status(StrEnum):
    """In order of precedence: the first that applies is the one sent.

    CWR 2.x has RJ, DU, NP, RA, RC, CO, AC and AS. CWR 3.0 has the rest, and RJ, NP, RA and CO.
    """

    REJECTED = "RJ"
    NO_AGREEMENT_NUMBER = "NA"
    WRONG_AGREEMENT_NUMBER = "WA"
    DUPLICATE = "DU"
    NO_INTEREST = "NP"
    NOT_WITHDRAWN = "LD"
    UNKNOWN_CLAIM = "UN"
    HELD = "RA"
    CLAIM_REJECTED = "RC"
    IN_CONFLICT = "CO"
    WITHDRAWN = "DR"
    REQUEST_ACCEPTED = "FA"  # For an ISWC.
    PAYABLE_WITH_CHANGES = "CR"
    REGISTERED_WITH_CHANGES = "AC"
    PAYABLE = "SR"
    REGISTERED = "AS"

    @property
    def label(self) -> str:
        return _LABELS.get(self) or self.name.replace("_", " ").capitalize()

    @property
    def is_registered(self) -> bool:
        return self in _REGISTERED

    @property
    def is_accepted(self) -> bool:
        """The society did as it was asked, though in a conflict some shares are held."""
        return self in _ACCEPTED

    @property
    def in_cwr_3(self) -> "Status":
        """There AS and AC would mean that nothing is paid yet."""
        return _IN_CWR_3.get(self, self)


_LABELS = {
    Status.PAYABLE: "Registered and payable",
    Status.PAYABLE_WITH_CHANGES: "Registered and payable, with changes",
}
_IN_CWR_3 = {
    Status.REGISTERED: Status.PAYABLE,
    Status.REGISTERED_WITH_CHANGES: Status.PAYABLE_WITH_CHANGES,
    Status.CLAIM_REJECTED: Status.REJECTED,
}
_REGISTERED = frozenset(map(Status, ("AS", "AC", "SR", "CR")))
_ACCEPTED = _REGISTERED | {Status.IN_CONFLICT, Status.WITHDRAWN, Status.REQUEST_ACCEPTED}
