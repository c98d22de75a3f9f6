"""`cwrportal verify`."""

import sys
from argparse import Namespace

from cwrportal.cli.startup import start_migrated
from ingest.uploads.outages import is_outage


def run(options: Namespace) -> int:
    try:
        start_migrated("verify")
        return report()
    except SystemExit as refusal:
        print(refusal, file=sys.stderr)
        return 2


def report() -> int:
    """Prints each problem as it is found. Gives the exit code."""
    from django_scopes import scopes_disabled  # noqa: PLC0415  Needs Django.

    from ingest.verifying.checks import CHECKS  # noqa: PLC0415

    total = 0
    for check in CHECKS:
        examined = found = 0
        try:
            with scopes_disabled():
                for batch in check.batches():
                    examined, found = examined + batch.size, found + len(batch.problems)
                    for subject, text in batch.problems:
                        print(f"  ! {subject}: {text}", flush=True)
        except Exception as error:
            if not is_outage(error):
                raise
            raise SystemExit(f"cwrportal verify: could not finish: {error}") from None
        print(f"{check.name:<40}{examined:>12,}  {_problems(found) if found else 'ok'}", flush=True)
        total += found
    print(f"Found {_problems(total)}." if total else "All is in order.")
    return int(bool(total))


def _problems(count: int) -> str:
    return f"{count:,} problem{'s' * (count != 1)}"
