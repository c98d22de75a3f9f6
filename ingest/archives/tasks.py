from django.utils import timezone

from ingest.archives import services
from ingest.archives.writing import write_archive
from ingest.jobs.running import job
from ingest.jobs.schedule import every

job(services.KIND)(write_archive)


@every(600)
def remove_old_archives() -> None:
    services.remove_old_archives(timezone.now())
