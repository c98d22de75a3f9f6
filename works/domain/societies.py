"""Every society in CISAC's list, former ones included, since old works cite them."""

from typing import NamedTuple

from works.domain.tables import DATA, read_table

ALL_SOCIETIES = "000"  # In a file name or ARI. As an affiliation it means public domain.
NO_SOCIETY = "099"


class ListedSociety(NamedTuple):
    code: str
    name: str
    country: str
    hub: str


SOCIETIES = {row[0]: ListedSociety(*row) for row in read_table(DATA / "societies.tsv")}
SOCIETIES_BY_NAME = {society.name.upper(): society for society in SOCIETIES.values()}


def find_society(code_or_name: str) -> ListedSociety | None:
    wanted = code_or_name.strip().upper()
    if wanted.isdecimal():
        return SOCIETIES.get(wanted.zfill(3))
    return SOCIETIES_BY_NAME.get(wanted)


def find_real_society(code_or_name: str) -> ListedSociety | None:
    """Not the codes that stand for all societies and for none."""
    found = find_society(code_or_name)
    return found if found and found.code not in (ALL_SOCIETIES, NO_SOCIETY) else None


def society_name(code: str) -> str:
    return SOCIETIES[code].name if code in SOCIETIES else code
