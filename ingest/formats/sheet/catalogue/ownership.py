"""Decides whether an imported work's chains are derived, stay as stated, or come from the sheet."""

from copy import deepcopy
from dataclasses import replace
from typing import NamedTuple

from ingest.formats.sheet.catalogue import holdings as said
from ingest.formats.sheet.catalogue.entries import Item
from ingest.formats.sheet.catalogue.holdings import Holding, key_of
from ingest.formats.sheet.catalogue.merging import Draft
from ingest.formats.sheet.catalogue.showing import DERIVED, STATED
from works.domain.grants import CUSTOMARY
from works.domain.shares import RIGHTS, WHOLE, Share, Shares, as_percent, nearly
from works.domain.territories import WORLD
from works.domain.work import Publisher, PublisherLink, TerritoryShare, Work, Writer

_SET_BY_HAND = (
    "This work's chains of title are stated by hand, and a sheet cannot restate them for other "
    'writers or shares. Change it in the editor, or write "Derived" under "Chains of title".'
)
_NOW_DERIVED = "The chains of title that the export describes are not read: they will be derived."
_AS_IN_THE_SHEET = (
    "The publishers or shares are not what your agreements give. They are kept as the sheet has "
    "them, for the world, with no sub-publisher."
)
_FROZEN = (
    "No agreement of yours has this number. To keep it, the work's chains are set by hand, and "
    "will not follow your agreements. To avoid that, enter the agreement first."
)


class Terms(NamedTuple):
    own: Publisher
    standard_shares: Shares


def _chains_cell(draft: Draft) -> str:
    return str(draft.entry.work.get("chains")).casefold()


def stays_stated(draft: Draft) -> bool:
    is_stated = draft.base is not None and not draft.base.chains_are_derived
    return is_stated and not _chains_cell(draft).startswith(DERIVED.casefold())


def settle_chains(draft: Draft, terms: Terms, derived: Work | None) -> None:
    """`derived` is the draft as the agreements complete it, if the sheet `speaks_of_chains`."""
    if draft.base and stays_stated(draft):
        _settle_stated(draft, draft.base, terms, speaks=said.speaks_of_chains(draft))
        return
    if _chains_cell(draft).startswith(STATED.casefold()):
        draft.faults.append(draft.entry.work.fault("chains", _NOW_DERIVED, is_error=False))
    if not (work := derived) or _misses_the_whole(draft):
        return
    holdings = said.holdings_of(draft)
    if said.is_co_published(draft) or not said.has_the_same_owners(work, holdings):
        _state(draft, holdings, terms)
        item = next((h.item for h in holdings if h.item and h.publisher), draft.entry.writers[0])
        draft.faults.append(item.fault("publisher_name", _AS_IN_THE_SHEET, is_error=False))
    elif not said.has_the_same_numbers(work, holdings):
        for writer, typed in zip(work.writers, draft.work.writers, strict=True):
            writer.party_number = typed.party_number  # A new party's is only provisional.
        work.publishers = [
            p if p.controlled else replace(p, party_number="") for p in work.publishers
        ]
        work.writers = [replace(each, contribution=0) for each in work.writers]
        draft.work, draft.states_chains = replace(work, chains_are_derived=False), True
        _cite(draft.work, holdings)
        item = next(h.item for h in holdings if h.item and h.saan)
        draft.faults.append(item.fault("saan", _FROZEN, is_error=False))


def _misses_the_whole(draft: Draft) -> bool:
    """That is then the one error to give. Chains stated from such shares would add several."""
    is_given = all("contribution" in each.cells for each in draft.entry.writers)
    return is_given and not nearly(sum(each.contribution for each in draft.work.writers), WHOLE)


def _settle_stated(draft: Draft, base: Work, terms: Terms, *, speaks: bool) -> None:
    holdings = said.holdings_of(draft)
    was = [each and (each.contribution, each.controlled) for each in draft.kept]
    is_alike = len(was) == len(base.writers) and was == [
        (each.contribution, each.controlled) for each in draft.work.writers
    ]
    if speaks:
        renamed = replace(base, writers=_restored(draft, base)) if is_alike else base
        is_alike = said.has_the_same_parts(renamed, holdings)
        is_alike = is_alike and said.has_the_same_owners(renamed, holdings)
        is_alike = is_alike and sum(map(bool, draft.kept)) == len(base.writers)
    if is_alike:
        draft.work = replace(
            draft.work,
            writers=_restored(draft, base),
            chains_are_derived=False,
            states_ownership=base.states_ownership,
        )
        if sources := draft.sources.get("writers"):
            draft.sources["writers"] = [s for s, k in zip(sources, draft.kept, strict=True) if k]
        _cite(draft.work, holdings)
    elif speaks and _fits_a_sheet(base):
        _state(draft, holdings, terms)
    else:
        first = next(iter(draft.entry.writers), draft.entry.work)
        draft.faults.append(first.fault("contribution", _SET_BY_HAND))


