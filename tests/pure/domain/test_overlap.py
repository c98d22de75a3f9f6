from collections import Counter
from copy import deepcopy
from itertools import product
from random import Random

import pytest

from ingest.convert.fitting import fit
from ingest.formats.cwr.versions import V30
from tests.pure.domain.claims import (
    EUROPE,
    FRANCE,
    GERMANY,
    WORLD,
    compared,
    publisher,
    publishing,
    work,
    writer,
)
from works.domain.overlap import Kind, Scope, once
from works.domain.picture import payable_in, picture_of
from works.domain.rulings import Award, CannotRule, Case, carried_over, give_way, split
from works.domain.shares import RIGHTS, Right, divide
from works.domain.territories import countries_of

ALL, NONE = (50, 100, 100), {}
A, B, C = (publishing(name, "ONE") for name in "ABC")
SIXTY = [publishing("A", "ONE", 60), publishing("B", "TWO", 60)]
SUB = work(
    publisher("A", 100, collects=NONE), publisher("S", 0, collects={GERMANY: ALL}), writer("ONE")
)
BUT_GERMANY = {WORLD: ALL, GERMANY: None}
TWO_SIDES = Case(1, [0, 1])


def co_publishing(name, other):
    return work(publisher(name, 50), publisher(other, 50, 2, controlled=False), writer("ONE"))


def for_two_writers(name, other, share=50):
    chains = publisher(name, share), publisher(other, share, 2)
    return work(*chains, writer("ONE", share), writer("TWO", share, [2]))


def found(*works, **options):
    """It must be the same whichever of them are sent in CWR 3.0, with no ownership."""
    first, *others = (
        {(each.kind, *sorted(each.claims)) for each in compared(*stated, **options).disputes()}
        for stated in product(*((each, fit(each, V30).work) for each in works))
    )
    assert others == [first] * len(others)
    return first


def paid(comparison, right=Right.MR, country=FRANCE):
    rows = payable_in(comparison, countries_of(country))
    return {str(r.line.collector): r.paid / 100 for r in rows if r.right == right and r.paid}


@pytest.mark.parametrize(
    "works",
    [
        [publishing("A", "ONE", 50), publishing("B", "TWO", 50)],
        [co_publishing("A", "B"), co_publishing("B", "A")],
        [co_publishing("A", "B"), publishing("B", "ONE", 50)],
        [
            work(
                publisher("A", 25),
                publisher("B", 25, 2, controlled=False),
                writer("ONE", 50),
                writer("TWO", 50, controlled=False),
            ),
            publishing("B", "ONE", 25),
        ],
        [work(publisher("A", 100, collects=BUT_GERMANY), SUB.publishers[1], writer("ONE")), SUB],
        [publishing("A", "ONE", collects=BUT_GERMANY), SUB],
        [
            publishing("A", "ONE", collects={WORLD: (50, 0, 0)}),
            publishing("B", "ONE", collects={WORLD: (0, 100, 0)}),
        ],
        [publishing("A", "ONE", 50.06), publishing("B", "TWO", 50)],
        [A, publishing("B", "ONE", collects=NONE)],
    ],
    ids=[
        *("co-writers", "each lists the other", "one lists the other", "and there is an OWR"),
        *("both list the sub-publisher", "a carve-out", "other rights", "the tolerance"),
        "ownership alone",
    ],
)
def test_claims_that_fit_are_not_in_conflict(works):
    assert found(*works) == set()


def test_an_overclaim_holds_the_excess_of_each():
    assert found(*SIXTY) == {(Kind.OVERCLAIM, 0, 1)}
    assert paid(compared(*SIXTY)) == {"A": 40, "B": 40}
    assert paid(compared(*SIXTY), Right.PR) == {"A": 20, "ONE": 20, "B": 20, "TWO": 20}
    assert found(publishing("A", "ONE", 50.07), publishing("B", "TWO", 50))


def test_a_claim_is_not_in_conflict_with_itself():
    too_much = for_two_writers("A", "B", share=60)
    assert list(compared(too_much, SIXTY[0]).disputes()) == []


def test_rivals_conflict_under_a_hundred_and_spare_the_writer_and_others():
    rivals = [publishing("A", "ONE", 50), publishing("B", "ONE", 50)]
    third = publishing("C", "TWO", 50)
    assert found(*rivals) == found(*rivals, third) == {(Kind.RIVAL_CLAIM, 0, 1)}
    assert paid(compared(*rivals, third), Right.PR) == {"ONE": 25, "C": 25, "TWO": 25}


