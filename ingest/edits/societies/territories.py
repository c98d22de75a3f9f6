"""Where a work's parties claim, as societies' edits ask it."""

from collections.abc import Iterable

from ingest.formats.cwr.fields import NOT_A_NUMBER
from ingest.formats.cwr.records import Publisher, PublisherTerritory, Writer, WriterTerritory
from ingest.formats.cwr.transaction import PublisherEntry, Transaction, WriterEntry
from works.domain.collection import Collection, collection_of
from works.domain.shares import Right, Share
from works.domain.territories import Countries, countries_stated

BRAZIL, FRANCE, SPAIN, UNITED_STATES = (1 << number for number in (76, 250, 724, 840))

Entry = PublisherEntry | WriterEntry
Territory = PublisherTerritory | WriterTerritory


def controlled_territories(entry: Entry) -> list[Territory]:
    return [each for each in entry.territories if each.record_type in ("SPT", "SWT")]


def other_territories(entry: Entry) -> list[Territory]:
    return [each for each in entry.territories if each.record_type in ("OPT", "OWT")]


def covers(entry: Entry, country: Countries) -> bool:
    """Whether its SPTs or SWTs include the country, directly or through a group."""
    return bool(countries_stated(controlled_territories(entry)) & country)


def is_sub_publisher_in(entry: PublisherEntry, country: Countries) -> bool:
    return entry.record.publisher_type == "SE" and covers(entry, country)


def claims_of(entry: Entry) -> Collection:
    return collection_of(controlled_territories(entry))


def countries_claimed(entries: Iterable[Entry]) -> Countries:
    """Where any of them collects a share of any right."""
    countries = 0
    for entry in entries:
        for spread in claims_of(entry):
            countries |= sum(where for where, _ in spread)
    return countries


def share_in(collection: Collection, right: Right, country: Countries) -> Share:
    return sum([share for where, share in collection[right] if where & country])


def has_unreadable_share(work: Transaction) -> bool:
    """A standard edit has then rejected the work, and no total can be judged."""
    kinds = (Publisher, Writer, PublisherTerritory, WriterTerritory)
    return any(NOT_A_NUMBER in each.shares for each in work.records if isinstance(each, kinds))
