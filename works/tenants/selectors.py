from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.prepared import Prepared
from works.tenants.models import Account, Membership, User


@Prepared
def _memberships(user: Expression) -> QuerySet[Membership]:
    with scopes_disabled():  # One user may belong to several tenants.
        return Membership.objects.filter(user=user).select_related("tenant", "user").order_by("pk")


def memberships_of(user: User) -> list[Membership]:
    return _memberships(user.pk)


def accounts() -> list[Account]:
    return list(Account.objects.select_related("society", "publisher").order_by("society__name"))
