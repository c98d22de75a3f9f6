from ingest.jobs.models import Job
from tests.access.rules import OTHER_PUBLISHER, OUTSIDERS, PUBLISHER, SOCIETY, Route, Rule
from tests.access.scene import MARKER


def furnish(scene):
    scene.job = Job.objects.create(tenant=scene.membership.tenant, kind="none", label=MARKER)
    scene.job.free_at = scene.job.free_at.replace(year=2999)  # No worker takes it.
    scene.job.save()


def _job(scene):
    return [scene.job.pk]


ROUTES = {
    "portal:job": Route(_job, get=Rule(PUBLISHER, not_found=OTHER_PUBLISHER)),
    "api:job": Route(_job, get=Rule(PUBLISHER, not_found=SOCIETY | OUTSIDERS)),
}
