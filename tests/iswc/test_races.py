"""No ISWC is issued twice, whatever runs at once or runs again."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from ingest.formats.iswc.requests import to_request
from ingest.pipeline import agency, registering
from tests.builders.iswc import a_submission, as_json
from tests.iswc.agency import FIRST, nth, open_agency, send, told
from tests.world import OTHER_SOCIETY, Role
from works.iswc.block import Block
from works.iswc.models import Allocation
from works.registration.agency.desk import Desk
from works.registration.agency.services import answer_requests
from works.tenants.locks import lock_registry
from works.tenants.models import Society

pytestmark = pytest.mark.usefixtures("unscoped")


def at_once(world, step):
    """Two publishers each ask about a work of their own, and about one that they share."""
    start = Barrier(2)

    def run(account):
        titles = (f"SONG {account.pk}", "SHARED")
        requests = [to_request(a_submission(each, each), allocates=True) for each in titles]
        start.wait()
        try:
            return [each.iswc for each in step(account, requests)]
        except IntegrityError:
            return "refused"
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(run, [world.account(), world.account(Role.OTHER_PUBLISHER)]))


@pytest.mark.django_db(transaction=True)
def test_requests_at_the_same_moment_take_turns_and_without_the_lock_would_not(world, monkeypatch):
    open_agency(world)

    def answer(society, account, requests):
        return answer_requests(
            society=society, account=account, requests=requests, at=timezone.now()
        )

    @transaction.atomic
    def locked(account, requests):
        return answer(lock_registry(account.society_id), account, requests)

    assert sorted(at_once(world, locked)) == [[nth(1), nth(2)], [nth(3), nth(2)]]

    both_have_chosen, save, chosen = Barrier(2), Block.save, []

    def save_late(block, at):
        chosen.append(block._taken)
        both_have_chosen.wait(20)
        save(block, at)

    def unlocked(account, requests):
        requests[0].work.title = requests[0].work.submitter_work_number = f"NEXT {account.pk}"
        return answer(Society.objects.get(pk=account.society_id), account, requests)

    monkeypatch.setattr(Block, "save", save_late)
    answers = at_once(world, unlocked)
    assert chosen == [[nth(4)], [nth(4)]]
    assert sorted(answers, key=str) == [[nth(4), nth(2)], "refused"]  # By the table's key.


def test_a_chunk_that_runs_again_and_a_block_given_twice_issue_nothing_again(world):
    open_agency(world)
    sent = send(world, a_submission())
    chunk = sent.chunks.get()
    registering._register(chunk, agency.read_requests(chunk))
    Society.objects.filter(code=OTHER_SOCIETY).update(first_iswc=FIRST, last_iswc=FIRST + 9)
    elsewhere = world.send(as_json(a_submission()), to=OTHER_SOCIETY)
    assert (told(sent), told(elsewhere), Allocation.objects.count()) == ([nth(1)], [nth(2)], 2)


def test_a_fault_of_ours_stops_one_request_and_uses_up_nothing(world, monkeypatch):
    open_agency(world)
    describe = Desk.describe

    def faulty(desk, sought, *rest):
        assert sought.work.title != "CURSED"
        describe(desk, sought, *rest)

    monkeypatch.setattr(Desk, "describe", faulty)
    asked = [a_submission(each, each) for each in ("FIRST", "CURSED", "THIRD")]
    assert told(send(world, *asked)) == [nth(1), 912, nth(2)]
