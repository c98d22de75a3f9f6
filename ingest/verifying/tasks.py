from django.utils import timezone

from ingest.jobs.schedule import every
from ingest.uploads.selectors import is_loading
from ingest.verifying.services import verify_a_slice


@every(20)
def verify() -> None:
    verify_a_slice(seconds=0 if is_loading() else 1, at=timezone.now())
