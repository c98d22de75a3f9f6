"""`cwrportal worker`: workers alone, for a further machine."""

from argparse import Namespace

from django.conf import settings

from cwrportal.cli.startup import start_migrated
from cwrportal.cli.supervisor import Child, supervise
from cwrportal.home import remove_leftovers
from ingest.jobs.queues import BULK, QUICK

CELERY = ("celery", "--quiet", "--app", "cwrportal.celery")


def run(options: Namespace) -> int:
    start_migrated("worker")
    remove_leftovers(settings.HOME)
    ready = f"cwrportal is working, with its data in {settings.HOME}\nCtrl-C stops it."
    supervise(workers(options.workers), once_started=lambda: print(ready, flush=True))
    return 0


def workers(count: int) -> list[Child]:
    """So many for any work, and beside them one that is kept for the quick queue."""
    general = [_worker(f"worker {number + 1}", QUICK, BULK) for number in range(count)]
    return [*general, _worker("quick worker", QUICK)] if general else []


def _worker(name: str, *queues: str) -> Child:
    # A process for each worker, with no pool: none then holds a message that another could start on.
    options = f"worker --pool solo --concurrency 1 --hostname {name.replace(' ', '')}@%h"
    quiet = "--without-gossip --without-mingle --without-heartbeat"
    return Child(name, [*CELERY, *options.split(), "--queues", ",".join(queues), *quiet.split()])
