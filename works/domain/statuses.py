"""What a society answers to a transaction."""

from enum import StrEnum


class Status(StrEnum):
    """In order of precedence: the first that applies is the one sent."""

    REJECTED = "RJ"
    DUPLICATE = "DU"
    NO_INTEREST = "NP"
    HELD = "RA"
    CLAIM_REJECTED = "RC"
    IN_CONFLICT = "CO"
    REGISTERED_WITH_CHANGES = "AC"
    REGISTERED = "AS"

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def is_registered(self) -> bool:
        return self in (Status.REGISTERED, Status.REGISTERED_WITH_CHANGES)
