import pytest
from django.forms import model_to_dict
from django_scopes import ScopeError, scopes_disabled

from tests.world import SOCIETY, Role
from works.db.prepared import Prepared
from works.tenants.models import Account, Membership


def accounts(society, publisher):
    with scopes_disabled():
        rows = Account.objects.select_related("society", "publisher")
    return rows.filter(publisher__code=publisher, standing="approved", society__code=society)


def test_a_prepared_query_gives_what_django_gives(world, django_assert_num_queries):
    def seen(rows):
        return [[model_to_dict(x) for x in (row, row.society, row.publisher)] for row in rows]

    prepared = Prepared(accounts)
    for publisher, count in (("BRS", 1), ("NET", 1), ("%s' OR ''='", 0)):
        with django_assert_num_queries(1):
            found = seen(prepared(SOCIETY, publisher))
        assert len(found) == count
        assert found == seen(accounts(SOCIETY, publisher))


def test_a_prepared_query_never_keeps_the_scope_of_its_first_caller(world):
    with world.acting_as(Role.EDITOR), pytest.raises(ScopeError):
        Prepared(lambda: Membership.objects.all())()


def test_narrowing_a_tenants_rows_leaves_the_next_query_whole(world):
    for role, code in ((Role.EDITOR, "BRS"), (Role.OTHER_PUBLISHER, "NET")):
        with world.acting_as(role):
            assert Account.objects.get(society__code=SOCIETY).publisher.code == code
            assert [each.publisher.code for each in Account.objects.all()] == [code, code]
