"""A work's split: who owns and collects how much and where, with no word of who they are.

A catalogue has the same few splits in work after work. So an edit that says it is `of_the_split`
is not run again on a split that has passed. It must reject the transaction, and whether it does
so may depend on nothing but what `split_of` reads.
"""

from collections.abc import Hashable
from functools import cache
from operator import attrgetter

from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import Version
from works.domain.shares import SHARE_FIELDS

MOST_SPLITS = 2048
MOST_TERMS = 40  # A longer split is seldom met twice, and would take up memory.

_TERRITORY = ("record_type", *SHARE_FIELDS, "inclusion_indicator", "tis_code", "shares_change")
_publisher = attrgetter("record_type", "publisher_sequence", "publisher_type", *SHARE_FIELDS)
_writer, _territory = attrgetter("record_type", *SHARE_FIELDS), attrgetter(*_TERRITORY)

Split = tuple[Hashable, ...]


def split_of(work: Transaction) -> Split:
    terms: list[Hashable] = []
    for publisher in work.publishers:
        terms.append(_publisher(publisher.record))
        terms += map(_territory, publisher.territories)
    for writer in work.writers:
        terms += _writer(writer.record), writer.record.designation == "PA", not writer.links
        terms += map(_territory, writer.territories)
    return tuple(terms)


class SoundSplits(set[Split]):
    """Those that have lately passed the edits on one kind of transaction."""

    def remember(self, split: Split) -> None:
        if len(self) >= MOST_SPLITS:
            self.clear()
        if len(split) <= MOST_TERMS:
            self.add(split)


@cache
def sound_splits(kind: str, version: Version) -> SoundSplits:
    return SoundSplits()
