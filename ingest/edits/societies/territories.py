"""Where a work's parties claim, as societies' edits ask it."""

from collections.abc import Iterable

from ingest.formats.cwr.fields import NOT_A_NUMBER
from ingest.formats.cwr.records import Publisher, PublisherTerritory, Writer, WriterTerritory, v30
from ingest.formats.cwr.transaction import PublisherEntry, Transaction, WriterEntry
from works.domain.collection import Collection, collection_of
from works.domain.shares import Right, Share
from works.domain.territories import Countries, countries_of, countries_stated

BRAZIL, FRANCE, SPAIN, UNITED_STATES = (1 << number for number in (76, 250, 724, 840))

Entry = PublisherEntry | WriterEntry
Territory = PublisherTerritory | WriterTerritory
Terms = Publisher | v30.PublisherTerritory
Affiliated = Terms | Writer | v30.WriterTerritory


def controlled_territories(entry: Entry) -> list[Territory]:
    return [each for each in entry.territories if each.record_type in ("SPT", "SWT")]


def other_territories(entry: Entry) -> list[Territory]:
    return [each for each in entry.territories if each.record_type in ("OPT", "OWT")]


def terms_of(entry: PublisherEntry) -> list[tuple[Terms, PublisherEntry]]:
    """The records that give a publisher's agreement, each with the territories that it is for.

    In 2.x that is the SPU, for all of them. In 3.0 it is each SPT with a share, less its exclusions.
    """
    if not isinstance(entry.record, v30.Publisher):
        return [(entry.record, entry)]
    found: list[tuple[Terms, PublisherEntry]] = []
    later: dict[str, PublisherTerritory] = {}  # The exclusions after a record, by TIS code.
    for each in reversed(entry.territories):
        is_spt = each.record_type == "SPT"
        if each.inclusion_indicator == "E":
            later[each.tis_code] = each
        elif is_spt and isinstance(each, v30.PublisherTerritory) and any(each.shares):
            part = PublisherEntry(entry.record, entry.controlled, [each, *later.values()])
            found.append((each, part))
    return found[::-1]


def affiliations_of(entry: Entry) -> list[Affiliated]:
    """The records that give a party's societies: its own in 2.x, its territories in 3.0."""
    if not isinstance(entry.record, v30.Publisher | v30.Writer):
        return [entry.record]
    kinds = (v30.PublisherTerritory, v30.WriterTerritory)
    return [each for each in entry.territories if isinstance(each, kinds)]


def affiliation_in(entry: Entry, country: Countries) -> Affiliated | None:
    """The one that holds for that country."""
    if not isinstance(entry.record, v30.Publisher | v30.Writer):
        return entry.record
    found = None
    for each in affiliations_of(entry):
        if isinstance(each, Territory) and countries_of(each.tis_code) & country:
            found = each if each.inclusion_indicator == "I" else None
    return found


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
