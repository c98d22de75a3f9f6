from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

from django.db import connection
from django_scopes import scope

from tests.world import OTHER_SOCIETY, Role, World
from works.iswc import block, configuring
from works.people import hosting
from works.tenants.errors import Invalid
from works.tenants.models import Society


def test_staff_and_an_operator_cannot_give_two_societies_the_same_numbers_at_once(
    transactional_db, monkeypatch
):
    admin, other = World().member(Role.SOCIETY_ADMIN), Society.objects.get(code=OTHER_SOCIETY)
    operator, both_have_looked = hosting.make_operator(email="op@example.com"), Barrier(2)

    def look_and_wait(*ends, besides):
        found = block.society_holding(*ends, besides=besides)
        with suppress(BrokenBarrierError):
            both_have_looked.wait(0.3)
        return found

    def attempt(change):
        with suppress(Invalid), scope(tenant=admin.tenant):
            change()
        connection.close()

    for module in (configuring, hosting):
        monkeypatch.setattr(module, "society_holding", look_and_wait)
    changes = [
        lambda: configuring.configure(by=admin, first_iswc=5, last_iswc=9),
        lambda: hosting.set_iswc_block(society=other, block=(9, 20), by=operator),
    ]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(attempt, changes))
    assert Society.objects.filter(first_iswc__lte=9, last_iswc__gte=9).count() == 1
