"""Small things about a work's parties that more than one step of fitting needs."""

from collections.abc import Iterable

from works.domain.shares import RIGHTS, Shares, as_percent
from works.domain.work import Publisher, Writer


def name_of(party: Publisher | Writer) -> str:
    kind = "publisher" if isinstance(party, Publisher) else "writer"
    return str(party.identity) or f"An unknown {kind}"


def in_words(shares: Shares) -> str:
    stated = [f"{right.name} {as_percent(shares[right])}" for right in RIGHTS if shares[right]]
    return ", ".join(stated) or "nothing"


def summed(shares: Iterable[Shares]) -> Shares:
    pr = mr = sr = 0
    for each in shares:
        pr, mr, sr = pr + each[0], mr + each[1], sr + each[2]
    return pr, mr, sr
