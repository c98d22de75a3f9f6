"""What every service does first: check the role, and lock the registry."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.tenants.errors import NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Membership, Society


@contextmanager
def changing(society_id: int) -> Iterator[Society]:
    """One transaction under the registry's lock. It sees every tenant, so the caller checks `by`."""
    with transaction.atomic(), scopes_disabled():
        yield lock_registry(society_id)


@contextmanager
def as_staff(by: Membership, *society_ids: int) -> Iterator[Society]:
    """As `changing`, for an admin or reviewer of the society that all the objects belong to."""
    if not by.may_decide or any(each != by.tenant_id for each in society_ids):
        raise NotAllowed(_("Only the society's admins and reviewers may do this."))
    with changing(by.tenant_id) as society:
        yield society


@contextmanager
def as_admin(by: Membership, *society_ids: int) -> Iterator[Society]:
    if not by.may_configure_society:
        raise NotAllowed(_("Only the society's admins may change its settings."))
    with as_staff(by, *society_ids) as society:
        yield society
