"""The report of `cwrportal check` for people: each fault in its line, then a summary by edit."""

import os
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Protocol, TextIO
from unicodedata import combining, east_asian_width

from ingest.edits.catalogue import rule_of
from ingest.edits.coverage import by_reason
from ingest.edits.findings import FR, RR, WARNING, Finding, Severity
from ingest.edits.report import FileCheck, Outcome

EXAMPLES = 3  # Different findings shown for each edit, unless --all is given.
BOLD, DIM, RED, GREEN, YELLOW, BLUE = "1", "2", "1;31", "1;32", "1;33", "1;34"

Kind = tuple[Severity, str]  # With the edit's id.


def printable(text: str) -> str:
    """A file's text must not drive the terminal."""
    return "".join(character if character.isprintable() else "?" for character in text)


def _columns(text: str) -> int:
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class _Printer:
    def __init__(self, out: TextIO) -> None:
        self.out, self.width = out, min(max(shutil.get_terminal_size().columns, 60), 120)
        self.in_colour = out.isatty() and not os.environ.get("NO_COLOR")

    def say(self, text: str = "") -> None:
        encoding = self.out.encoding or "utf-8"
        self.out.write(text.encode(encoding, "replace").decode(encoding) + "\n")

    def styled(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self.in_colour else text

    def wrapped(self, text: str, first: str = "  ", rest: str = "  ") -> str:
        return textwrap.fill(
            printable(text),
            self.width,
            initial_indent=first,
            subsequent_indent=rest,
            break_on_hyphens=False,
        )

    def severity(self, severity: Severity, text: str) -> str:
        return self.styled(
            text, BLUE if severity is WARNING else YELLOW if severity in (RR, FR) else RED
        )

    def finding(self, name: str, finding: Finding) -> None:
        place = f"{name}:{finding.line}" + (f":{finding.start}" if finding.start else "")
        heading = f"{finding.severity.label} {finding.edit}".strip()
        heading = self.severity(finding.severity, heading)
        repeats = f", the first of {finding.count:,}" if finding.count > 1 else ""
        self.say(f"{self.styled(place, BOLD)}: {heading}{repeats}")
        self.say(self.wrapped(finding.problem))
        if finding.text:
            self._line(finding)
        self.say(self.wrapped(finding.fix, "  Fix: ", "       "))
        self.say()

    def _line(self, finding: Finding) -> None:
        """As much of the line as fits, with the field underlined."""
        gutter = f"  {finding.line} | "
        room, start = self.width - len(gutter) - 4, max(finding.start - 1, 0)
        text = printable(finding.text).ljust(start + finding.size)
        before = text[:start]
        if start + min(finding.size, room - 24) > room:
            before = f"{text[:3]} ... {text[start - 16 : start]}"
        shown = (before + text[start:])[:room]
        is_cut = len((before + text[start:]).rstrip()) > room
        self.say(self.styled(gutter, DIM) + shown.rstrip() + (" ..." if is_cut else ""))
        if finding.start:
            marks = "^" * _columns(shown[len(before) : len(before) + finding.size])
            margin = self.styled(" " * (len(gutter) - 2) + "| ", DIM) + " " * _columns(before)
            self.say(margin + self.severity(finding.severity, marks))


def print_report(path: Path, check: FileCheck, *, every_repeat: bool, out: TextIO) -> None:
    printer, name = _Printer(out), printable(str(path))
    print_findings(path, check, every_repeat=every_repeat, out=out)
    _print_unchecked(printer, check)
    _print_outcome(printer, name, check)


class Findings(Protocol):
    omitted_findings: int

    def __iter__(self) -> Iterator[Finding]: ...


def print_findings(path: Path, check: Findings, *, every_repeat: bool, out: TextIO) -> None:
    printer, name = _Printer(out), printable(str(path))
    totals: Counter[Kind] = Counter()
    described: dict[Kind, str] = {}
    examples: dict[Kind, dict[str, Finding]] = {}
    for finding in check:
        kind = (finding.severity, finding.edit)
        totals[kind] += finding.count
        # A warning breaks no rule, even when it borrows an edit's id.
        is_warning = finding.severity is WARNING
        described.setdefault(
            kind, finding.problem if is_warning else rule_of(finding.edit, finding.version)
        )
        kept = examples.setdefault(kind, {})
        if every_repeat:
            printer.finding(name, finding)
        elif finding.problem in kept:
            kept[finding.problem].count += finding.count
        elif len(kept) < EXAMPLES:
            kept[finding.problem] = finding
    shown = [finding for kept in examples.values() for finding in kept.values()]
    for finding in sorted(shown, key=lambda each: (each.line, each.start)):
        printer.finding(name, finding)
    _print_summary(printer, totals, described)
    if not every_repeat and totals.total() > sum(finding.count for finding in shown):
        printer.say(f"At most {EXAMPLES} examples of each edit are shown; --all shows all.\n")
    if check.omitted_findings:
        omitted = _counted(check.omitted_findings, "more finding")
        printer.say(f"{omitted} went past the limit for one transaction.\n")


def _print_summary(printer: _Printer, totals: Counter[Kind], described: dict[Kind, str]) -> None:
    if not totals:
        return
    printer.say(printer.styled("Findings by edit", BOLD))
    digits = len(f"{max(totals.values()):,}")
    letters = max(len(severity.label) for severity, _ in totals)
    for kind in sorted(totals, key=lambda each: (each[0].rank, -totals[each])):
        severity, edit = kind
        start = f"  {totals[kind]:>{digits},}  {edit:<7}  "
        label = f"{severity.label:<{letters}}  "
        indent = " " * len(start + label)
        rule = printer.wrapped(described[kind], indent, indent).lstrip()
        printer.say(start + printer.severity(severity, label) + rule)
    printer.say()


def _print_unchecked(printer: _Printer, check: FileCheck) -> None:
    if not check.not_checked:
        return
    lines = [
        printer.wrapped(f"{reason}: {' '.join(edit.id for edit in edits)}", "  ", "    ")
        for reason, edits in by_reason(check.not_checked).items()
    ]
    printer.say(printer.styled("\n".join(["Not checked offline", *lines]), DIM) + "\n")


def _print_outcome(printer: _Printer, name: str, check: FileCheck) -> None:
    style = {Outcome.ACCEPTED: GREEN, Outcome.PARTLY_REJECTED: YELLOW, Outcome.REJECTED: RED}
    outcome = printer.styled(check.outcome.replace("_", " "), style[check.outcome])
    counts = f"{check.accepted:,} accepted, {check.rejected:,} rejected"
    about = f" {check.description}, {_counted(check.transactions, 'transaction')}: {counts}."
    printer.say(f"{printer.styled(name, BOLD)}: {outcome}.{about if check.description else ''}")