def _restored(draft: Draft, base: Work) -> list[Writer]:
    """The writers with what the sheet says of them, and the shares that they had."""
    edited = [w for w, was in zip(draft.work.writers, draft.kept, strict=True) if was]
    return [
        replace(writer, contribution=old.contribution, controlled=old.controlled)
        for writer, old in zip(edited, base.writers, strict=False)
    ]


def _fits_a_sheet(work: Work) -> bool:
    territories = {each.tis_code for party in work.parties for each in party.territories}
    return territories <= {WORLD} and all(p.publisher_type == "E" for p in work.publishers)


def _cite(work: Work, holdings: list[Holding]) -> None:
    for each in (h for h in holdings if h.saan and h.writer.controlled):
        for writer in (w for w in work.writers if key_of(w) == key_of(each.writer)):
            if all(link.society_agreement_number != each.saan for link in writer.publishers):
                ours = {
                    p.publisher_sequence
                    for p in said.publishers_of(writer, work)
                    if p.controlled and (not each.publisher or said.is_same(p, each.publisher))
                }
                writer.publishers = deepcopy(writer.publishers)
                for link in [k for k in writer.publishers if k.publisher_sequence in ours][:1]:
                    link.society_agreement_number = each.saan


def _split(holding: Holding, rates: Shares, draft: Draft) -> tuple[list[Share], list[Share]]:
    """What the writer keeps, and what its publisher has."""
    part, keeps, assigns = holding.writer.contribution, [], []
    for right in RIGHTS:
        kept, assigned = holding.kept[right], holding.assigned[right]
        if assigned is None:
            assigned = part * rates[right] // WHOLE if kept is None else max(part - kept, 0)
        kept = max(part - assigned, 0) if kept is None else kept
        if holding.item and not nearly(kept + assigned, part):
            message = (
                f"The writer's and the publisher's {right.label} shares total "
                f"{as_percent(kept + assigned)}, and the writer's part is {as_percent(part)}. "
                "Give each as a share of the whole work."
            )
            name = said.ASSIGNED[right] if holding.assigned[right] else said.OWN[right]
            draft.faults.append(holding.item.fault(name, message))
        keeps.append(kept)
        assigns.append(assigned)
    return keeps, assigns


def _add(party: Writer | Publisher, shares: list[Share]) -> None:
    pr, mr, sr = (old + new for old, new in zip(party.shares, shares, strict=True))
    party.pr_share, party.mr_share, party.sr_share = pr, mr, sr
    if party.controlled and (pr or mr or sr):
        party.territories = [TerritoryShare(tis_code=WORLD, pr_share=pr, mr_share=mr, sr_share=sr)]


def _publisher_of(holding: Holding, own: Publisher, *, has_one: bool) -> Publisher | None:
    named, is_controlled = holding.publisher, holding.writer.controlled
    if is_controlled and (not named or said.is_same(named, own)):
        return replace(own, territories=[])
    if named:
        return replace(named, controlled=is_controlled)
    return Publisher(controlled=False, unknown_indicator="Y") if has_one else None


def _state(draft: Draft, holdings: list[Holding], terms: Terms) -> None:
    """A writer who is listed twice becomes one, with two publishers."""
    writers: dict[object, tuple[Writer, Item | None]] = {}
    publishers: list[Publisher] = []
    ours = {key_of(each.writer) for each in holdings if each.writer.controlled}
    for n, holding in enumerate(sorted(holdings, key=lambda each: not each.writer.controlled)):
        key = key_of(holding.writer)
        bare = replace(holding.writer, pr_share=0, mr_share=0, sr_share=0, contribution=0)
        bare.territories, bare.publishers = [], []
        writer, _ = writers.setdefault(key or n, (bare, holding.item))
        if {writer.designation, holding.writer.designation} == {"C", "A"}:
            writer.designation = "CA"
        rates = CUSTOMARY if holding.publisher or key in ours else (0, 0, 0)
        kept, assigned = _split(
            holding, terms.standard_shares if holding.writer.controlled else rates, draft
        )
        _add(writer, kept)
        if not (new := _publisher_of(holding, terms.own, has_one=any(assigned))):
            continue
        same = (p for p in publishers if p.controlled == new.controlled and said.is_same(p, new))
        if (publisher := next(same, new)) is new:
            publishers.append(new)
            new.publisher_sequence = len(publishers)
        _add(publisher, assigned)
        link = PublisherLink(
            publisher_sequence=publisher.publisher_sequence,
            publisher_name=publisher.name,
            society_agreement_number=holding.saan,
        )
        # A controlled writer can cite only a publisher that has a name.
        if link not in writer.publishers and (publisher.name or not writer.controlled):
            writer.publishers.append(link)
    stated = [writer for writer, _ in writers.values()]
    draft.work = replace(
        draft.work, writers=stated, publishers=publishers, chains_are_derived=False
    )
    draft.sources["writers"], draft.states_chains = [item for _, item in writers.values()], True
