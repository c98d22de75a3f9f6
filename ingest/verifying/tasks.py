from django.utils import timezone

from ingest.jobs.schedule import every
from ingest.verifying.services import verify_a_slice


@every(20)
def verify() -> None:
    verify_a_slice(seconds=1, at=timezone.now())
