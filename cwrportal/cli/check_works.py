"""`cwrportal check` for JSON and the unofficial layout."""

from argparse import Namespace
from pathlib import Path
from typing import IO

from cwrportal.cli.check import print_check
from ingest.convert.checking import WorksCheck
from ingest.formats.limits import Limits


def report(
    path: Path, stream: IO[bytes], recipient: str, limits: Limits, options: Namespace
) -> bool:
    return print_check(path, WorksCheck(stream, recipient=recipient, limits=limits), options)
