from datetime import timedelta

import pytest
from django.db.models import F
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.conflicts.desk import FRANCE, GERMANY, A, B, C, claim_of, withdrawal
from tests.world import Role
from works.audit.models import AuditEntry
from works.conflicts.collecting import who_collects
from works.conflicts.selectors import picture
from works.domain.rulings import Award
from works.domain.shares import Right
from works.domain.territories import countries_of
from works.registration.rulings import (
    concede,
    concede_together,
    preview_ruling,
    reopen,
    rule,
    rule_together,
)
from works.registration.transfers import transfer_claims
from works.registry.models import ClaimEvent
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed


@pytest.mark.parametrize(
    ("decision", "statuses", "paid"),
    [
        ("uphold", ["AS", "RC"], {A: 100}),
        ("accept", ["RC", "AS"], {B: 100}),
        ("split", ["AC", "AC"], {A: 50, B: 50}),
        ("different_works", ["AS", "AS"], {A: 100}),
    ],
)
def test_a_ruling_is_previewed_announced_kept_and_revocable(desk, world, decision, statuses, paid):
    case, versions = desk.rivals(), [desk.claim(each).version_id for each in (A, B)]
    desk.announced()
    with world.acting_as(Role.SOCIETY_VIEWER) as member:
        preview = preview_ruling(conflict=case, decision=decision, by=member)
    desk.rule(case, decision)
    assert list(preview.statuses.values()) == statuses
    assert sorted(desk.announced()) == sorted(zip((A, B), statuses, strict=True))
    assert (desk.paid(), [desk.claim(each).version_id for each in (A, B)]) == (paid, versions)
    with world.acting_as(Role.REVIEWER) as member:
        assert picture(case, member).outcome == (None if desk.works() == 2 else preview.regions)
        assert AuditEntry.objects.filter(action="ruled", reason="Seen.").count() == 1

    for each in (A, B):
        desk.send(each, claim_of(each, rev=True))
    assert (desk.statuses(), desk.states()) == (statuses, ["rival_claim ruling"])
    assert (desk.works(), desk.announced()) == (2 if decision == "different_works" else 1, [])

    desk.do(Role.REVIEWER, reopen, conflict=case, reason="New papers.")
    assert (desk.states(), desk.works(), desk.paid()) == (["rival_claim open"], 1, {})
    assert sorted(desk.announced()) == sorted([(A, "CO"), (B, "CO")])


def test_accepting_a_claim_to_one_country_cuts_only_that(desk):
    desk.send(A)
    desk.send(B, claim_of(B, collects={GERMANY: (50, 100, 100)}))
    desk.rule(desk.cases()[0], "accept")
    assert (desk.statuses(), desk.paid(), desk.paid(GERMANY)) == (["AC", "AS"], {A: 100}, {B: 100})


def test_new_territories_lift_the_cap_and_open_a_new_case(desk):
    desk.rule(desk.rivals(), "uphold")
    desk.send(B, claim_of(B, collects={GERMANY: (50, 100, 100)}, rev=True))
    assert desk.states() == ["rival_claim ruling", "rival_claim open"]


def test_a_split_takes_shares_by_right_and_territory(desk):
    case, germany = desk.rivals(), countries_of(GERMANY)

    def awards(*shares):
        claims = (desk.claim(each).pk for each in (A, B))
        return [Award(pk, Right.MR, germany, n) for pk, n in zip(claims, shares, strict=True)]

    with pytest.raises(Invalid, match="too much"):
        desk.rule(case, "split", awards=awards(7500, 7500))
    desk.rule(case, "split", awards=awards(7500, 2500))
    assert (desk.paid(GERMANY), desk.paid()) == ({A: 75, B: 25}, {A: 50, B: 50})


def test_a_ruling_needs_the_role_a_reason_and_an_open_case(desk):
    case = desk.rivals()
    for role in (A, B, Role.SOCIETY_VIEWER, Role.OTHER_SOCIETY):
        with pytest.raises(NotAllowed):
            desk.do(role, rule, conflict=case, decision="accept", reason="Mine.")
    for decision, reason in (("concede", "Why"), ("uphold", " "), ("uphold", "\0")):
        with pytest.raises(Invalid):
            desk.do(Role.REVIEWER, rule, conflict=case, decision=decision, reason=reason)
    desk.rule(desk.cases()[0], "uphold")
    with pytest.raises(AlreadyDecided):
        desk.rule(case, "accept")