def test_a_later_rival_is_no_part_of_an_earlier_dispute():
    assert {each.claims for each in compared(A, B, C).disputes([0, 1])} == {frozenset([0, 1])}


def test_an_unlisted_sub_publisher_conflicts_in_its_country_only():
    assert {each.countries for each in compared(A, SUB).disputes()} == {countries_of(GERMANY)}
    assert (paid(compared(A, SUB)), paid(compared(A, SUB), country=GERMANY)) == ({"A": 100}, {})


def test_a_chain_has_room_for_what_it_owns_though_no_claim_collects_it_all():
    half = {GERMANY: (25, 50, 50)}
    sub = work(publisher("A", 100, collects=NONE), publisher("S", 0, collects=half), writer("ONE"))
    comparison = compared(publishing("A", "ONE", collects=half), sub)
    assert paid(comparison, country=GERMANY) == {"A": 50, "S": 50}


def test_without_ownership_a_chain_is_divided_by_the_most_that_each_writer_collects():
    one = writer("ONE", 60)
    one.territories += writer("ONE", 20).territories
    one.territories[1].tis_code = GERMANY
    writers = one, writer("TWO", 40), writer("THREE", 0, territories=[])
    comparison = compared(work(publisher("A", 100), *writers, states_ownership=False))
    rows = payable_in(comparison, countries_of(FRANCE))
    mechanical = {str(each.line.writer): each.paid for each in rows if each.right is Right.MR}
    assert mechanical == {"ONE": 6000, "TWO": 4000}


def test_a_society_compares_only_what_it_administers():
    disputes = compared(A, B, scope=Scope((Right.MR,), countries_of(FRANCE))).disputes()
    assert [each[:2] for each in disputes] == [(Right.MR, countries_of(FRANCE))]


def test_a_writer_is_still_paid_where_no_publisher_collects():
    alone = compared(publishing("A", "ONE", collects=BUT_GERMANY))
    assert paid(alone, Right.PR, GERMANY) == {"ONE": 50}


def test_remainders_go_to_the_largest_fractions_and_then_in_order():
    assert divide(100, [0, 0, 0]) == [34, 33, 33]
    assert divide(10, [1, 2, 4]) == [1, 3, 6]


@pytest.mark.parametrize(
    ("works", "loser", "wanted"),
    [
        ([A, B], 1, {"A": 50, "ONE": 50}),
        ([A, B], 0, {"B": 50, "ONE": 50}),
        (SIXTY, 1, {"A": 30, "ONE": 30, "B": 20, "TWO": 20}),
        ([work(publisher("A", 100), writer("ONE", territories=[])), B], 1, {"A": 50, "ONE": 50}),
    ],
)
def test_the_loser_keeps_what_fits(works, loser, wanted):
    caps = give_way(compared(*works), TWO_SIDES, [loser])
    assert paid(compared(*works, caps=caps), Right.PR) == wanted
    assert list(caps) == [loser]
    assert {cap.ruling for cap in caps[loser]} == {0}  # Or reopening some case would lift it.


@pytest.mark.parametrize(
    ("works", "wanted"),
    [
        ([A, B], {"A": 50, "B": 50}),
        ([A, B, C], {"A": 33.34, "B": 33.33, "C": 33.33}),
        ([A, A, B], {"A": 50, "B": 50}),
        ([publishing("A", "ONE", 80), publishing("B", "TWO", 40)], {"A": 70, "B": 30}),
    ],
)
def test_an_equal_split_shares_out_what_was_held(works, wanted):
    caps = split(compared(*works), Case(len(works) - 1, range(len(works))))
    assert paid(compared(*works, caps=caps)) == wanted


def test_an_equal_split_gives_nothing_back_when_what_both_state_leaves_no_room():
    works = [
        work(*A.parties, publisher(name, 0.06, 2), writer(author, 0.06, [2]))
        for name, author in (("B", "TWO"), ("C", "THREE"))
    ]
    assert paid(compared(*works, caps=split(compared(*works), TWO_SIDES))) == {"A": 100}


def awarded(*shares, where=GERMANY):
    awards = [Award(n, Right.MR, countries_of(where), each * 100) for n, each in enumerate(shares)]
    comparison = compared(A, B, borders=[countries_of(where)])
    return compared(A, B, caps=split(comparison, TWO_SIDES, awards))


def test_stated_shares_apply_where_stated_and_the_rest_is_equal():
    assert paid(awarded(70, 30), country=GERMANY) == {"A": 70, "B": 30}
    assert paid(awarded(100, 0), country=GERMANY) == {"A": 100}
    assert paid(awarded(70, 30)) == {"A": 50, "B": 50}


