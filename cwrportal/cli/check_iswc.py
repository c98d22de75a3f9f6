"""`cwrportal check` of an ISWC request or acknowledgement file."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import IO, Any

from cwrportal.cli.check import print_json
from cwrportal.cli.check_text import print_findings, printable
from ingest.edits.iswc.report import IswcCheck
from ingest.edits.report import Outcome
from ingest.formats.detect import Format, format_of
from ingest.formats.limits import Limits


def report(
    path: Path, stream: IO[bytes], recipient: str, limits: Limits, options: Namespace
) -> bool:
    """True if nothing in the file is rejected."""
    form = format_of(stream, limits)
    check = IswcCheck(stream, form, limits)
    if options.format == "json":
        print_json(check, lambda: _summary(path, form, check))
    else:
        print_findings(path, check, every_repeat=options.all, out=sys.stdout)
        if check.not_checked:
            print(
                "Not checked offline: the sender, eligibility, matching and the society's lists.\n"
            )
        about = f"ISWC {'JSON' if form is Format.ISWC_JSON else 'flat'} file"
        counts = f"{check.accepted:,} accepted, {check.rejected:,} rejected"
        print(f"{printable(str(path))}: {check.outcome.replace('_', ' ')}. {about}: {counts}.")
    return check.outcome is Outcome.ACCEPTED


def _summary(path: Path, form: Format, check: IswcCheck) -> dict[str, Any]:
    return {
        "file": str(path),
        "format": "iswc",
        "version": form.removeprefix("iswc-"),
        "outcome": check.outcome,
        "transactions": check.transactions,
        "accepted": check.accepted,
        "rejected": check.rejected,
        "not_checked": [each.edit for each in check.not_checked],
        "omitted_findings": check.omitted_findings,
    }