def test_a_side_still_in_another_case_stays_in_conflict(desk):
    desk.rivals(A, B, C)
    first, second = desk.cases()
    desk.rule(first, "uphold")
    assert desk.statuses(A, B, C) == ["CO", "RC", "CO"]
    desk.rule(second, "split")
    assert (desk.statuses(A, B, C), desk.paid()) == (["AC", "RC", "AC"], {A: 50, C: 50})


def test_accepting_the_last_of_three_ends_both_cases(desk):
    desk.rule(desk.rivals(A, B, C), "accept")
    assert (desk.states(), desk.paid()) == (["rival_claim lapse", "rival_claim ruling"], {C: 100})


def test_a_concession_keeps_what_fits(desk):
    desk.send(A, claim_of(A, "FENNEL", 60))
    desk.send(B, claim_of(B, "SORREL", 60, other="FENNEL"))
    (case,) = desk.cases()
    for role in (C, Role.PUBLISHER_VIEWER, Role.REVIEWER):
        with pytest.raises(NotAllowed):
            desk.do(role, concede, conflict=case)
    desk.do(A, concede, conflict=case)
    assert (desk.states(), desk.statuses()) == (["overclaim concession"], ["AC", "AS"])
    assert desk.paid() == {A: 40, B: 60}


def test_a_case_is_not_reopened_beside_another_with_the_same_dispute(desk):
    first = desk.rivals()
    desk.send(B, withdrawal())
    desk.send(B, claim_of(B, rev=True))
    with pytest.raises(Invalid, match="Another open case"):
        desk.do(Role.REVIEWER, reopen, conflict=first, reason="Again.")
    assert desk.states() == ["rival_claim withdrawal", "rival_claim open"]


def test_a_case_is_reopened_beside_another_if_that_lifts_a_cap(desk, unscoped):
    first = desk.rivals()
    ruling = desk.rule(first, "split")
    desk.send(B, claim_of(B, rev=True, collects={GERMANY: (50, 100, 100)}))
    desk.do(Role.REVIEWER, reopen, conflict=first, reason="Again.")
    ruling.refresh_from_db()
    assert (desk.states()[0], desk.paid()) == ("rival_claim open", {A: 100})
    assert ruling.revoked_at


def test_a_preview_of_different_works_foresees_the_caps_that_it_lifts(desk, world):
    desk.rule(desk.rivals(), "split")
    desk.send(B, claim_of(B, rev=True, collects={GERMANY: (50, 100, 100)}))
    case = desk.cases()[-1]
    with world.acting_as(Role.REVIEWER) as member:
        preview = preview_ruling(conflict=case, decision="different_works", by=member)
    desk.rule(case, "different_works")
    assert list(preview.statuses.values()) == desk.statuses() == ["AS", "AS"]


def test_a_case_that_a_revision_ended_cannot_be_reopened(desk):
    case = desk.rivals()
    desk.send(B, claim_of(B, title="ELSEWHERE", writer="TANSY", rev=True))
    with pytest.raises(Invalid, match="no longer overlap"):
        desk.do(Role.REVIEWER, reopen, conflict=case, reason="Again.")
    assert desk.states() == ["rival_claim revision"]


@pytest.mark.parametrize("by_concession", [True, False])
def test_cases_between_two_accounts_end_together_whoever_came_first(desk, world, by_concession):
    second = {"number": "W2", "title": "SECOND"}
    desk.send(A)
    desk.send(B, claim_of(B), claim_of(B, **second))
    desk.send(A, claim_of(A, **second))
    ours, theirs = world.account(A), world.account(B)
    if by_concession:
        done = desk.do(B, concede_together, account=theirs, other=ours)
    else:
        ruling = {"decision": "uphold", "reason": "Sold."}
        done = desk.do(Role.REVIEWER, rule_together, favoured=ours, other=theirs, **ruling)
    assert (len(done.decided), done.left_open) == (2, [])
    assert [desk.last_event(who, n).status for who in (A, B) for n in ("W1", "W2")] == [
        *("AS", "AS", "RC", "RC")
    ]