@pytest.mark.parametrize(
    ("shares", "message"),
    [
        ((70, 40), "10% too much"),
        ((70,), "every side"),
        ((-1, 5), "from 0%"),
        ((1, 1, 1), "nothing"),
    ],
)
def test_shares_that_do_not_settle_it_are_refused(shares, message):
    with pytest.raises(CannotRule, match=message):
        awarded(*shares)


def test_stated_shares_are_of_all_that_a_side_contests_whichever_writer_it_is_for():
    works = for_two_writers("A", "A"), for_two_writers("B", "B")
    awards = [Award(n, Right.MR, countries_of(WORLD), s) for n, s in enumerate((7000, 3000))]
    rows = payable_in(
        compared(*works, caps=split(compared(*works), TWO_SIDES, awards)), countries_of(FRANCE)
    )
    mechanical = [(str(r.line.collector), r.paid) for r in rows if r.right is Right.MR]
    assert sorted(mechanical) == [("A", 3500), ("A", 3500), ("B", 1500), ("B", 1500)]


def test_one_of_three_rivals_gives_way_and_the_other_two_are_not_cut():
    caps = give_way(compared(A, B, C), Case(2, [0, 1, 2]), [2])
    assert list(caps) == [2]
    assert found(A, B, C, caps=caps) == {(Kind.RIVAL_CLAIM, 0, 1)}


def test_what_the_winner_states_too_takes_none_of_the_room_left_to_the_loser():
    winner = for_two_writers("A", "S", 30)
    loser = work(
        publisher("A", 30), publisher("B", 70, 2), writer("ONE", 30), writer("THREE", 70, [2])
    )
    caps = give_way(compared(winner, loser), TWO_SIDES, [1])
    assert paid(compared(winner, loser, caps=caps)) == {"A": 30, "S": 30, "B": 40}


def test_a_line_that_is_in_two_sums_is_cut_once():
    works = publishing("A", "ONE", 40), publishing("B", "TWO", 40), C
    caps = give_way(compared(*works), Case(2, [0, 1, 2]), [0])
    assert {cap.share for cap in caps[0] if cap.right is Right.MR} == {0}


def test_giving_way_to_the_newcomer_does_not_hand_an_earlier_rival_its_own_case():
    works = publishing("A", "ONE", 40), publishing("B", "ONE", 40), publishing("C", "TWO")
    with pytest.raises(CannotRule, match="own case"):
        give_way(compared(*works), Case(2, [0, 1, 2]), [0])


def test_a_ruling_does_not_decide_the_earlier_claims_own_dispute():
    works = [publishing("A", "ONE", 50), publishing("B", "ONE", 50), publishing("C", "TWO", 60)]
    with pytest.raises(CannotRule, match="own case"):
        give_way(compared(*works), Case(2, [0, 1, 2]), [0, 1])


@pytest.mark.parametrize(
    ("losers", "wanted", "disputed"),
    [([2], {"A": 40}, {(0, 1)}), ([0, 1], {"A": 100}, set())],
    ids=["upheld", "accepted"],
)
def test_a_ruling_stands_if_it_leaves_their_dispute_whole_or_leaves_them_nothing(
    losers, wanted, disputed
):
    works = [publishing("B", "TWO", 60), publishing("C", "TWO", 60), A]
    after = compared(*works, caps=give_way(compared(*works), Case(2, [0, 1, 2]), losers))
    assert paid(after) == wanted
    assert {tuple(sorted(each.claims)) for each in after.disputes()} == disputed


def test_a_ruling_on_one_writer_leaves_the_earlier_claims_dispute_over_another():
    works = [for_two_writers("A", "S"), for_two_writers("B", "S"), publishing("C", "TWO", 50)]
    caps = give_way(compared(*works), Case(2, [0, 1, 2]), [0, 1])
    assert paid(compared(*works, caps=caps)) == {"C": 50}
    assert found(*works, caps=caps) == {(Kind.RIVAL_CLAIM, 0, 1)}


def test_a_cap_outlasts_a_change_of_version_but_not_of_ownership():
    caps, owning_less = give_way(compared(A, B), TWO_SIDES, [1])[1], deepcopy(B)
    owning_less.publishers[0].mr_share = 9000
    in_3_0 = fit(B, V30).work
    assert carried_over(caps, B, in_3_0) == carried_over(caps, in_3_0, B) == caps
    assert carried_over(caps, B, owning_less) is None


