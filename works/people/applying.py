"""A publisher's side of its accounts."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.people.members import as_it_stands, require_admin
from works.people.typed import ipi_name_number_from, name_from, sender_code_from
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Account, Membership, Publisher, Sender, Society


def _require_publishers_admin(by: Membership, to: str) -> None:
    if by.tenant.is_society:
        raise NotAllowed(_("Only a publisher can %(to)s.") % {"to": to})
    require_admin(as_it_stands(by), to)


@transaction.atomic
def apply_to(
    *, society: Society, sender_code: str = "", message: str = "", by: Membership
) -> Account:
    """What it types is only a request, and is not compared with anything, so it learns nothing."""
    _require_publishers_admin(by, _("apply to a society"))
    asked = {"asked_code": sender_code and sender_code_from(sender_code), "application": message}
    account, is_new = Account.objects.get_or_create(
        society=society, publisher_id=by.tenant_id, defaults=asked
    )
    refused = Account.objects.filter(pk=account.pk, standing=Account.Standing.REFUSED)
    if not is_new and not refused.update(
        standing=Account.Standing.PENDING, answer="", applied_at=timezone.now(), **asked
    ):
        raise AlreadyDecided(_("You have applied to %(society)s already.") % {"society": society})
    Account.objects.filter(pk=account.pk).update(is_untold=True)
    for tenant in (society, by.tenant):
        after = {"society": society.name, **asked}
        log_change(account, action="applied for", tenant=tenant, by=by.user, after=after)
    return account


@transaction.atomic
def correct_details(*, name: str, ipi_name_number: str, by: Membership) -> None:
    """Once a society is weighing them or has approved them, only to a sender that one has listed."""
    _require_publishers_admin(by, _("correct its details"))
    publisher = Publisher.objects.get(pk=by.tenant_id)
    before = {"name": publisher.name, "ipi_name_number": publisher.ipi_name_number}
    publisher.name = name_from(name, "publisher")
    publisher.ipi_name_number = ipi_name_number_from(ipi_name_number)
    listed = Sender.objects.filter(name=publisher.name, ipi_name_number=publisher.ipi_name_number)
    if Account.objects.exclude(standing=Account.Standing.REFUSED).exists() and not listed.exists():
        raise Invalid(
            publisher=_(
                "A society has your details now, so they can be changed only to a name and number "
                "that one has listed for you. Ask it to list the new ones."
            )
        )
    publisher.save(update_fields=before)
    after = {name: getattr(publisher, name) for name in before}
    log_change(
        publisher, action="changed", tenant=publisher, by=by.user, before=before, after=after
    )
