"""Keys that tie an agreement to the works that rest on it, within one submitter's numbering.

A work rests on the agreements whose numbers it cites. Where one party passes rights to another and
cites no number, it rests on any general agreement between the two.
"""

from works.domain.agreement import ACQUIRER, ASSIGNOR, Agreement
from works.domain.work import Publisher, PublisherLink, TerritoryShare, Work

_GENERAL = ("OG", "PG")


def by_submitter_number(number: str) -> str:
    return f"n:{number}"


def by_society_number(number: str) -> str:
    return f"s:{number}"


def by_assignor(party_or_ipi_number: str) -> str:
    return f"a:{party_or_ipi_number}"


def _between(assignor: str, acquirer: str) -> str:
    return f"p:{assignor}>{acquirer}"


def _numbers(citing: Publisher | PublisherLink | TerritoryShare) -> list[str]:
    keys = []
    if citing.submitter_agreement_number:
        keys.append(by_submitter_number(citing.submitter_agreement_number))
    if citing.society_agreement_number:
        keys.append(by_society_number(citing.society_agreement_number))
    return keys


def keys_cited_by(work: Work) -> set[str]:
    keys: set[str] = set()
    chains: dict[int, list[Publisher]] = {}
    for publisher in work.publishers:
        above = chains.setdefault(publisher.publisher_sequence, [])
        if publisher.controlled:
            pairs = (_between(each.party_number, publisher.party_number) for each in above)
            by_territory = [key for each in publisher.territories for key in _numbers(each)]
            keys.update([*_numbers(publisher), *by_territory] or pairs)
        above.append(publisher)
    for writer in work.writers:
        for link in writer.publishers if writer.controlled else ():
            keys.update(
                _numbers(link) or [_between(writer.party_number, link.publisher_party_number)]
            )
    return keys


def keys_of(agreement: Agreement, society_number: str = "") -> set[str]:
    """`society_number` is the one that the society gave it, beside any that the submitter gave."""
    keys = {by_submitter_number(agreement.submitter_agreement_number)}
    keys |= {
        by_society_number(n) for n in (society_number, agreement.society_agreement_number) if n
    }
    acquirers = [party for party in agreement.parties if party.agreement_role == ACQUIRER]
    for assignor in (party for party in agreement.parties if party.agreement_role == ASSIGNOR):
        keys |= {by_assignor(n) for n in (assignor.party_number, assignor.ipi_name_number) if n}
        if agreement.agreement_type in _GENERAL:
            keys |= {_between(assignor.party_number, each.party_number) for each in acquirers}
    return keys
