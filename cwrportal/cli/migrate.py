"""`cwrportal migrate`."""

from argparse import Namespace

from cwrportal.cli.startup import start_django


def run(options: Namespace) -> int:
    start_django("migrate")
    print("The database is up to date.")
    return 0
