"""`cwrportal convert`."""

import os
import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from cwrportal.cli.check import opened
from cwrportal.cli.check_text import printable
from ingest.convert.converting import TARGETS, Options, convert
from ingest.convert.report import COLUMNS, Report, row_of
from ingest.formats.crd.faults import Fault
from ingest.formats.crd.reading import Statement
from ingest.formats.crd.tables import FORMS, write_table
from ingest.formats.cwr.source import Unreadable
from ingest.formats.detect import Format, format_of
from ingest.formats.envelope import Envelope
from ingest.formats.limits import Limits
from ingest.formats.sheet.writing import csv_line, csv_lines
from works.domain.societies import find_society


class _Misuse(Exception):
    pass


def run(options: Namespace) -> int:
    try:
        with ExitStack() as stack:
            settings = _options(options)
            source = stack.enter_context(_seekable(options.file))
            if format_of(source, settings.limits) is Format.CRD:
                return _convert_statement(source, options, settings.limits)
            if options.to not in TARGETS:
                raise _Misuse(f"--to {options.to} is for CRD files. Use {', '.join(TARGETS)}.")
            if options.report:
                rows = stack.enter_context(options.report.open("wb"))
                rows.writelines(csv_lines(COLUMNS, ()))
                settings.on_note = lambda place, note: rows.write(csv_line(row_of(place, note)))
            result = stack.enter_context(
                TemporaryFile()
            )  # OUT is not touched unless all goes well.
            report = convert(source, result, options.to, settings)
            written_to = _deliver(result, options.output, report.name)
    except Unreadable as error:
        return _complain(f"{options.file}:{error.line}: {error}", 1)
    except Fault as fault:
        return _complain(f"{options.file}:{fault.line}: {fault.message}", 1)
    except BrokenPipeError:
        raise
    except OSError as error:
        return _complain(f"{error.filename or options.file}: {error.strerror or error}.", 2)
    except _Misuse as error:
        return _complain(str(error), 2)
    print(*_described(report, written_to, options), sep="\n", file=sys.stderr)
    return 0 if report.is_sound else 1


def _convert_statement(source: IO[bytes], options: Namespace, limits: Limits) -> int:
    if options.to not in FORMS:
        raise _Misuse(f"A royalty statement cannot become CWR. Use --to {', '.join(FORMS)}.")
    if options.to == "xlsx" and options.output is None and sys.stdout.isatty():
        raise _Misuse("A workbook cannot be shown here. Name a file with -o.")
    with TemporaryFile() as result:
        write_table(statement := Statement(source, limits), result, options.to)
        _deliver(result, options.output, f"{options.file.stem}.{options.to}")
    for warning in statement.warnings:
        _complain(f"{options.file}:{warning.line}: {warning.message}", 0)
    return 0


def _complain(message: str, exit_code: int) -> int:
    print(f"cwrportal convert: {printable(message)}", file=sys.stderr)
    return exit_code


def _options(options: Namespace) -> Options:
    society = find_society(options.recipient) if options.recipient else None
    if options.recipient and not society:
        raise _Misuse(f"--for {options.recipient}: no such society. Give its code or name.")
    for path in filter(None, [options.output, options.report]):
        _spare_source(path, options.file)
    try:
        limits = Limits.from_environment()
    except ValueError as error:
        raise _Misuse(str(error)) from None
    sender = Envelope(
        sender_name=options.sender_name,
        sender_ipi_name_number=options.sender_ipi and options.sender_ipi.zfill(11),
        sender_code=options.sender_code.upper(),
    )
    return Options(
        name=options.file.name,
        recipient=society.code if society else "",
        sender=sender,
        revisions=options.revisions,
        limits=limits,
    )


def _spare_source(path: Path, source: Path) -> None:
    if path.is_file() and path.samefile(source):
        raise _Misuse(f"{path} is the file to convert. Write to another.")


@contextmanager
def _seekable(path: Path) -> Iterator[IO[bytes]]:
    """A pipe is copied, since the format is told from the first bytes."""
    with opened(path, "Converting") as file:
        if file.seekable():
            yield file
            return
        with TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            yield copy


def _deliver(result: IO[bytes], output: Path | None, name: str) -> Path | None:
    result.seek(0)
    if output is None or os.fspath(output) == "-":
        shutil.copyfileobj(result, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        return None
    is_folder = output.is_dir()
    path = output / name if is_folder else output
    with path.open("xb" if is_folder else "wb") as out:  # A name of our choosing replaces nothing.
        shutil.copyfileobj(result, out)
    return path


def _transactions(count: int) -> str:
    return f"{count:,} transaction{'' if count == 1 else 's'}"


def _described(report: Report, written_to: Path | None, options: Namespace) -> Iterator[str]:
    width = min(max(shutil.get_terminal_size().columns, 60), 120)

    def wrapped(text: str, margin: int) -> str:
        indent = " " * margin
        return textwrap.fill(
            printable(text), width, initial_indent=indent, subsequent_indent=indent + "  "
        )

    for kind, topics in groupby(report.topics, lambda topic: topic.kind):
        yield kind.label
        for topic in topics:
            count = f" ({_transactions(topic.transactions)})" if topic.transactions else ""
            yield wrapped(topic.subject + count, 2)
            for each in topic.examples:
                if each.detail:
                    place = each.number or (f"line {each.line}" if each.line else "")
                    yield wrapped(f"{place}: {each.detail}" if place else each.detail, 6)
        yield ""
    if not options.report and any(t.transactions > len(t.examples) for t in report.topics):
        yield "These are examples; --report FILE lists every one.\n"
    outcome = f"{report.written:,} of {_transactions(report.transactions)}"
    where = f" to {written_to}" if written_to else ""
    yield printable(f"Wrote {outcome}{where}, from {report.source} as {report.target}.")
    if report.rejected:
        yield f"As it stands, a society would reject {report.rejected:,} of them."
    elif not report.topics:
        yield "Nothing was lost or derived."
