"""A member's word on which work a payment is for."""

from django.db import transaction
from django.db.models import Q

from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.services import require_editor
from works.royalties.matching import BY_HAND
from works.royalties.models import PaidWork, WorkTotal
from works.royalties.sharing import match_again, share_out
from works.tenants.models import Membership


@transaction.atomic
def choose_work(*, paid: PaidWork, work: CatalogueWork | None, by: Membership) -> None:
    """It holds for every statement, past and to come. With no work, it is set aside."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    paid.refresh_from_db()
    before = {"work": paid.work.number if paid.work else None}
    paid.work, paid.match = work, PaidWork.Match.CHOSEN if work else PaidWork.Match.SET_ASIDE
    paid.save(update_fields=["work", "match"])
    same = Q(pk=paid.pk)
    for name in ("work_code", "iswc"):
        if getattr(paid, name):
            same |= Q(**{name: getattr(paid, name)})
    alike = PaidWork.objects.filter(same, society_code=paid.society_code)
    alike.filter(match=PaidWork.Match.REMEMBERED).update(work=None, match="")
    match_again(list(alike.exclude(match__in=BY_HAND)))
    share_out(WorkTotal.objects.filter(paid__in=alike.filter(Q(pk=paid.pk) | Q(work=None))))
    action = "payment matched" if work else "payment set aside"
    after = {"work": work.number if work else None}
    log_change(paid, action=action, tenant=by.tenant, by=by.user, before=before, after=after)
