"""What a sheet's publisher columns say of each writer, and whether a work's chains say the same."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from ingest.formats.sheet.catalogue.entries import Item
from ingest.formats.sheet.catalogue.fields import WRITER
from ingest.formats.sheet.catalogue.merging import Draft
from works.domain.contributions import contributions_of
from works.domain.names import normalised
from works.domain.shares import RIGHTS, Share, nearly
from works.domain.work import Publisher, PublisherLink, Work, Writer

OWN = ("own_pr", "own_mr", "own_sr")
ASSIGNED = ("publisher_pr", "publisher_mr", "publisher_sr")
_COLUMNS = {name for name, field in WRITER.fields.items() if field.is_indirect} - {"full_name"}


class Holding(NamedTuple):
    """One writer's part. Shares are of the whole work, and None where the sheet is silent."""

    writer: Writer
    item: Item | None
    publisher: Publisher | None
    kept: list[Share | None]
    assigned: list[Share | None]
    saan: str


def key_of(writer: Writer) -> str:
    return normalised(str(writer.identity))


def is_same(one: Publisher, other: Publisher) -> bool:
    if one.ipi_name_number and other.ipi_name_number:
        return one.ipi_name_number == other.ipi_name_number
    return normalised(one.name) == normalised(other.name)


def publisher_in(item: Item) -> Publisher | None:
    named = Publisher(
        name=item.get("publisher_name"),
        ipi_name_number=item.get("publisher_ipi"),
        pr_society=item.get("publisher_pr_society"),
        mr_society=item.get("publisher_mr_society"),
        sr_society=item.get("publisher_sr_society"),
    )
    return named if named.name or named.ipi_name_number else None


def holdings_of(draft: Draft) -> list[Holding]:
    items = draft.sources.get("writers") or [None] * len(draft.work.writers)
    return [
        Holding(writer, None, None, [None] * 3, [None] * 3, "")
        if not item
        else Holding(
            writer,
            item,
            publisher_in(item),
            [item.get(name, None) for name in OWN],
            [item.get(name, None) for name in ASSIGNED],
            item.get("saan"),
        )
        for writer, item in zip(draft.work.writers, items, strict=True)
    ]


def is_co_published(draft: Draft) -> bool:
    """django-music-publisher says so by listing a writer twice: once controlled, and once not."""

    def has_twins(work: Work) -> bool:
        ours = {key_of(each) for each in work.writers if each.controlled}
        return any(not e.controlled and e.last_name and key_of(e) in ours for e in work.writers)

    return has_twins(draft.work) and not (draft.base and has_twins(draft.base))


def speaks_of_chains(draft: Draft) -> bool:
    return any(_COLUMNS & item.cells.keys() for item in draft.entry.writers) or is_co_published(
        draft
    )


def publishers_of(writer: Writer, work: Work) -> list[Publisher]:
    chains = {link.publisher_sequence for link in writer.publishers}
    return [
        p for p in work.publishers if p.publisher_sequence in chains and p.publisher_type == "E"
    ]


def name_other_publishers(draft: Draft) -> None:
    """Derived chains take the publisher of a writer who is not controlled from the writer's link."""
    work = draft.work
    for writer, item in zip(work.writers, draft.sources.get("writers", ()), strict=False):
        if not item or writer.controlled or "publisher_name" not in item.columns:
            continue
        named = publisher_in(item)
        if not named:
            writer.publishers = []
        elif not any(is_same(named, each) for each in publishers_of(writer, work)):
            n = max((each.publisher_sequence for each in work.publishers), default=0) + 1
            named = replace(named, publisher_sequence=n, controlled=False)
            work.publishers = [*work.publishers, named]
            writer.publishers = [PublisherLink(publisher_sequence=n, publisher_name=named.name)]


def has_the_same_parts(work: Work, holdings: list[Holding]) -> bool:
    """Whether the writers, what each contributed, and who is controlled are alike."""

    def parts(writers: list[Writer], shares: list[Share]) -> tuple[Counter[str], set[str]]:
        totals: Counter[str] = Counter()
        for writer, share in zip(writers, shares, strict=True):
            totals[key_of(writer)] += share
        return totals, {key_of(each) for each in writers if each.controlled}

    given = [each.writer for each in holdings]
    return parts(work.writers, contributions_of(work)) == parts(
        given, [w.contribution for w in given]
    )


def has_the_same_owners(work: Work, holdings: list[Holding]) -> bool:
    """As far as the sheet names them and gives their shares."""
    by_writer, by_publisher = defaultdict(list), defaultdict(list)
    for each in holdings:
        by_writer[key_of(each.writer)].append(each)
    for key, own in by_writer.items():
        writers = [each for each in work.writers if key_of(each) == key]
        linked = [publisher for each in writers for publisher in publishers_of(each, work)]
        for right in RIGHTS:
            if not _add_up([_kept(h, right) for h in own], sum(w.shares[right] for w in writers)):
                return False
        for each in own:
            if each.publisher:
                if not (same := [p for p in linked if is_same(p, each.publisher)]):
                    return False
                by_publisher[same[0].name].append(each)
    for name, own in by_publisher.items():
        for right in RIGHTS:
            owned = sum(each.shares[right] for each in work.publishers if each.name == name)
            if not _add_up([each.assigned[right] for each in own], owned):
                return False
    return True


def has_the_same_numbers(work: Work, holdings: list[Holding]) -> bool:
    cited = {
        (key_of(w), link.society_agreement_number) for w in work.writers for link in w.publishers
    }
    return all(
        (key_of(h.writer), h.saan) in cited for h in holdings if h.saan and h.writer.controlled
    )


def _kept(holding: Holding, right: int) -> Share | None:
    kept, assigned = holding.kept[right], holding.assigned[right]
    return holding.writer.contribution - assigned if kept is None and assigned is not None else kept


def _add_up(shares: list[Share | None], wanted: Share) -> bool:
    return None in shares or nearly(sum(filter(None, shares)), wanted)
