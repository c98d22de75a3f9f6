from datetime import datetime, timedelta

from django_scopes import scopes_disabled

from works.conflicts.models import Conflict, Policy


def policy_of(society_id: int) -> Policy:
    with scopes_disabled():  # It binds the society's publishers too.
        return Policy.objects.filter(society=society_id).first() or Policy(society_id=society_id)


def start_clock(
    conflict: Conflict, policy: Policy, at: datetime, deadline: datetime | None = None
) -> None:
    conflict.deadline = deadline or at + timedelta(days=policy.deadline_days)
    reminder = conflict.deadline - timedelta(days=policy.reminder_days)
    conflict.remind_at = max(reminder, at)  # At once, if the deadline is already that near.
