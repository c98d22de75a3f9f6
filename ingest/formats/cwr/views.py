"""In CWR 3.0 a party may state other territories and shares for each recipient code.

A code's view takes each party's records with that code, or those for everyone if it has none.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from typing import TypeVar

from ingest.formats.cwr.fields import EVERYONE
from ingest.formats.cwr.records import (
    PublisherForWriter,
    PublisherTerritory,
    Record,
    WriterTerritory,
)
from ingest.formats.cwr.transaction import PublisherEntry, Transaction, WriterEntry

T = TypeVar("T", bound=PublisherTerritory | WriterTerritory)


def recipient_of(territory: PublisherTerritory | WriterTerritory | PublisherForWriter) -> str:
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


def seen_by(work: Transaction, recipient: str) -> Transaction:
    """The work with only the territories and agreement numbers that this recipient goes by."""
    if all(getattr(each, "recipient_code", "") in ("", EVERYONE) for each in work.records):
        return work
    shown: dict[int, Record | None] = {}  # What stands in for a record, by its `id`.
    entries: list[PublisherEntry | WriterEntry] = [*work.publishers, *work.writers]
    for entry in entries:
        stated: Sequence[PublisherTerritory | WriterTerritory] = entry.territories
        shown |= dict.fromkeys(map(id, stated))
        shown |= {id(each): each for each in in_view(stated, recipient)}
    for writer in work.writers:
        shown |= dict.fromkeys(map(id, writer.links))
        shown |= _links_seen_by(writer.links, recipient)
    records = (shown.get(id(record), record) for record in work.records)
    return Transaction([each for each in records if each is not None], work.version)


def _links_seen_by(links: list[PublisherForWriter], recipient: str) -> dict[int, Record]:
    """One for each publisher. A PWR for another society still ties the writer to its publisher."""
    ranks = {recipient: 0, EVERYONE: 1}
    best: dict[tuple[int, str], PublisherForWriter] = {}
    for link in sorted(links, key=lambda each: ranks.get(recipient_of(each), 2)):
        best.setdefault((link.publisher_sequence, link.publisher_party_number), link)
    seen: dict[int, Record] = {}
    for link in best.values():
        seen[id(link)] = shown = link if recipient_of(link) in ranks else copy(link)
        if shown is not link:
            shown.society_agreement_number = ""
    return seen
