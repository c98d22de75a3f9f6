"""A publisher's application to a society, and each decision on its account."""

from datetime import datetime

from django.urls import reverse
from django.utils.translation import gettext as _

from ingest.delivery.notifying import notify
from ingest.delivery.sources.decisions import codes_of
from ingest.delivery.sources.untold import telling, untold
from works.tenants.models import Account


def tell_of_accounts(at: datetime) -> None:
    if not untold(Account.objects.all()):
        return
    with telling(Account.objects.select_related("society", "publisher")) as accounts:
        for account in accounts:
            data = codes_of(account) | {"standing": account.standing, "is_test": account.is_test}
            if account.standing == Account.Standing.PENDING:
                tenant, kind = account.society_id, "account.applied"
                title, text = (
                    _("%(account)s has applied for an account") % {"account": account},
                    account.application,
                )
                link = reverse("admin:works_account_change", args=[account.pk])
            else:
                tenant, kind = account.publisher_id, "account.decided"
                title = _("Your account with %(society)s: %(state_in_words)s") % {
                    "society": account.society,
                    "state_in_words": account.state_in_words.lower(),
                }
                text = account.answer or _("Your sender code is %(sender_code)s.") % {
                    "sender_code": account.sender_code
                }
                link = reverse("portal:settings")
            key = f"{account.pk} {at.isoformat()}"
            notify(tenant, kind, key=key, title=title, text=text, link=link, data=data, at=at)
