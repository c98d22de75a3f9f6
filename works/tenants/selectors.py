from django_scopes import scopes_disabled

from works.tenants.models import Account, Membership, User


def memberships_of(user: User) -> list[Membership]:
    with scopes_disabled():  # One user may belong to several tenants.
        return list(
            Membership.objects.filter(user=user).select_related("tenant", "user").order_by("pk")
        )


def accounts() -> list[Account]:
    return list(Account.objects.select_related("society", "publisher").order_by("society__name"))
