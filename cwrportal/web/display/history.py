"""A claim's events in words. Rivals and staff cause some of them, and a publisher is not told who."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.web.display.changes import changes_between
from works.catalogue.versions import load_works
from works.domain.statuses import Status
from works.registry.models import ClaimEvent
from works.tenants.models import Membership, Tenant

_Kind = ClaimEvent.Kind
_OWN_DOING = (_Kind.REGISTERED, _Kind.REVISED, _Kind.WITHDRAWN)
_STANDING: dict[str, StrOrPromise] = {
    Status.REGISTERED: gettext_lazy("The claim stands whole, and nothing is held."),
    Status.REGISTERED_WITH_CHANGES: gettext_lazy("The claim is cut, and the rest is registered."),
    Status.CLAIM_REJECTED: gettext_lazy("The claim's publishers have nothing left."),
    Status.IN_CONFLICT: gettext_lazy("The shares in dispute are held, and the rest is registered."),
}


class Step(NamedTuple):
    event: ClaimEvent
    changes: list[str]
    person: str
    match: str  # Why the claim is on its Work. For staff.
    is_new_version: bool


def history(events: Sequence[ClaimEvent], viewer: Tenant | None) -> list[Step]:
    """`events` are newest first."""
    is_staff = bool(viewer and viewer.is_society)
    colleagues = set() if is_staff else _members_among(events, viewer)
    versions = {event.version_id: event.version for event in events}
    loaded = load_works(list(versions.values())) if len(events) > 1 else []
    works, steps = dict(zip(versions, loaded, strict=False)), []
    for event, before in zip_longest(events, events[1:]):
        is_new_version = not before or before.version_id != event.version_id
        changes = list(_consequences(event, before))
        if before and (is_new_version or event.kind == _Kind.REVISED):
            stated = changes_between(works[before.version_id], works[event.version_id])
            changes = changes if changes and stated == [_("Nothing changed.")] else stated + changes
        is_known = is_staff or (event.kind in _OWN_DOING and event.by_id in colleagues)
        person = str(event.by) if event.by_id and is_known else ""
        match = event.get_matched_by_display() if is_staff else ""
        steps.append(Step(event, changes, person, match, is_new_version))
    return steps


def _members_among(events: Sequence[ClaimEvent], tenant: Tenant | None) -> set[int]:
    if tenant is None:
        return set()
    members = Membership.objects.filter(tenant=tenant, user__in={each.by_id for each in events})
    return set(members.values_list("user", flat=True))


def _consequences(event: ClaimEvent, before: ClaimEvent | None) -> Iterator[str]:
    if before and before.work_number != event.work_number:
        yield _("The society's work number changed from %(before)s to %(after)s.") % {
            "before": before.work_number,
            "after": event.work_number,
        }
    if not event.is_live:
        yield _("The claim no longer collects anything.")
    elif before and not before.is_live:
        yield _("It is live again.") + f" {_STANDING[event.status]}"
    elif event.kind in (_Kind.DISPUTED, _Kind.SETTLED) or event.status != (
        before.status if before else Status.REGISTERED
    ):
        yield str(_STANDING[event.status])
