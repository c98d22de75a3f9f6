"""What a merge would put in dispute, for staff to see before they make it."""

from django.utils.translation import gettext as _

from works.conflicts.policy import policy_of
from works.conflicts.stakes import live_stakes
from works.domain.overlap import Comparison
from works.registry.models import Work
from works.tenants.errors import NotAllowed


def would_conflict(one: Work, other: Work) -> bool:
    """Whether a claim of one would be in dispute with a claim of the other."""
    if Work.objects.filter(pk__in=[one.pk, other.pk]).count() < len({one.pk, other.pk}):
        raise NotAllowed(_("Only the society's staff may compare every claim on two works."))
    ours, theirs = live_stakes(one.pk), live_stakes(other.pk)
    comparison = Comparison(ours | theirs, policy_of(one.society_id).scope)
    return any(
        ours.keys() & dispute.claims and theirs.keys() & dispute.claims
        for dispute in comparison.disputes()
    )
