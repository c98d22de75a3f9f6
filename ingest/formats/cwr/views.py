"""In CWR 3.0 a party may state other territories and shares for each recipient code.

A code's view takes each party's records with that code, or those for everyone if it has none.
"""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from ingest.formats.cwr.fields import EVERYONE
from ingest.formats.cwr.records import PublisherTerritory, WriterTerritory
from ingest.formats.cwr.transaction import Transaction

T = TypeVar("T", bound=PublisherTerritory | WriterTerritory)


def recipient_of(territory: PublisherTerritory | WriterTerritory) -> str:
    """A blank means everyone, as does a record of CWR 2."""
    return getattr(territory, "recipient_code", "") or EVERYONE


def recipient_codes(work: Transaction) -> list[str]:
    """Those of the work's views, with that for everyone first."""
    stated: Iterable[PublisherTerritory | WriterTerritory]
    stated = [*work.all(PublisherTerritory), *work.all(WriterTerritory)]
    return sorted(set(map(recipient_of, stated)), key=lambda code: (code != EVERYONE, code))


def in_view(territories: Sequence[T], recipient: str) -> list[T]:
    """Of one party's records, those that this recipient goes by."""
    own = [each for each in territories if recipient_of(each) == recipient]
    return own or [each for each in territories if recipient_of(each) == EVERYONE]
