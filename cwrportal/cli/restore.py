"""`cwrportal restore`."""

import sys
from argparse import Namespace

from django.db import DatabaseError

from cwrportal.backups.archive import Refused
from cwrportal.cli.startup import start_django
from ingest.uploads.outages import StorageDown


def run(options: Namespace) -> int:
    start_django("restore", migrate=False)
    from cwrportal.backups.restoring import restore  # noqa: PLC0415  Needs Django.

    try:
        restored = restore(options.file)
    except Refused as refusal:
        raise SystemExit(f"cwrportal restore: {options.file}: {refusal}") from None
    except (OSError, DatabaseError, StorageDown) as error:
        raise SystemExit(f"cwrportal restore: {error}. Mend that, and run it again.") from None
    print(f"Restored {restored.totals}, as of {restored.as_of}.")
    if not restored.has_its_key:
        print(
            "cwrportal restore: the key that encrypted its secrets is not here. Until it is in "
            "CWRPORTAL_ENCRYPTION_KEYS, two-step sign-in, webhooks and outgoing SFTP will not work.",
            file=sys.stderr,
        )
    return 0
