"""A publisher, its agreements and its typed works, with no database."""

from collections import defaultdict
from datetime import date

from tests.builders import ipi_of, party_number_of
from works.domain.agreement import Agreement, AgreementParty, AgreementTerritory
from works.domain.chains import derive_chains
from works.domain.collection import by_region, collection_of
from works.domain.deals import Deal, Dealings
from works.domain.territories import describe
from works.domain.work import CitedAgreement, Publisher, Work, Writer

TODAY, OWN = date(2025, 6, 1), "Alder"
GERMANY, FRANCE, EUROPE, WORLD = "0276", "0250", "2120", "2136"


def _known(name):
    return {"party_number": party_number_of(name), "ipi_name_number": ipi_of(name)}


def writer(name, percent=100, **others):
    stated = {"designation": "CA", "contribution": round(percent * 100)} | _known(name) | others
    return Writer(last_name=name, **stated)


def deal(number, kind, *parties, where=(WORLD,), administers=False, **others):
    """Each party is a name, then one percentage or three. The assignor is first. "-0276" is left out."""
    stated = []
    for n, (name, *percents) in enumerate(parties):
        pr, mr, sr = (round(each * 100) for each in (percents * 3)[:3])
        shares = {"pr_share": pr, "mr_share": mr, "sr_share": sr}
        role = "AC" if n else "AS"
        stated.append(AgreementParty(agreement_role=role, last_name=name, **shares, **_known(name)))
    territories = [
        AgreementTerritory(tis_code=code[-4:], inclusion_indicator="IE"[code[0] == "-"])
        for code in where
    ]
    terms = Agreement(
        submitter_agreement_number=number,
        agreement_type=kind,
        parties=stated,
        territories=territories,
        **{"start_date": date(2020, 1, 1)} | others,
    )
    return Deal(terms, administers)


def signed(name, to=OWN, number="", kind="OG", **others):
    return deal(number or name.upper(), kind, (name, 50, 0, 0), (to, 50, 100, 100), **others)


def dealings(*deals, own=OWN):
    by_assignor = defaultdict(list)
    for each in deals:
        by_assignor[each.terms.assignor.party_number].append(each)
    itself = Publisher(name=own, **_known(own))
    return Dealings(itself, (5000, 10000, 10000), by_assignor, frozenset({itself.party_number}))


def typed(*writers, title="Harbour Lights", cites=(), **others):
    return Work(
        title=title,
        submitter_work_number="W1",
        chains_are_derived=True,
        writers=list(writers or [writer("Sorrel")]),
        cited_agreements=[CitedAgreement(submitter_agreement_number=each) for each in cites],
        **others,
    )


def derived(work, *deals, own=OWN, on=TODAY):
    return derive_chains(work, dealings(*deals, own=own), on=on)


def _percents(shares):
    return tuple(share / 100 for share in shares)


def owners(work):
    return [
        (str(each.identity), *_percents(each.shares)) for each in work.parties if any(each.shares)
    ]


def chains(work):
    return [(p.publisher_sequence, p.publisher_type, p.name, p.controlled) for p in work.publishers]


def claims(work):
    """By region, what each party collects there under the submitter's control."""
    held = [collection_of(t for t in party.territories if t.controlled) for party in work.parties]
    return {
        describe(region): [
            (str(party.identity), *_percents(own))
            for party, own in zip(work.parties, shares, strict=True)
            if any(own)
        ]
        for region, shares in by_region(held)
    }