def test_a_cap_on_a_chain_that_has_no_writer_is_carried_over():
    untied = work(publisher("B", 100), writer("TWO", controlled=False))
    caps = give_way(compared(A, untied), TWO_SIDES, [1])[1]
    assert {cap.line.writer for cap in caps} == {None}
    assert carried_over(caps, untied, deepcopy(untied)) == caps


def test_a_chain_that_has_no_writer_stays_cut_when_a_later_claim_names_one_for_it():
    untied = work(publisher("B", 100), writer("TWO", controlled=False))
    caps = give_way(compared(A, untied), TWO_SIDES, [1])
    later = publishing("B", "TWO", collects={GERMANY: ALL})
    assert paid(compared(A, untied, later, caps=caps)) == {"A": 100}


def test_a_cap_does_nothing_where_its_line_is_not_claimed():
    caps = give_way(compared(A, B), TWO_SIDES, [1])
    narrower = publishing("B", "ONE", collects=BUT_GERMANY)
    assert paid(compared(A, narrower, caps=caps), country=GERMANY) == {"A": 100}


def test_a_cap_outlasts_new_names_but_not_new_shares_or_territories():
    caps, renamed = give_way(compared(A, B), TWO_SIDES, [1])[1], deepcopy(B)
    renamed.publishers[0].name, renamed.writers[0].ipi_name_number = "B LTD", ""
    assert found(A, renamed, caps={1: carried_over(caps, B, renamed)}) == set()
    assert carried_over(caps, B, publishing("B", "ONE", 90)) is None
    assert carried_over(caps, B, publishing("B", "TWO")) is None  # Another writer's share.
    assert carried_over(caps, B, publishing("B", "ONE", collects=BUT_GERMANY)) is None


def test_a_cap_follows_each_of_two_writers_but_not_a_share_moved_between_them():
    def revised(first, second):
        return work(publisher("B", 100), writer("ONE", first), writer("TWO", second))

    caps = give_way(compared(publishing("A", "ONE", 50), revised(50, 50)), TWO_SIDES, [1])[1]
    renamed = revised(50, 50)
    renamed.writers[0].last_name = "UNO"
    carried = carried_over(caps, revised(50, 50), renamed)
    assert {str(cap.line.writer) for cap in carried} == {"UNO"}
    assert carried_over(caps, revised(50, 50), revised(60, 40)) is None


def test_two_writers_without_numbers_are_not_taken_for_one_in_a_revision():
    one, other = (work(publisher("B", 100), writer(n, party_number="")) for n in ("ONE", "TWO"))
    assert carried_over(give_way(compared(A, one), TWO_SIDES, [1])[1], one, other) is None


def test_a_cap_outlasts_the_removal_of_a_writer_who_had_no_share():
    kept = publisher("B", 100), writer("ONE", chains=())
    old, new = work(*kept, writer("TWO", 0, chains=())), work(*kept)
    caps = carried_over(give_way(compared(A, old), TWO_SIDES, [1])[1], old, new)
    assert paid(compared(A, new, caps={1: caps})) == {"A": 100}


def random_claim(rng):
    """A statement, and the same as plain rows: writer, publisher, collector, share, territories."""
    parties, rows, left = [], [], 100
    for chain, author in enumerate(rng.sample(["ONE", "TWO", "THREE"], rng.randint(1, 2)), 1):
        share = rng.choice([each for each in (20, 30, 50, 66, 100) if each <= left] or [0])
        left -= share
        name, full = rng.choice("ABC"), (share / 2, share, share)
        where = rng.choice([[WORLD], [WORLD], [EUROPE], [FRANCE, GERMANY]])
        collects, mask = dict.fromkeys(where, full), sum(map(countries_of, where))
        subs = []
        if rng.random() < 0.4:
            sub, mask = rng.choice("ST"), mask & ~countries_of(GERMANY)
            collects = {code: each for code, each in collects.items() if code != GERMANY}
            collects[GERMANY] = None
            subs = [publisher(sub, 0, chain, {GERMANY: full})]
            rows.append((author, name, sub, share, countries_of(GERMANY)))
        parties += [publisher(name, share, chain, collects), *subs, writer(author, share, [chain])]
        rows.append((author, name, name, share, mask))
    return work(*parties), [row for row in rows if row[3]]


