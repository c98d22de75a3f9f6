"""Writes the page of edits from the registry: `python -m ingest.edits.page > docs/edits.md`."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from ingest.edits.catalogue import EDITS, EDITS_30, Edit
from ingest.edits.coverage import ANY_SOCIETY, NEEDS, State, state_of
from ingest.edits.findings import ER, FR, GR, RR, TR
from ingest.edits.registry import REPORTED_AS
from ingest.formats.limits import DEFAULT_LIMITS

COMMAND = "python -m ingest.edits.page > docs/edits.md"

_INTRODUCTION = f"""\
# Edits

The numbered edits of CWR 2.1, 2.2 and 3.0, and whether each is checked. The rules are in our own
words; CISAC's specification is the authority. This page is generated: `{COMMAND}`.

An id is the record (FILE: the whole file; PFX: the prefix), the level (T transaction, R record,
F field) and the specification's number. Paired records use the first one's name: NWR also serves
REV and ISW; SPU, SPT, SWR and SWT serve OPU, OPT, OWR and OWT; NET serves NCT and NVT.

CWR 3.0 numbers its edits afresh, so one id can mean two things: SPUF003 is about the party number
in 2.2 and about the unknown indicator in 3.0. [Its edits](#cwr-30) are listed after those of 2.x."""

_MOST = DEFAULT_LIMITS.transaction_findings
_EFFECTS = f"""\
- Every fault of a transaction is reported, up to {_MOST} findings by default. The rest are
  counted, and still take effect.
- Later edits see a dropped field's default and do not see a dropped record, but that loss never
  sets off a harsher edit.
- A fault that no edit covers is at most a warning.
- An edit that takes stored facts is not checked without them, as in `cwrportal check`. It is then
  reported as not checked, never as passed."""

_SOCIETIES = """\
An edit marked with a society or group applies when that society receives the file, whatever
societies the work names. ICE and MUSICMARK are the hubs and the societies that they serve;
AGREEMENT-NUMBERS is ICE and any society that adopts those edits. NWRT500 is our own, and a
society's admin numbers its custom edits from 501. NWRT030, NWRT031, NWRT041 and NWRT500 are
answered NP rather than RJ, as are WRKT018, WRKT019, WRKT021 and WRKT500.

An edit of 3.0 is set, reviewed and waived under the id of its twin in 2.x, which its row names.
It sees the territories stated for the recipient, or those for everyone where a party has none.

| Mode | Effect |
| --- | --- |
| reject | The edit acts at its severity. The default for a society's own and custom edits. |
| hold | Nothing is changed, and the transaction waits for staff. |
| warn | Nothing is changed, and the finding is a warning. So is that of a waived edit. |
| off | The edit is not applied. The default for NWRT500 and for other societies' edits. |"""

_AGREEMENTS = """\
- Agreements are judged on the file's date. Collection lasts until the latest of the end, retention
  and post-term dates, or for ever with post-term status O.
- The standard edits wait until the society holds some agreement of the submitter. One that is not
  yet approved counts for them, but not for a society's own edits.
- A society agreement number is the one that the society gave, or the one in the submitter's own
  AGR. SPUF026 also takes SACEM's two numbers of 7 characters and, at a society that administers
  Brazil, the date that NWRT040 asks for.
- Parties are the same by IPI number. With none to compare, the submitter's party number decides,
  in its own agreements only.
- A finding gives no date, share, territory or party of another submitter's agreement.
- For NWRT051 a general agreement's shares may be taken pro rata where the chain owns part of the
  publishers' share."""

_ADDING = """\
1. Attach a check to the edit's id in its record family's module under `ingest/edits/cwr2` or
   `cwr3`, or in its society's under `ingest/edits/societies`. `CWR3.same_as` reuses a twin's.
2. Add a passing and a failing example under `tests/pure/edits/examples` or `examples3`;
   `table.py` shows how. The tests fail until there are both, in each version that has the edit.
3. Generate this page again."""

_SEVERITIES = {
    ER: "The file is rejected.",
    GR: "The group is rejected, with every transaction in it.",
    TR: "The transaction is rejected.",
    RR: "The record is dropped, with the records that describe it. The transaction stands.",
    FR: "The field takes the default shown. The transaction stands.",
}
_STATES = {
    State.CHECKED: "The edit is applied.",
    State.SAME_FAULT: "One fault has two numbers, and is reported under the other.",
    State.DIGITS_ONLY: "The check digits are tested. An IPI number is also looked up once the "
    "society has loaded its list of interested parties.",
    State.NOT_CHECKED: "The edit is not applied, for the reason given.",
}


def _table(headings: list[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


def _state_in_words(edit: Edit) -> str:
    state = state_of(edit)
    if state is State.SAME_FAULT:
        return f"{state} as {REPORTED_AS[edit.key][:7]}"
    if state is State.CHECKED and edit.needs != "file":
        return f"{state}, given {NEEDS[edit.needs]}"
    if state is not State.NOT_CHECKED:
        return state
    return f"{state}: needs {NEEDS[edit.needs]}"


def _named(edit: Edit) -> str:
    return ", ".join(edit.society.split())


def _families(edits: Iterable[Edit], suffix: str = "") -> Iterator[str]:
    for family, alike in groupby(edits, key=lambda edit: edit.family):
        yield f"### {family}{suffix}"
        yield _table(["Edit", "Severity", "Versions", "Rule", "State"], map(_row, alike))


def _row(edit: Edit) -> list[str]:
    severity = f"{edit.severity}: {edit.default}" if edit.default else edit.severity
    whose = "Any society that opts in" if edit.society == ANY_SOCIETY else f"{_named(edit)} only"
    rule = f"**{whose}.** {edit.rule}" if edit.society else edit.rule
    rule += f" Set as {edit.follows}." if edit.follows else ""
    return [edit.id, severity, ", ".join(edit.versions), rule, _state_in_words(edit)]


def _blocks() -> Iterator[str]:
    two, three = (Counter(map(state_of, edits.values())) for edits in (EDITS, EDITS_30))
    yield _INTRODUCTION
    yield "## States"
    rows = [(state, two[state], three[state], _STATES[state]) for state in State]
    yield _table(["State", "Edits of 2.x", "Edits of 3.0", "Meaning"], rows)
    yield "## Severities"
    yield _table(["Severity", "Effect"], _SEVERITIES.items())
    yield _EFFECTS
    yield from ("## Societies' own edits", _SOCIETIES, "## Edits on agreements", _AGREEMENTS)
    yield from ("## CWR 2.1 and 2.2", *_families(EDITS.values()))
    yield from ("## CWR 3.0", *_families(EDITS_30.values(), " in 3.0"))
    yield "## Implementing an edit"
    yield _ADDING


def page() -> str:
    return "\n\n".join(_blocks()) + "\n"


if __name__ == "__main__":
    sys.stdout.write(page())
