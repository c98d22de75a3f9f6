from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection, transaction
from django.utils import timezone

from tests.conflicts.desk import FRANCE, GERMANY, A, B, C, claim_of, withdrawal
from tests.pure.domain.claims import publishing
from tests.world import OTHER_SOCIETY, Role
from works.conflicts.models import Conflict
from works.domain.shares import Right
from works.domain.territories import countries_of
from works.registration.policy import set_policy
from works.registration.services import Statement, register_works, withdraw_claim
from works.registry.models import Duplicate, MatchKey, Work
from works.tenants.errors import AlreadyDecided, NotAllowed
from works.tenants.locks import lock_registry


def test_co_writers_publishers_share_a_work_in_peace(desk):
    desk.send(A, claim_of(A, "FENNEL", 50))
    desk.send(B, claim_of(B, "SORREL", 50, other="FENNEL"))
    assert (desk.works(), desk.cases(), desk.announced()) == (1, [], [])


def test_an_overclaim_is_held_until_a_revision_removes_it(desk):
    desk.send(A, claim_of(A, "FENNEL", 60))
    desk.send(B, claim_of(B, "SORREL", 60, other="FENNEL"))
    (case,) = desk.cases()
    assert (case.kind, case.size, case.where, len(case.rights)) == ("overclaim", 2000, "World", 3)
    assert (desk.statuses(), desk.announced()) == (["CO", "CO"], [(A, "CO")])
    assert desk.last_event(B).rival_version_id == desk.claim(A).version_id
    assert desk.last_event(A).rival_version_id == desk.claim(B).version_id

    desk.send(B, claim_of(B, "SORREL", 50, other="FENNEL", rev=True))
    assert ([each.size for each in desk.cases()], desk.announced()) == ([1000], [])

    desk.send(B, claim_of(B, "SORREL", 40, other="FENNEL", rev=True))
    assert (desk.statuses(), desk.announced()) == (["AS", "AS"], [(A, "AS")])
    assert desk.states() == ["overclaim revision"]


def test_a_revision_by_the_earlier_side_stays_in_the_case(desk):
    desk.rivals()
    desk.send(A, claim_of(A, collects={GERMANY: (50, 100, 100)}, rev=True))
    assert [each.where for each in desk.cases()] == ["Germany"]
    assert desk.paid(FRANCE) == {B: 100}


def test_a_revision_with_no_collection_ends_the_case(desk):
    desk.rivals()
    desk.send(B, withdrawal())
    assert desk.announced() == [(A, "CO"), (A, "AS")]
    assert (desk.states(), desk.paid()) == (["rival_claim withdrawal"], {A: 100})


def test_a_withdrawal_outside_a_file_is_announced_to_both(desk):
    desk.rivals()
    desk.announced()
    for role in (B, Role.PUBLISHER_VIEWER, Role.REVIEWER):
        with pytest.raises(NotAllowed):
            desk.do(role, withdraw_claim, claim=desk.claim(A))
    desk.do(A, withdraw_claim, claim=desk.claim(A))
    assert (desk.announced(), desk.paid()) == ([(B, "AS"), (A, "AS")], {B: 100})
    with pytest.raises(AlreadyDecided):
        desk.do(A, withdraw_claim, claim=desk.claim(A))


def test_only_the_society_and_the_sides_see_a_case(desk, world):
    desk.send(C, claim_of(C, "SORREL", 50, other="FENNEL"))
    desk.send(A, claim_of(A, "FENNEL", 50))
    desk.send(B, claim_of(B, "FENNEL", 50))
    assert (desk.statuses(A, B, C), desk.announced()) == (["CO", "CO", "AS"], [(A, "CO")])
    for role, count in {A: 1, B: 1, Role.SOCIETY_VIEWER: 1, C: 0, Role.OTHER_SOCIETY: 0}.items():
        with world.acting_as(role):
            assert Conflict.objects.count() == count


def test_each_newcomer_opens_one_case(desk):
    desk.rivals(A, B, C)
    assert desk.states() == ["rival_claim open"] * 2
    assert desk.announced() == [(A, "CO"), (A, "CO"), (B, "CO")]
    assert desk.last_event(C).rival_version_id == desk.claim(A).version_id


def test_societies_do_not_compare_each_others_claims(desk):
    desk.send(A)
    desk.send(B, to=OTHER_SOCIETY)
    assert desk.cases() == []


def test_a_file_that_is_only_checked_leaves_no_trace(desk, unscoped):
    desk.send(A)
    keys = MatchKey.objects.count()
    desk.send(B, claim_of(B), claim_of(B, number="W2", title="PAPER LANTERN"), check_only=True)
    assert (desk.cases(), desk.announced(), desk.statuses(A)) == ([], [], ["AS"])
    assert (MatchKey.objects.count(), Duplicate.objects.count()) == (keys, 0)


def test_a_case_can_open_and_close_within_one_batch(desk, world, unscoped):
    desk.send(A)
    account, stated = world.account(B), [publishing("B", "FENNEL"), publishing("B", "FENNEL")]
    stated[1].publishers[0].territories = stated[1].writers[0].territories = []
    done = register_works(
        society=lock_registry(account.society_id),
        account=account,
        statements=[Statement(each, "Test") for each in stated],
        by_id=None,
        at=timezone.now(),
    )
    assert [(each.status, each.rival_version_id) for each in done] == [
        ("CO", desk.claim(A).version_id),
        ("AS", None),
    ]
    assert desk.states() == ["rival_claim withdrawal"]


def test_the_rights_and_countries_compared_apply_at_once(desk):
    def compare(country, role=Role.SOCIETY_ADMIN):
        days = {"deadline_days": 10, "reminder_days": 2}
        desk.do(role, set_policy, rights=[Right.MR], countries=countries_of(country), **days)

    compare(FRANCE)
    desk.send(A)
    desk.send(B, claim_of(B, collects={GERMANY: (50, 100, 100)}))
    assert desk.cases() == []
    compare(GERMANY)
    (case,) = desk.cases()
    assert (case.rights, (case.deadline - case.opened_at).days) == ((Right.MR,), 10)
    compare(FRANCE)
    assert (desk.states(), desk.statuses()) == (["rival_claim lapse"], ["AS", "AS"])
    with pytest.raises(NotAllowed):
        compare(GERMANY, Role.REVIEWER)


@pytest.mark.django_db(transaction=True)
def test_rivals_at_the_same_moment_give_one_work_and_one_case(world, unscoped):
    start = Barrier(2)

    def register(account):
        statements = [Statement(publishing(f"P{account.pk}", "FENNEL"), "Test")]
        start.wait()
        try:
            with transaction.atomic():
                society, at = lock_registry(account.society_id), timezone.now()
                return register_works(
                    society=society, account=account, statements=statements, by_id=None, at=at
                )[0].status
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        statuses = sorted(pool.map(register, [world.account(A), world.account(B)]))
    assert (statuses, Work.objects.count(), Conflict.objects.count()) == (["AS", "CO"], 1, 1)
