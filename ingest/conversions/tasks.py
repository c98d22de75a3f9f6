from django.utils import timezone
from django_scopes import scopes_disabled

import ingest.conversions.converting
import ingest.conversions.indexing  # noqa: F401  Importing them declares their jobs.
from ingest.conversions.models import Document, Passage
from ingest.jobs.models import UNFINISHED
from ingest.jobs.schedule import every
from ingest.uploads.storage import delete_folder

_AT_ONCE = 5000  # Rows deleted in one transaction.


@every(60, inline=True)
def purge_documents() -> None:
    """Deletes the expired ones that no job is using."""
    with scopes_disabled():
        expired = Document.objects.filter(expires_at__lte=timezone.now())
        for user in ("job", "conversion__job", "conversions__job"):
            expired = expired.exclude(**{f"{user}__state__in": UNFINISHED})
        for document in expired[:100]:
            _purge(document)


def _purge(document: Document) -> None:
    passages = Passage.objects.filter(document=document)
    while ids := list(passages.values_list("pk", flat=True)[:_AT_ONCE]):
        Passage.objects.filter(pk__in=ids).delete()
    delete_folder(document.folder)
    Document.objects.filter(pk=document.pk).delete()
