"""Edits on what a work's parties collect together. They hold in each recipient code's view."""

from collections.abc import Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from ingest.edits.cwr2.parties import name_of
from ingest.edits.cwr3.common import EXC, WORKS, WRK
from ingest.edits.registry import CWR3, Breach
from ingest.edits.societies.territories import has_unreadable_share
from ingest.formats.cwr.fields import EVERYONE
from ingest.formats.cwr.records import PublisherTerritory, WriterTerritory
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.views import in_view, recipient_codes
from works.domain.collection import Collection, added, collection_of
from works.domain.shares import RIGHTS, WHOLE, Right, as_percent, nearly
from works.domain.territories import Countries, countries_stated, describe

MOST_VIEWED = 2_000_000  # Views times records. Each view is added up apart, so the two multiply.


class _View(NamedTuple):
    """Each party's territories, in the order of the work's parties."""

    named: str  # For a message.
    publishers: list[list[PublisherTerritory]]
    writers: list[list[WriterTerritory]]

    def collections(self) -> tuple[Collection, ...]:
        return (*map(collection_of, self.publishers), *map(collection_of, self.writers))


def _has_too_many(codes: list[str], work: Transaction) -> bool:
    return len(codes) * len(work.records) > MOST_VIEWED


def _views(work: Transaction) -> Iterator[_View]:
    publishers = [entry.territories for entry in work.publishers]
    writers = [entry.territories for entry in work.writers]
    codes = recipient_codes(work)
    if codes == [EVERYONE]:  # As in nearly every work.
        yield _View("", publishers, writers)
        return
    for code in () if _has_too_many(codes, work) else codes:
        yield _View(
            "" if code == EVERYONE else f", as stated for recipient {code}",
            [in_view(each, code) for each in publishers],
            [in_view(each, code) for each in writers],
        )


_NO_SPT = "Nobody in chain {chain} has an SPT; in a chain that you control, someone must collect."
_ADD_SPT = "Add an SPT with the territory and collection shares, or send the chain as OPU records."


@CWR3.transaction_edit("WRKT002", WRK, message=_NO_SPT, fix=_ADD_SPT)
@CWR3.transaction_edit("EXCT002", EXC, message=_NO_SPT, fix=_ADD_SPT)
def controlled_chain_states_a_territory(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        types = [each.record_type for entry in chain for each in entry.territories]
        if chain[0].controlled and "SPT" not in types:
            yield Breach(chain[0].record, chain=chain[0].record.publisher_sequence)


_NO_SWT = "{name} has no SWT, and the others do not collect all of the performing right."
_ADD_SWT = "Add an SWT with the territory and collection shares."


@CWR3.transaction_edit("WRKT015", WRK, message=_NO_SWT, fix=_ADD_SWT)
@CWR3.transaction_edit("EXCT015", EXC, message=_NO_SWT, fix=_ADD_SWT)
def controlled_writer_states_a_territory(work: Transaction) -> Iterator[Breach]:
    # A writer with no share can have no SWT, since SWTR001 bars one of zeros.
    silent = [entry.record for entry in work.writers if entry.controlled and not entry.territories]
    if silent and not any(
        nearly(total, WHOLE)
        for view in _views(work)
        for _, total in added(view.collections())[Right.PR]
    ):
        for writer in silent:
            yield Breach(writer, name=name_of(writer))


@CWR3.transaction_edit(
    "WRKT031",
    "WRK",
    message="Collection of the {right.label} right in {where} totals {total}{view}; wherever a "
    "publisher collects it must be 100%.",
    fix="Correct the shares, or add what others collect as OPT and OWT records.",
)
def collection_is_whole_wherever_a_publisher_collects(work: Transaction) -> Iterator[Breach]:
    for view in _views(work):
        collections = view.collections()
        publishers = collections[: len(view.publishers)]
        for right, spread in zip(RIGHTS, added(collections), strict=True):
            for countries, total in spread:
                if nearly(total, WHOLE):
                    continue
                published = [where for each in publishers for where, _ in each[right]]
                if (short := countries & reduce(or_, published, 0)) and not has_unreadable_share(
                    work
                ):
                    where, shown = describe(short, 5), as_percent(total)
                    yield Breach(
                        work.header, right=right, where=where, total=shown, view=view.named
                    )


@CWR3.transaction_edit(
    "WRKT031",
    WORKS,
    message="The work has {views:,} recipient codes in {records:,} records, which is too many to add "
    f"up; the one times the other may be {MOST_VIEWED:,} at most.",
    fix="State for everyone (0000) what is the same for all, or send each society its own file.",
)
def views_can_be_added_up(work: Transaction) -> Iterator[Breach]:
    records = len(work.records)
    if records**2 > MOST_VIEWED and _has_too_many(codes := recipient_codes(work), work):
        yield Breach(work.header, views=len(codes), records=records)


def _covered(parties: list[list[PublisherTerritory]] | list[list[WriterTerritory]]) -> Countries:
    return reduce(or_, map(countries_stated, parties), 0)


@CWR3.transaction_edit(
    "SWTF016",
    "WRK",
    message="{name} leaves out {where}{view}, which another writer covers; all must cover the same.",
    fix="Give every writer the same territories.",
)
def writers_cover_the_same_countries(work: Transaction) -> Iterator[Breach]:
    for view in _views(work) if len(work.writers) > 1 else ():
        covered = _covered(view.writers)
        for entry, stated in zip(work.writers, view.writers, strict=True):
            if stated and (missed := covered & ~countries_stated(stated)):
                name, where = name_of(entry.record), describe(missed, 5)
                yield Breach(stated[0], name=name, where=where, view=view.named)


@CWR3.transaction_edit(
    "SWTF017",
    "WRK",
    message="Publishers cover {where}{view}, but no writer does; the writers must cover as much.",
    fix="Widen the writers' territories, or narrow the publishers'.",
)
def writers_cover_what_publishers_cover(work: Transaction) -> Iterator[Breach]:
    for view in _views(work) if work.writers else ():
        if missed := _covered(view.publishers) & ~_covered(view.writers):
            stated = [each for party in view.writers for each in party]
            at = stated[0] if stated else work.writers[0].record
            yield Breach(at, where=describe(missed, 5), view=view.named)
