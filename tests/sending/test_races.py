from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection
from django.utils import timezone

from tests.catalogue.works import a_typed_work, add_works
from tests.sending.steps import OUTSIDE, add, check, send
from tests.world import World
from works.tenants.errors import AlreadyDecided


def test_sends_at_the_same_moment_get_names_of_their_own_and_none_goes_twice(
    transactional_db, settings, tmp_path
):
    settings.MEDIA_ROOT = tmp_path
    world = World()
    add(world)
    works = add_works(world, a_typed_work("One"), a_typed_work("Two"))
    one, two = (check(world, OUTSIDE, works=[each]) for each in works)
    start, now = Barrier(3), timezone.now()

    def attempt(dispatch):
        start.wait()
        try:
            return send(world, dispatch, at=now, run=False)
        except AlreadyDecided:
            return []
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        named = [export for each in pool.map(attempt, [one, two, two]) for export in each]

    assert sorted(each.sequence for each in named) == [1, 2]
    assert len({each.creation_time for each in named}) == 2
