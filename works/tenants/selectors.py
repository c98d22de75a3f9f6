from collections.abc import Iterable

from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.prepared import Prepared
from works.tenants.models import Account, Membership, Tenant, User


@Prepared
def _memberships(user: Expression) -> QuerySet[Membership]:
    with scopes_disabled():  # One user may belong to several tenants.
        return Membership.objects.filter(user=user).select_related("tenant", "user").order_by("pk")


def memberships_of(user: User) -> list[Membership]:
    return _memberships(user.pk)


def accounts() -> list[Account]:
    return list(Account.objects.select_related("society", "publisher").order_by("society__name"))


def hosted_names() -> dict[str, str]:
    """The name that each society of those accounts chose, by its code."""
    return {each.society.code: each.society.name for each in accounts()}


def usual_sender_code(publisher: Tenant, its_accounts: Iterable[Account]) -> str:
    """To suggest where no society has given one. The handle of one that signed up is too long."""
    given = (each.sender_code for each in its_accounts if each.sender_code)
    return publisher.code if len(publisher.code) <= 4 else next(given, "")
