"""An entry in a society's list of interested parties."""

from typing import NamedTuple

from works.domain.names import normalised

WRITER, PUBLISHER, OTHER = "writer", "publisher", "other"  # Other: a performer, for example.


class ListedParty(NamedTuple):
    ipi_name_number: str
    ipi_base_number: str
    last_name: str  # A publisher's name is its last name.
    first_name: str
    kind: str
    pr_society: str = ""
    mr_society: str = ""
    sr_society: str = ""


def name_key(last_name: str, first_name: str = "") -> str:
    """What a party with no IPI number is looked up by."""
    return f"{normalised(last_name)} {normalised(first_name)}".strip()
