"""A society's side of its accounts. Only here does a publisher gain a sender code or a sender."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.domain.names import normalised
from works.people.letters import send_letter, write_letter
from works.people.members import admins_of, as_it_stands
from works.people.models import Letter
from works.people.typed import ipi_name_number_from, name_from, sender_code_from
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Account, Membership, Sender

Standing = Account.Standing
_SETTINGS = ("sender_code", "is_test", "may_request_iswcs")


@dataclass(frozen=True)
class Terms:
    sender_code: str
    senders: Mapping[str, str]  # Names, by IPI name number.
    is_test: bool = False
    may_request_iswcs: bool = False
    shares_numbers: bool = False  # Staff know that another account sends for one of them too.


def approve_account(*, account: Account, terms: Terms, by: Membership) -> None:
    """Also lifts a suspension, or overturns a refusal."""
    with transaction.atomic():
        before = _take(account, by, (Standing.PENDING, Standing.REFUSED, Standing.SUSPENDED))
        _set_terms(account, terms)
        account.standing, account.answer = Standing.APPROVED, ""
        letters = _save(account, "approved", before, by)
    _send(letters)


def change_terms(*, account: Account, terms: Terms, by: Membership) -> None:
    with transaction.atomic():
        before = _take(account, by, (Standing.APPROVED, Standing.SUSPENDED))
        _set_terms(account, terms)
        if _described(account) == before:
            return
        letters = _save(account, "changed", before, by)
    _send(letters)


def refuse_account(*, account: Account, reason: str, by: Membership) -> None:
    _close(account, Standing.PENDING, Standing.REFUSED, reason, by)


def suspend_account(*, account: Account, reason: str, by: Membership) -> None:
    """Its claims stand, and it can still answer in its cases. Its new files are rejected."""
    _close(account, Standing.APPROVED, Standing.SUSPENDED, reason, by)


def _close(account: Account, was: str, becomes: str, reason: str, by: Membership) -> None:
    with transaction.atomic():
        before = _take(account, by, (was,))
        if not reason.strip():
            raise Invalid(reason=_("Give a reason. The publisher will read it."))
        account.standing, account.answer = becomes, reason.strip()
        letters = _save(account, str(becomes), before, by, reason=account.answer)
    _send(letters)


def _take(account: Account, by: Membership, standings: Collection[str]) -> dict[str, Any]:
    """A society's decisions take turns, so two cannot give out the same code or number."""
    if not as_it_stands(by).may_decide or account.society_id != by.tenant_id:
        raise NotAllowed(_("Only the society's admins and reviewers decide on its accounts."))
    account.refresh_from_db()
    if account.standing not in standings:
        now = account.get_standing_display().lower()
        raise AlreadyDecided(
            _("The account of %(account)s is %(now)s now, so nothing was changed.")
            % {"account": account, "now": now}
        )
    return _described(account)


def senders_of(account: Account) -> dict[str, str]:
    return dict(account.senders.order_by("pk").values_list("ipi_name_number", "name"))


def _described(account: Account) -> dict[str, Any]:
    senders = sorted(f"{name} ({number})" for number, name in senders_of(account).items())
    return {name: getattr(account, name) for name in _SETTINGS} | {"senders": senders}


def _others(account: Account) -> QuerySet[Account]:
    at_the_society = Account.objects.filter(society=account.society_id).exclude(pk=account.pk)
    return at_the_society.select_related("publisher")


def _set_terms(account: Account, terms: Terms) -> None:
    code = sender_code_from(terms.sender_code)
    if holder := _others(account).filter(sender_code=code).first():
        raise Invalid(
            sender_code=_("%(holder)s has the code %(code)s. Choose another.")
            % {"holder": holder, "code": code}
        )
    senders = {
        ipi_name_number_from(number, "senders"): name_from(name, "senders")
        for number, name in terms.senders.items()
    }
    if not senders:
        raise Invalid(senders=_("Give at least one sender, or every file would be rejected."))
    added = senders.keys() - senders_of(account).keys()
    shared = Sender.objects.filter(account__in=_others(account), ipi_name_number__in=added)
    if not terms.shares_numbers and shared.exists():
        raise Invalid(
            shares_numbers=[
                _(
                    "%(account)s already sends for %(ipi_name_number)s. "
                    "Take the number out, or tick this if both may."
                )
                % {"account": each.account, "ipi_name_number": each.ipi_name_number}
                for each in shared.select_related("account__publisher")
            ]
        )
    account.senders.exclude(ipi_name_number__in=senders).delete()
    for number, name in senders.items():
        Sender.objects.update_or_create(
            account=account, ipi_name_number=number, defaults={"name": name}
        )
    account.sender_code, account.is_test = code, terms.is_test
    account.may_request_iswcs = terms.may_request_iswcs


def _save(
    account: Account, action: str, before: dict[str, Any], by: Membership, reason: str = ""
) -> list[Letter]:
    account.is_untold = True
    account.save(update_fields=["standing", "answer", "is_untold", *_SETTINGS])
    after = _described(account)
    log = partial(log_change, account, action=action, before=before, reason=reason)
    log(tenant=by.tenant, by=by.user, after=after)
    # A publisher is told which society decided, and not which of its staff.
    log(tenant=account.publisher, by=None, after={"society": by.tenant.name} | after)
    said: dict[str, Any] = {"about": account.pk, "account": account, "senders": senders_of(account)}
    return [
        write_letter("account_decided", each.user.email, membership=each, **said)
        for each in admins_of(account.publisher_id)
    ]


def _send(letters: list[Letter]) -> None:
    """Staff wait for a dead mail server once. The schedule sends the rest."""
    for each in letters:
        if not send_letter(each):
            break


def lookalikes(account: Account) -> Iterator[tuple[Account, str]]:
    """The society's other accounts that have, or ask for, what this one typed."""
    publisher, code = account.publisher, account.asked_code
    number, others = publisher.ipi_name_number, _others(account)
    name = normalised(publisher.name)
    names = others.values_list("pk", "publisher__name")
    likenesses = {
        _("already sends for %(number)s") % {"number": number}: Q(senders__ipi_name_number=number),
        _("also says that its IPI name number is %(number)s") % {"number": number}: Q(
            publisher__ipi_name_number=number
        )
        & ~Q(senders__ipi_name_number=number),
        _("has the same name"): Q(pk__in=[pk for pk, other in names if normalised(other) == name]),
    }
    if code:
        likenesses[_("has the sender code %(code)s") % {"code": code}] = Q(sender_code=code)
        likenesses[_("also asks for the code %(code)s") % {"code": code}] = Q(
            asked_code=code, sender_code=""
        )
    for likeness, like in likenesses.items():
        yield from ((other, likeness) for other in others.filter(like).order_by("pk")[:5])