def test_ruling_together_needs_two_accounts_and_a_decision(desk, world):
    together = {"favoured": world.account(A), "reason": "Sold."}
    for other, decision, message in ((A, "uphold", "two different"), (B, "concede", "one of")):
        with pytest.raises(Invalid, match=message):
            desk.do(
                Role.REVIEWER,
                rule_together,
                other=world.account(other),
                decision=decision,
                **together,
            )


def days_ago(days):
    return timezone.localdate() - timedelta(days)


@scopes_disabled()
def let_days_pass(days):
    ClaimEvent.objects.update(at=F("at") - timedelta(days))


def transfer(desk, source, target, days=0):
    accounts = {"source": desk.world.account(source), "target": desk.world.account(target)}
    return desk.do(Role.REVIEWER, transfer_claims, as_of=days_ago(days), reason="Sold.", **accounts)


def test_staff_can_ask_who_collected_on_a_date(desk):
    desk.send(A)
    let_days_pass(10)
    desk.send(B)
    let_days_pass(10)
    desk.rule(desk.cases()[0], "accept")
    assert [desk.paid(on=days_ago(n)) for n in (25, 15, 5, 0)] == [{}, {A: 100}, {}, {B: 100}]


def test_a_transfer_takes_effect_as_of_its_date(desk, world):
    desk.send(A, claim_of(A, contact_name="PRIVATE"))
    let_days_pass(30)
    assert transfer(desk, A, C, days=10) == 1
    assert desk.announced() == [(A, "RC")]  # The buyer has no file to be answered under.
    work = desk.claim(A).work
    with world.acting_as(Role.REVIEWER):
        holders = [
            {
                claim.account
                for row in who_collects(work, GERMANY, days_ago(n))
                for claim in row.claims
            }
            for n in (11, 10)
        ]
        assert not desk.claim(C, work.number).version.details
    assert holders == [{world.account(A)}, {world.account(C)}]
    desk.send(A, claim_of(A, rev=True))
    assert (desk.statuses(A), desk.claim(A).status) == (["RC"], "transferred")
    with pytest.raises(Invalid, match="future"):
        transfer(desk, C, A, days=-1)


def test_a_transfer_to_the_rival_ends_the_case(desk):
    desk.rivals()
    transfer(desk, A, B)
    assert (desk.states(), desk.paid()) == (["rival_claim transfer"], {B: 100})


def test_a_transfer_to_one_of_two_rivals_leaves_the_case_open_against_the_other(desk):
    desk.send(A, claim_of(A, collects={GERMANY: (50, 100, 100)}))
    desk.send(B, claim_of(B, collects={FRANCE: (50, 100, 100)}))
    desk.send(C)
    transfer(desk, C, A)
    assert [(each.state, each.where) for each in desk.cases()] == [("open", "France")]
    assert (desk.paid(GERMANY), desk.paid(FRANCE)) == ({A: 100}, {})


def test_a_later_rival_meets_a_claim_that_has_changed_hands(desk):
    desk.send(A)
    transfer(desk, A, C)
    desk.send(B)
    assert desk.states() == ["rival_claim open"]


def test_a_transferred_claim_takes_no_work_number_that_the_buyer_uses(desk):
    desk.send(A)
    work = desk.claim(A).work
    taken = [work.number, f"{work.number}-2"]
    desk.send(B, *(claim_of(B, "TANSY", number=each, title=f"CUE {each}") for each in taken))
    transfer(desk, A, B)
    assert [desk.claim(B, each).work == work for each in (*taken, f"{work.number}-3")] == [
        False,
        False,
        True,
    ]


@pytest.mark.parametrize("seller", [A, B])
def test_the_buyer_takes_the_sellers_place_in_a_case(desk, seller):
    case = desk.rivals()
    transfer(desk, seller, C)
    assert desk.states() == ["rival_claim open"]
    desk.rule(case, "uphold")
    assert desk.paid() == {A: 100}


@pytest.mark.parametrize("seller", [A, B])
def test_a_ruling_follows_a_claim_that_changes_hands_and_can_still_be_revoked(desk, seller):
    case = desk.rivals()
    desk.rule(case, "uphold")
    transfer(desk, seller, C)
    assert (desk.states(), desk.paid()) == (["rival_claim ruling"], {A: 100})
    desk.do(Role.REVIEWER, reopen, conflict=case, reason="New papers.")
    assert (desk.states(), desk.paid()) == (["rival_claim open"], {})
