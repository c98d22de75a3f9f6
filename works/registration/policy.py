"""Changing how a society runs its cases."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.conflicts.models import Policy, mask_as_bytes
from works.conflicts.policy import policy_of
from works.db.bulk import batches
from works.domain.shares import RIGHTS, Right
from works.domain.territories import Countries, describe
from works.local import writing
from works.registration.ledger import Ledger
from works.registration.settling import settle
from works.registry.acting import as_admin
from works.registry.models import Claim
from works.tenants.errors import Invalid
from works.tenants.models import Membership

MOST_DAYS = 3650


def _in_words(policy: Policy) -> dict[str, Any]:
    rights, countries = policy.scope
    return {
        "deadline_days": policy.deadline_days,
        "reminder_days": policy.reminder_days,
        "rights": [right.name for right in rights],
        "countries": "All" if countries is None else describe(countries),
    }


def _check(
    deadline_days: int, reminder_days: int, rights: Collection[Right], countries: Countries | None
) -> None:
    if not 1 <= deadline_days <= MOST_DAYS:
        raise Invalid(
            deadline_days=_("Allow from 1 to %(most)s days.") % {"most": writing.number(MOST_DAYS)}
        )
    if not 0 <= reminder_days < deadline_days:
        raise Invalid(reminder_days=_("Choose fewer days than the deadline has, or 0 for none."))
    if not rights:
        raise Invalid(rights=_("Choose at least one right."))
    if countries is not None and countries <= 0:
        raise Invalid(countries=_("Choose at least one country."))


def set_policy(
    *,
    deadline_days: int,
    reminder_days: int,
    rights: Collection[Right] = RIGHTS,
    countries: Countries | None = None,
    by: Membership,
    at: datetime,
) -> Policy:
    """New days apply to new deadlines. New rights or countries apply at once, to every Work."""
    with as_admin(by) as society:
        _check(deadline_days, reminder_days, rights, countries)
        policy = policy_of(society.pk)
        before, scope = _in_words(policy), policy.scope
        policy.deadline_days, policy.reminder_days = deadline_days, reminder_days
        policy.right_bits = sum(1 << right for right in set(rights))
        policy.country_mask = None if countries is None else mask_as_bytes(countries)
        policy.save()
        after = _in_words(policy)
        log_change(policy, action="changed", tenant=society, by=by.user, before=before, after=after)
        if policy.scope != scope:
            live = Claim.objects.filter(account__society=society).exclude(status__in=Claim.ENDED)
            shared = live.values("work").annotate(claims=Count("pk")).filter(claims__gt=1)
            for batch in batches(list(shared.values_list("work", flat=True)), 500):
                ledger = Ledger(society, by.user_id, at)
                ledger.load(batch)
                ledger.load_statements(ledger.claims.values())
                for work in ledger.works.values():
                    settle(ledger, work)
                ledger.save()
        return policy
