from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.parties import loading, tasks
from ingest.parties.leases import MOST_ATTEMPTS, Lease
from ingest.parties.recovery import load_until_idle, sweep
from tests.parties.lists import a_list, load, receive, writer
from tests.world import Role
from works.audit.models import AuditEntry
from works.parties.models import ListedParty, PartyList
from works.parties.selectors import list_in_use, parties_of
from works.tenants.errors import NotAllowed

OLD, NEW = [writer("OLD")], [writer(f"NEW {n}") for n in range(5)]
OLD_NAMES, NEW_NAMES = ([each.last_name for each in parties] for parties in (OLD, NEW))
LATER = timedelta(hours=1)


@pytest.fixture(autouse=True)
def old(world, settings, unscoped):
    settings.PARTY_LIST_BATCH = 2
    return load(world, a_list(*OLD))


def names_in_use(old):
    return sorted(parties_of(list_in_use(old.society_id)).values_list("last_name", flat=True))


def step(party_list):
    tasks.advance.run(id=party_list.pk)
    party_list.refresh_from_db()


def let_leases_run_out():
    PartyList.objects.exclude(taken_until=None).update(taken_until=timezone.now())


def test_the_old_list_stays_until_the_new_one_is_whole(world, old):
    new, progress = receive(world, a_list(*NEW)), []
    while new.state == "loading":
        assert names_in_use(old) == OLD_NAMES
        step(new)
        progress.append(new.progress)
    assert (names_in_use(old), new.row_count) == (NEW_NAMES, 5)
    assert (len(progress), progress[-1]) == (5, 1)
    assert progress == sorted(set(progress))


def test_a_replaced_list_is_cleared_away_in_batches(world, old):
    big = load(world, a_list(*NEW))
    new = receive(world, a_list(*OLD))
    while new.due_at:
        step(new)
    assert (sweep(at=timezone.now()), sweep(at=timezone.now() + LATER)) == ([], [big.pk])
    left = []
    while not left or big.due_at:
        step(big)
        left.append(big.parties.count())
    assert (left, big.state, names_in_use(old)) == ([3, 1, 0, 0], "replaced", OLD_NAMES)
    files = default_storage.listdir(f"party-lists/{old.society_id}")[1]
    assert set(files) == {big.sha256, new.sha256}


def test_a_worker_that_outlives_its_lease_changes_nothing(world, old):
    new = receive(world, a_list(*NEW))
    stale = []
    while new.due_at:
        stale.append(PartyList.objects.get(pk=new.pk))
        step(new)
        loading._read(stale[0], Lease(stale[0]))
        for each in stale[1:] if new.state == "loading" else ():
            loading._store_some(each)
    loading._put_in_use(stale[-2])
    assert names_in_use(old) == NEW_NAMES
    assert AuditEntry.objects.filter(action="party list put in use").count() == 2
    assert not default_storage.exists(new.checked_path)


def test_the_sweeper_takes_up_what_a_dead_worker_had(world, old):
    new = receive(world, a_list(*NEW))
    while new.state == "loading":
        assert Lease(new).take()  # And then it dies.
        before = new.progress
        step(new)
        assert (new.progress, sweep(at=timezone.now())) == (before, [])
        assert sweep(at=timezone.now() + LATER) == [new.pk]
        let_leases_run_out()
        step(new)
    assert names_in_use(old) == NEW_NAMES


def test_a_load_that_always_fails_is_given_up_and_cleared_away(world, old):
    new = receive(world, a_list(*NEW))
    step(new)
    step(new)
    default_storage.delete(new.checked_path)
    for _ in range(MOST_ATTEMPTS + 1):
        let_leases_run_out()
        step(new)
    load_until_idle()
    assert (new.state, names_in_use(old), ListedParty.objects.count()) == ("failed", OLD_NAMES, 1)


@pytest.mark.parametrize("later_ends_first", [True, False])
def test_of_two_loads_at_once_the_later_stays(world, old, later_ends_first):
    earlier, later = receive(world, a_list(writer("EARLIER"))), receive(world, a_list(*NEW))
    step(earlier)
    step(earlier)
    while later_ends_first and later.state == "loading":
        step(later)
    load_until_idle()
    earlier.refresh_from_db()
    assert (names_in_use(old), earlier.state, earlier.parties.count()) == (NEW_NAMES, "replaced", 0)


def test_another_societys_list_is_left_alone(world, old):
    load(world, a_list(*NEW), by=Role.OTHER_SOCIETY)
    assert names_in_use(old) == OLD_NAMES


def test_a_faulty_list_is_refused_with_its_first_200_problems(world, old):
    refused = load(world, a_list(*NEW, *[writer("BAD", number="12\0")] * 203))
    assert (refused.state, refused.problem_count, len(refused.problems)) == ("refused", 203, 200)
    first = refused.problems[0]
    assert (first["row"], first["column"], first["value"]) == (7, "ipi_name_number", "12\ufffd")
    assert (names_in_use(old), refused.parties.count()) == (OLD_NAMES, 0)


def test_a_repeated_row_counts_once_and_a_number_cannot_be_two_parties(world, old):
    assert load(world, a_list(*NEW, *NEW)).row_count == 5
    (problem,) = load(world, a_list(*NEW, NEW[1]._replace(last_name="OTHER"))).problems
    assert (problem["row"], problem["fix"]) == (7, "Keep either this row or row 3.")


@pytest.mark.parametrize(("parties", "said"), [([], "no parties"), (NEW, "limit of 4")])
def test_too_few_or_too_many_rows_are_refused(world, settings, parties, said):
    settings.PARTY_LIST_ROWS = 4
    (problem,) = load(world, a_list(*parties)).problems
    assert said in problem["problem"]


@pytest.mark.parametrize("role", [Role.REVIEWER, Role.PUBLISHER_ADMIN])
def test_only_a_societys_admin_loads(world, role):
    with pytest.raises(NotAllowed):
        receive(world, a_list(*NEW), by=role)


def test_the_audit_log_says_who_replaced_what(world):
    load(world, a_list(*NEW), name="new.csv")
    sent, used = AuditEntry.objects.filter(subject="new.csv").order_by("pk")
    assert (sent.action, used.by.email) == ("party list sent", Role.SOCIETY_ADMIN.email)
    assert (used.before["parties"], used.after["parties"]) == (1, 5)
