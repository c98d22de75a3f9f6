"""The arithmetic on masks, against a reckoning country by country."""

from collections import Counter
from random import Random

import pytest

from tests.pure.domain.test_territories import EUROPE, FRANCE, GERMANY, JAPAN, numbers_in
from works.domain.collection import added, by_region, claims_anything, collection_of
from works.domain.restating import stated_as
from works.domain.shares import RIGHTS, Right
from works.domain.territories import WORLD, countries_of
from works.domain.work import Publisher, TerritoryShare, Work

CODES = [WORLD, EUROPE, "2123", "2106", "2101", "2114", GERMANY, FRANCE, JAPAN, "0840"]
COUNTRIES = {code: numbers_in(countries_of(code)) for code in CODES}


def included(code, pr=0, mr=0, sr=0, **others):
    return TerritoryShare(tis_code=code, pr_share=pr, mr_share=mr, sr_share=sr, **others)


def excluded(code):
    return TerritoryShare(tis_code=code, inclusion_indicator="E")


def by_country(collection):
    pairs = [
        ((number, right), share)
        for right in RIGHTS
        for countries, share in collection[right]
        for number in numbers_in(countries)
    ]
    assert len(dict(pairs)) == len(pairs), "A country has two figures."
    return dict(pairs)


def reckoned(stated):
    shares = {}
    for each in stated:
        for number in COUNTRIES[each.tis_code]:
            for right, share in enumerate((each.pr_share, each.mr_share, each.sr_share)):
                if each.inclusion_indicator == "E":
                    shares.pop((number, right), None)
                elif share:
                    shares[number, right] = share
    return shares


def any_statement(random):
    return [
        excluded(code)
        if random.random() < 0.3
        else included(code, *random.choices([0, 25, 50], k=3))
        for code in random.choices(CODES, k=random.randint(1, 5))
    ]


def test_the_world_minus_a_region_plus_a_country():
    shares = by_country(
        collection_of([included(WORLD, 50), excluded(EUROPE), included(FRANCE, 25)])
    )

    assert [shares.get((int(code), Right.PR)) for code in (JAPAN, GERMANY, FRANCE)] == [
        50,
        None,
        25,
    ]
    assert len(shares) == len(COUNTRIES[WORLD] - COUNTRIES[EUROPE]) + 1


def test_a_later_inclusion_replaces_a_share_and_leaves_the_other_rights():
    shares = by_country(collection_of([included(WORLD, 50, 100), included(FRANCE, 25)]))

    assert (shares[250, Right.PR], shares[250, Right.MR]) == (25, 100)


@pytest.mark.parametrize("seed", range(25))
def test_any_statements_agree_with_the_reckoning(seed):
    random = Random(seed)
    statements = [any_statement(random) for _ in range(3)]
    collections, expected = tuple(map(collection_of, statements)), list(map(reckoned, statements))

    assert list(map(by_country, collections)) == expected
    assert by_country(added(collections)) == sum(map(Counter, expected), Counter())
    assert sorted(
        (number, shares)
        for region, shares in by_region(collections)
        for number in numbers_in(region)
    ) == [
        (number, [tuple(party.get((number, right), 0) for right in RIGHTS) for party in expected])
        for number in sorted({number for party in expected for number, _ in party})
    ]


@pytest.mark.parametrize(
    ("stated", "is_a_claim"),
    [
        ([included(FRANCE, mr=1)], True),
        ([], False),
        ([included(WORLD)], False),
        ([included(WORLD, 50, controlled=False)], False),
        ([included(FRANCE, 50), excluded(EUROPE)], False),
    ],
)
def test_only_controlled_collection_claims_anything(stated, is_a_claim):
    owner = Publisher(pr_share=5000, territories=stated)
    work = Work(title="PAPER LANTERNS", submitter_work_number="W1", publishers=[owner])

    assert claims_anything(work) is is_a_claim


def test_stating_one_share_again_does_not_exclude_the_countries_of_another():
    part = countries_of(EUROPE) & ~countries_of(GERMANY)
    rest = countries_of(WORLD) & ~part
    stated = stated_as([(rest, (50, 0, 0)), (part, (25, 0, 0))], controlled=True)

    assert set(collection_of(stated)[Right.PR]) == {(rest, 50), (part, 25)}
