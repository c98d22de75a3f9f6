from django.core.files.storage import default_storage
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.jobs.schedule import every
from ingest.sftp import visiting
from ingest.sftp.entries import discard, oldest_kept
from ingest.sftp.models import FolderEntry, Offer


@every(10, quick=True)
def start_visits() -> None:
    visiting.start_visits(timezone.now())


@every(3600)
def clear_folders() -> None:
    oldest = oldest_kept(timezone.now())
    with scopes_disabled():
        discard(FolderEntry.objects.filter(created_at__lt=oldest))
        for offer in list(Offer.objects.filter(reply__created_at__lt=oldest)[:10_000]):
            default_storage.delete(offer.zip_path)
            offer.delete()
