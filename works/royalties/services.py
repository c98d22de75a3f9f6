"""A member's word on which work a payment is for."""

from django.db import transaction

from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.services import require_editor
from works.royalties.matching import FOLLOWING, alike
from works.royalties.models import PaidWork
from works.royalties.sharing import match_again
from works.tenants.models import Membership


@transaction.atomic
def choose_work(*, paid: PaidWork, work: CatalogueWork | None, by: Membership) -> None:
    """It holds for every statement, past and to come. With no work, it is set aside."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    paid.refresh_from_db()
    before = {"work": paid.work.number if paid.work else None}
    had_work = paid.work_id
    paid.work, paid.match = work, PaidWork.Match.CHOSEN if work else PaidWork.Match.SET_ASIDE
    paid.save(update_fields=["work", "match"])
    # It replaces any earlier word on this work code, and whatever only followed from one.
    same = [p for p in alike([paid]) if p != paid and p.work_code == paid.work_code != ""]
    undone = {*same, *alike([paid, *same]).filter(match__in=FOLLOWING)}
    had = {each.pk: each.work_id for each in undone}
    PaidWork.objects.filter(pk__in=had).update(work=None, match="")
    match_again([*{paid, *alike([paid, *same])}], had=had | {paid.pk: had_work})
    action = "payment matched" if work else "payment set aside"
    after = {"work": work.number if work else None}
    log_change(paid, action=action, tenant=by.tenant, by=by.user, before=before, after=after)
