"""A user's password and second step open each of its tenants, so each is told of a change."""

from django.db import transaction

from works.audit.services import log_change
from works.people.letters import send_letter, write_letter
from works.tenants.models import User
from works.tenants.selectors import memberships_of


def note_change(user: User, action: str, *, by: User | None) -> None:
    for membership in memberships_of(user):
        log_change(user, action=action, tenant=membership.tenant, by=by)
    letter = write_letter("sign_in_changed", user.email, about=action, action=action)
    transaction.on_commit(lambda: send_letter(letter))
