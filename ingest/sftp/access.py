"""Who may be in an account's folders."""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from ingest.sftp.models import Area, SshKey
from works.db.prepared import Prepared
from works.tenants.acting import may_act
from works.tenants.models import Account, Membership


class Pass(NamedTuple):
    """What a connection signed in with. It is checked again at every request."""

    key_id: int
    account_id: int


class Visitor(NamedTuple):
    member: Membership
    account: Account

    @property
    def areas(self) -> list[Area]:
        return list(Area) if self.account.may_request_iswcs else [Area.CWR]


def user_name(account: Account) -> str:
    """As in the account's file names: sender, then society."""
    return f"{account.sender_code}_{account.society.code}"


@scopes_disabled()  # The name and the key are what say which tenant is asking.
def find_pass(name: str, fingerprint: str) -> Pass | None:
    if not (name.isascii() and name.isprintable()):
        return None
    sender, _, society = name.upper().rpartition("_")
    account = Account.objects.filter(sender_code=sender, society__code=society).first()
    if not (sender and account):
        return None
    keys = SshKey.objects.filter(fingerprint=fingerprint, membership__tenant=account.publisher_id)
    found = (key := keys.first()) and Pass(key.pk, account.pk)
    return found if found and visitor_with(found) else None


@Prepared
def _key(pk: Expression) -> QuerySet[SshKey]:
    with scopes_disabled():
        return SshKey.objects.select_related("membership__tenant", "membership__user").filter(pk=pk)


@Prepared
def _account(pk: Expression) -> QuerySet[Account]:
    with scopes_disabled():
        return Account.objects.select_related("society").filter(pk=pk)


def visitor_with(held: Pass) -> Visitor | None:
    """None once the key or its member is removed, or the account is suspended."""
    key, account = _key.first(held.key_id), _account.first(held.account_id)
    if key and account and account.standing == Account.Standing.APPROVED:
        return Visitor(key.membership, account) if may_act(key.membership) else None
    return None


@scopes_disabled()
def note_sign_in(held: Pass, at: datetime) -> None:
    SshKey.objects.filter(pk=held.key_id).update(last_used_at=at)