def counted_by_hand(claims, right, country):
    """Whether there is a conflict, from the plain rows of one country."""
    lines, limits, half = {}, {(): 100}, 2 if right is Right.PR else 1
    for rows in claims:
        collects = any(mask & country for *_, mask in rows)
        for author, name, collector, share, mask in rows:
            stated = {(author, name, collector): share / half if mask & country else 0}
            stated[author, "", ""] = share / 2 if collects and right is Right.PR else 0
            for line, part in stated.items():
                lines[line] = max(part, lines.get(line, 0))
            for path, most in (((author,), share), ((author, name), share / half)):
                limits[path] = max(most, limits.get(path, 0))
    totals = Counter()
    for line, share in lines.items():
        for depth in range(3):
            totals[line[:depth]] += share
    return any(totals[path] > limit + 0.06 for path, limit in limits.items())


def random_claims(seed):
    rng = Random(seed)
    return zip(*(random_claim(rng) for _ in range(rng.randint(2, 4))), strict=True)


COUNTRIES = [countries_of(code) for code in (GERMANY, FRANCE, "0380", "0392")]
SEEDS = range(300)


def test_a_conflict_appears_exactly_where_counting_by_hand_finds_one():
    seen = set()
    for seed in SEEDS:
        works, rows = random_claims(seed)
        disputes = list(compared(*works).disputes())
        for right in RIGHTS:
            for country in COUNTRIES:
                is_found = any(d.right == right and d.countries & country for d in disputes)
                assert is_found == counted_by_hand(rows, right, country), seed
                seen.add(is_found)
    assert seen == {True, False}


def test_the_order_of_claims_does_not_matter():
    for seed in SEEDS:
        works, _ = random_claims(seed)
        order = Random(seed).sample(range(len(works)), len(works))
        one, other = compared(*works), compared(*(works[n] for n in order))
        for cell, twin in zip(one.cells, other.cells, strict=True):
            assert cell.free == {order[n]: lines for n, lines in twin.free.items()}, seed
            assert [each[:3] for each in cell.conflicts] == [each[:3] for each in twin.conflicts]


def test_free_shares_never_total_over_the_whole():
    for seed in SEEDS:
        for cell in compared(*next(random_claims(seed))).cells:
            assert sum(once(cell.free).values()) <= 10006, seed
            assert min(once(cell.free).values(), default=0) >= 0, seed


@pytest.mark.parametrize("decision", ["uphold", "accept", "split"])
def test_a_ruling_leaves_the_newcomer_in_no_dispute(decision):
    ruled = 0
    for seed in SEEDS:
        works, _ = random_claims(seed)
        last, comparison = len(works) - 1, compared(*works)
        sides = {pk for each in comparison.disputes() if last in each.claims for pk in each.claims}
        case, losers = Case(last, sides), [last] if decision == "uphold" else sides - {last}
        try:
            caps = (
                split(comparison, case)
                if decision == "split"
                else give_way(comparison, case, losers)
            )
        except CannotRule:
            assert decision != "uphold" or len(sides) > 2
            continue
        ruled += bool(caps)
        assert not any(last in each.claims for each in compared(*works, caps=caps).disputes()), seed
    assert ruled > 50


def test_a_ruling_on_one_writer_spares_the_rest_of_a_chain_that_no_pwr_cites():
    both = work(publisher("B", 50), publisher("C", 50, 2), writer("ONE", 50), writer("TWO", 50))
    claims = publishing("A", "ONE", 50), both
    caps = give_way(compared(*claims), Case(1, [0, 1]), [1])
    rows = payable_in(compared(*claims, caps=caps), countries_of(FRANCE))
    paid = {
        (str(each.line.writer), str(each.line.collector)): each.paid
        for each in rows
        if each.right is Right.MR
    }
    assert paid == {("ONE", "A"): 5000, ("TWO", "B"): 2500, ("TWO", "C"): 2500}


def test_a_side_that_lost_is_not_shown_keeping_the_writers_share_that_the_winner_is_paid():
    case = Case(1, [0, 1])
    (world,) = picture_of(compared(A, B, caps=give_way(compared(A, B), case, [1])), case)
    figures = [(each.claimed, each.cut, each.kept) for each in world.rights[Right.PR].claims]
    assert figures == [(10000, 0, 10000), (10000, 10000, 0)]


@pytest.mark.parametrize(
    ("works", "named"),
    [([A, SUB], ["ONE", "A"]), ([A, B], ["ONE", None]), (SIXTY, [None, None])],
    ids=["a chain", "a writer", "the work"],
)
def test_a_sum_that_overflows_names_only_whose_it_is(works, named):
    (overflow,) = picture_of(compared(*works), TWO_SIDES)[0].rights[Right.MR].overflows
    assert [each and str(each) for each in (overflow.writer, overflow.publisher)] == named
