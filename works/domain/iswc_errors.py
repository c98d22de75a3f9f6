"""Why a request for an ISWC is refused."""

from enum import IntEnum
from typing import NamedTuple


class Error(IntEnum):
    """The numbers are our own: CISAC's are not public."""

    rule: str

    def __new__(cls, number: int, rule: str = "") -> "Error":
        error = int.__new__(cls, number)
        error._value_, error.rule = number, rule
        return error

    UNREADABLE = 901, "The file is UTF-8 text that can be read to its end, and holds submissions."
    SCHEMA = 902, "A JSON file follows the schema."
    SENDER = 903, "The submitting publisher is an approved sender of the account."
    NOT_ENABLED = 904, "The society has enabled ISWC requests for the publisher."
    LAYOUT = 905, "A flat line has its columns, and the file's record type and publisher."
    REPEATED_ID = 906, "A submission id is used once in a file."
    WORK_CODE = 907, "A work code has 1 to 20 characters."
    TITLE = 908, "A work has a title."
    IPI_NUMBER = 909, "An IPI number has the right check digits."
    CODE = 910, "A role, reason or type is in its table."
    ISWC = 911, "An ISWC has the right shape and check digit."
    OUR_FAULT = 912, "No fault of this system stops the request."
    NO_CREATOR = 951, "At least one party is a creator."
    UNIDENTIFIED = 952, "Every creator is identified by an IPI name number."
    NO_SOURCE = 953, "A derived work gives its type and its sources."
    DISAMBIGUATION = 954, "Disambiguation gives a reason and at least one ISWC."
    UNKNOWN_ISWC = 955, "An ISWC to disambiguate from is in the society's registry."
    REJECTED_PARTY = 956, "No party is on the society's list of parties to reject."
    NOT_ELIGIBLE = 957, "A creator, original publisher or administrator belongs to the agency."
    NO_OWN_CREATOR = 958, "Some creator is neither in the public domain nor a placeholder."
    CODE_TAKEN = 959, "A work code goes on naming the same composition."
    NO_BLOCK = 960, "The society has an ISWC left to give."
    NOT_FOUND = 961, "Resolution finds a work that has an ISWC."
    REFERRED = 962, "One work at most matches. Otherwise staff choose."
    BY_STAFF = 963, "Staff did not refuse the request."

    @property
    def is_technical(self) -> bool:
        """A fault in the file or a value's form, rather than in what is asked."""
        return self < Error.NO_CREATOR

    @property
    def edit(self) -> str:
        """Its id among findings."""
        return f"ISWC{self.value}"


class Fault(NamedTuple):
    error: Error
    problem: str
    fix: str


ISWC_RULES = {error.edit: error.rule for error in Error}
