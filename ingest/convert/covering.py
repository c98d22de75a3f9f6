"""CWR 3.0 wants every writer to cover the same countries, and at least the publishers'.

A writer's territory must have a share (SWTR001), and no OWT may follow an SWR (SWTF011). So a writer
who collects nothing in a country holds its place there with the least share that can be written,
which the totals tolerate; and what a controlled writer owns but does not claim is stated on an
uncontrolled double. Both are taken out again on the way to CWR 2.
"""

from functools import reduce
from operator import or_

from ingest.convert.notes import Notes
from ingest.convert.parties import in_words, name_of
from works.domain.collection import Collection, added, by_region, collection_of
from works.domain.restating import stated_as
from works.domain.shares import TOLERANCE, WHOLE, Right, Shares, nearly
from works.domain.territories import Countries, countries_of, countries_stated, describe
from works.domain.work import TerritoryShare, Work, Writer

# Never the performing right, of which a real writer may have just so little.
_TOKENS: dict[Right, Shares] = {Right.SR: (0, 0, 1), Right.MR: (0, 1, 0)}


def double_of(writer: Writer) -> Writer:
    return Writer(
        controlled=False,
        last_name=writer.last_name,
        first_name=writer.first_name,
        ipi_name_number=writer.ipi_name_number,
        ipi_base_number=writer.ipi_base_number,
        designation=writer.designation,
        pr_society=writer.pr_society,
        mr_society=writer.mr_society,
        sr_society=writer.sr_society,
    )


def _totals(work: Work) -> Collection:
    return added(tuple(collection_of(party.territories) for party in work.parties))


def _token_for(work: Work, countries: Countries) -> Shares:
    """Of a right whose total has room for it."""
    totals = _totals(work)
    for right, token in _TOKENS.items():
        if not any(where & countries and n >= WHOLE + TOLERANCE for where, n in totals[right]):
            return token
    return _TOKENS[Right.SR]


def _must_cover(work: Work) -> list[Writer]:
    writers = [each for each in work.writers if each.territories]
    silent = [each for each in work.writers if each.controlled and not each.territories]
    if silent and not any(nearly(total, WHOLE) for _, total in _totals(work)[Right.PR]):
        writers += silent  # WRKT015
    return writers or sorted(work.writers, key=lambda each: each.controlled)[:1]


def hold_places(work: Work, notes: Notes) -> None:
    """For SWTF016 and SWTF017."""
    everywhere = reduce(or_, (countries_stated(each.territories) for each in work.parties), 0)
    for writer in _must_cover(work):
        own = countries_stated(writer.territories)
        if missed := everywhere & ~own:
            token = _token_for(work, missed)
            writer.territories += stated_as(
                [(missed, token)], controlled=writer.controlled, spared=own
            )
            notes.derived(
                "A token share, to hold a writer's place where they collect nothing",
                f"{name_of(writer)}: {in_words(token)} in {describe(missed, 3)}",
            )


def _is_token(stated: TerritoryShare) -> bool:
    shares = (stated.pr_share, stated.mr_share, stated.sr_share)
    return stated.inclusion_indicator == "I" and shares in _TOKENS.values()


def drop_tokens(work: Work, notes: Notes) -> None:
    for writer in work.writers:
        real = [each for each in writer.territories if not _is_token(each)]
        if len(real) == len(writer.territories):
            continue
        tokens = [
            each
            for each in writer.territories
            if each not in real or each.inclusion_indicator == "E"
        ]
        if countries_stated(tokens) & countries_stated(real):
            continue  # A small share beside others is a real one.
        writer.territories = []
        for each in real:
            held = countries_stated(writer.territories)
            if each.inclusion_indicator == "I" or held & countries_of(each.tis_code):
                writer.territories.append(each)
        notes.lost("A token share of 0.01% that only held a writer's place", name_of(writer))


def join_doubles(work: Work, notes: Notes) -> None:
    """A double's collection goes to its writer, as uncontrolled, so that ownership can be told."""
    for double in [w for w in work.writers if not (w.controlled or w.party_number or w.publishers)]:
        theirs = countries_stated(double.territories)
        collects = collection_of(double.territories)
        for writer in work.writers:
            if not (writer.controlled and writer.identity == double.identity and theirs):
                continue
            own = countries_stated(writer.territories)
            # A controlled writer who owns some of the performing right needs an SWT (NWRT020).
            if not own & theirs and (own or not collects[Right.PR]):
                holdings = [(where, shares) for where, (shares,) in by_region([collects])]
                writer.territories += stated_as(holdings, controlled=False, spared=own)
                work.writers = [each for each in work.writers if each is not double]
                notes.lost("What a controlled writer collects outside the claim", name_of(writer))
                break
