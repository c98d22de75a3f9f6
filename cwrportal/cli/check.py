"""`cwrportal check`."""

import gc
import json
import os
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from cwrportal.cli.check_text import print_report
from ingest.edits.coverage import State, state_of
from ingest.edits.findings import Finding
from ingest.edits.report import FileCheck, Outcome
from ingest.formats.detect import Format, format_of
from ingest.formats.limits import Limits
from works.domain.societies import find_society

LARGE = 2 << 20  # Bytes from which a terminal gets a progress bar, and the work is shared out.
MOST_JOBS = 6  # By default. The one process that scans the file cannot keep more busy.
_REPORTERS = {
    Format.CRD: "check_crd",
    Format.ISWC_JSON: "check_iswc",
    Format.ISWC_FLAT: "check_iswc",
    Format.JSON: "check_works",
    Format.UNOFFICIAL: "check_works",
}


def run(options: Namespace) -> int:
    society = find_society(options.to) if options.to else None
    if options.to and not society:
        _complain(f"--to {options.to}: no such society. Give its code (052) or name (PRS).")
        return 2
    try:
        limits = Limits.from_environment()
    except ValueError as error:
        _complain(str(error))
        return 2
    exit_code = 0
    gc.set_threshold(100_000)  # Checking makes many objects, and little garbage.
    for number, path in enumerate(options.files):
        if number and options.format == "text":
            print()
        try:
            with opened(path, "Checking") as stream:
                report = _reporter(format_of(stream, limits))
                is_accepted = report(path, stream, society.code if society else "", limits, options)
        except BrokenPipeError:
            raise
        except OSError as error:
            _complain(f"{path}: {error.strerror or error}.")
            exit_code = 2
        else:
            exit_code = max(exit_code, not is_accepted)
    return exit_code


def _reporter(kind: Format) -> Callable[[Path, IO[bytes], str, Limits, Namespace], bool]:
    """Each format's module is imported only for a file of that format."""
    module = _REPORTERS.get(kind)
    return import_module(f"cwrportal.cli.{module}").report if module else report


def report(
    path: Path, stream: IO[bytes], recipient: str, limits: Limits, options: Namespace
) -> bool:
    """Print the report of a CWR file. True if nothing in it is rejected."""
    jobs = (options.jobs or min(_cores(), MOST_JOBS)) if _is_large(path) else 1
    check = FileCheck(stream, recipient=recipient, limits=limits, jobs=jobs)
    return print_check(path, check, options)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _is_large(path: Path) -> bool:
    """A zip holds ten times its size, or more."""
    return path.stat().st_size * (10 if path.suffix.lower() == ".zip" else 1) >= LARGE


def print_check(path: Path, check: FileCheck, options: Namespace) -> bool:
    if options.format == "json":
        print_json(check, lambda: _summary(path, check))
    else:
        print_report(path, check, every_repeat=options.all, out=sys.stdout)
    return check.outcome is Outcome.ACCEPTED


def _complain(message: str) -> None:
    print(f"cwrportal check: {message}", file=sys.stderr)


@contextmanager
def opened(path: Path, doing: str) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        size = path.stat().st_size
        if size < LARGE or not sys.stderr.isatty():
            yield file
            return
        from cwrportal.cli.progress import with_progress  # noqa: PLC0415  Slow to import.

        with with_progress(file, size, f"{doing} {path.name}") as watched:
            yield watched


def _plain(finding: Finding) -> dict[str, Any]:
    return {
        "edit": finding.edit or None,
        "severity": finding.severity,
        "line": finding.line,
        "record": finding.record or None,
        "field": finding.field or None,
        "value": finding.value if finding.field else None,
        "count": finding.count,
        "message": finding.message,
    }


def print_json(findings: Iterable[Finding], summary: Callable[[], dict[str, Any]]) -> None:
    """One line. The findings wait outside memory until the counts that precede them are known."""
    with SpooledTemporaryFile(1 << 20, "w+") as waiting:
        for number, finding in enumerate(findings):
            waiting.write((", " if number else "") + json.dumps(_plain(finding)))
        sys.stdout.write(json.dumps(summary())[:-1] + ', "findings": [')
        waiting.seek(0)
        shutil.copyfileobj(waiting, sys.stdout)
        print("]}", flush=True)


def _summary(path: Path, check: FileCheck) -> dict[str, Any]:
    return {
        "file": str(path),
        "format": check.format,
        "version": check.version,
        "outcome": check.outcome,
        "transactions": check.transactions,
        "accepted": check.accepted,
        "rejected": check.rejected,
        "records": check.records,
        "not_checked": [e.id for e in check.not_checked if state_of(e) is not State.DIGITS_ONLY],
        "digits_only": [e.id for e in check.not_checked if state_of(e) is State.DIGITS_ONLY],
        "omitted_findings": check.omitted_findings,
    }
