"""What there is to be told, who may be told it, and how it is mailed unless a member chooses."""

from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from works.tenants.models import Membership, Tenant


class Mailing(models.TextChoices):
    AT_ONCE = "at_once", _("At once")
    DAILY = "daily", _("Daily")
    NEVER = "never", _("Never")


class Kind(NamedTuple):
    label: StrOrPromise
    tone: str
    publisher: Mailing | None  # The default. None: such a tenant is never told it.
    society: Mailing | None
    is_for_admins: bool = False
    is_mailed: bool = True

    def default_for(self, tenant: Tenant) -> Mailing | None:
        return self.society if tenant.is_society else self.publisher


_NOW, _DAILY, _NEVER = Mailing.AT_ONCE, Mailing.DAILY, Mailing.NEVER
KINDS = {
    "file.received": Kind(_("File received"), "quiet", None, _DAILY),
    "file.answered": Kind(_("File answered"), "good", _NOW, None),
    "file.answered_later": Kind(_("Later acknowledgement"), "busy", _NOW, None),
    "file.failed": Kind(_("File not processed"), "bad", _NOW, _NOW),
    "iswc.answered": Kind(_("ISWC answer"), "good", _NOW, None),
    "conflict.opened": Kind(_("Conflict opened"), "warn", _NOW, _DAILY),
    "conflict.changed": Kind(_("Conflict changed"), "quiet", _DAILY, _NEVER),
    "conflict.message": Kind(_("Message or evidence"), "busy", _NOW, _DAILY),
    "conflict.deadline_near": Kind(_("Deadline near"), "warn", _NOW, None),
    "conflict.deadline_missed": Kind(_("Deadline missed"), "bad", _NOW, _DAILY),
    "conflict.decided": Kind(_("Ruling or concession"), "busy", _NOW, _NEVER),
    "conflict.closed": Kind(_("Conflict closed"), "quiet", _DAILY, _NEVER),
    "review.decided": Kind(_("Review decision"), "busy", _NOW, None),
    "review.asked": Kind(_("Question from staff"), "warn", _NOW, None),
    "review.replied": Kind(_("Publisher's reply"), "busy", None, _NOW),
    "agreement.decided": Kind(_("Agreement decided"), "busy", _NOW, None),
    "account.applied": Kind(_("Application"), "warn", None, _NOW),
    # The decision itself mails the publisher's admins.
    "account.decided": Kind(_("Account decided"), "busy", _NEVER, None, is_mailed=False),
    "iswc.block_low": Kind(_("ISWC block low"), "warn", None, _NOW),
    "delivery.failed": Kind(_("Delivery failed"), "bad", _NOW, _NOW, is_for_admins=True),
}
TEST = "webhook.test"  # It goes to one webhook, and to no member.


def kinds_of(tenant: Tenant) -> dict[str, Kind]:
    return {name: kind for name, kind in KINDS.items() if kind.default_for(tenant)}


def kinds_for(member: Membership) -> dict[str, Kind]:
    """By today's role."""
    kinds = kinds_of(member.tenant).items()
    return {name: kind for name, kind in kinds if member.is_admin or not kind.is_for_admins}


def mailings_for(member: Membership, chosen: dict[str, str]) -> dict[str, Mailing]:
    """For each kind that can be mailed. A viewer gets only the mail that it asks for."""
    is_viewer = member.role == Membership.Role.VIEWER
    return {
        name: Mailing(
            chosen.get(name) or (not is_viewer and kind.default_for(member.tenant)) or _NEVER
        )
        for name, kind in kinds_for(member).items()
        if kind.is_mailed
    }
