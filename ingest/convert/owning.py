"""Gives the parties of a CWR 3.0 work the ownership that their collection implies, and says so."""

from ingest.convert.notes import Notes
from ingest.convert.parties import in_words, name_of
from ingest.edits.cwr2.parties import PUBLIC_DOMAIN_NAMES
from works.domain.owning import chains_of, collected, inferred_ownership, owners_of, peak
from works.domain.shares import RIGHTS, Right, Shares, divide, nearly
from works.domain.work import Publisher, Work, Writer


def _give(party: Publisher | Writer, shares: Shares, notes: Notes) -> None:
    party.pr_share, party.mr_share, party.sr_share = shares
    if any(shares):
        notes.derived("Ownership shares, from collection", f"{name_of(party)}: {in_words(shares)}")


def _give_chain(chain: list[Publisher], shares: Shares, notes: Notes) -> None:
    if owners := owners_of(chain):
        weights = [sum(peak(collected([each]), right) for right in RIGHTS) for each in owners]
        pr, mr, sr = (
            divide(share, weights if all(weights) else [0] * len(owners)) for share in shares
        )
        for owner, part in zip(owners, zip(pr, mr, sr, strict=True), strict=True):
            _give(owner, part, notes)
    claimed = collected(chain, only_controlled=True)[Right.PR]
    if owners and not all(nearly(share, shares[Right.PR]) for _, share in claimed):  # NWRT027
        for territory in (each for party in chain for each in party.territories):
            if territory.controlled and territory.inclusion_indicator == "I":
                territory.shares_change = "Y"
        notes.derived("Shares change, where a chain's collection varies", name_of(chain[0]))


def derive_ownership(work: Work, notes: Notes) -> None:
    """Sets each party's ownership in place, for a work with no recipient codes."""
    chains = chains_of(work)
    is_free = PUBLIC_DOMAIN_NAMES.issuperset(each.last_name for each in work.writers)  # NWRT024
    owned = inferred_ownership(work, RIGHTS[1:] if is_free else RIGHTS)
    for chain, shares in zip(chains, owned, strict=False):
        _give_chain(chain, shares, notes)
    for writer, shares in zip(work.writers, owned[len(chains) :], strict=True):
        _give(writer, shares, notes)
    work.states_ownership = True
