from django.utils import timezone
from django_scopes import scope, scopes_disabled

from ingest.jobs.schedule import every
from ingest.sending.models import Dispatch, Export
from ingest.sending.outdating import KEPT_FOR
from ingest.sending.services import UNSENT, drop_unsent


@every(3600)
def drop_old_previews() -> None:
    with scopes_disabled():
        unsent = Export.objects.filter(state__in=UNSENT).values("dispatch")
        old = Dispatch.objects.filter(pk__in=unsent, created_at__lt=timezone.now() - 2 * KEPT_FOR)
        found = list(old.select_related("publisher"))
    for dispatch in found:
        with scope(tenant=dispatch.publisher):
            drop_unsent(dispatch)
