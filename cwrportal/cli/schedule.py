"""`cwrportal schedule`: the schedule alone."""

from argparse import Namespace

from cwrportal.cli.serve import schedule
from cwrportal.cli.startup import start_migrated
from cwrportal.cli.supervisor import supervise


def run(options: Namespace) -> int:
    start_migrated("schedule")
    supervise([schedule()], once_started=lambda: print("The schedule runs.", flush=True))
    return 0
