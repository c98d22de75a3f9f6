"""One work from its records in the unofficial layout, and what it lacks for a registration."""

import re
from collections.abc import Callable
from dataclasses import fields
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from ingest.convert.entries import Entry
from ingest.convert.notes import Notes
from ingest.convert.parties import name_of, summed
from ingest.edits.findings import TR, Finding
from ingest.formats import unofficial
from ingest.formats.cwr.fields import as_date, as_seconds, field_label, read_number
from ingest.formats.cwr.layout import without_controls
from works.domain import work as works
from works.domain.codes import code_table
from works.domain.shares import RIGHTS, SHARE_FIELDS, TOLERANCE, WHOLE, Share, as_percent, nearly
from works.domain.work import Work

T = TypeVar("T")
Values = dict[str, str]

UNITS = {  # By what stands for 100%.
    100: "whole percents",
    10_000: "hundredths of a percent",
    100_000: "thousandths of a percent",
    1_000_000: "ten-thousandths of a percent",
}
_POINTED = re.compile(r"[0-9]*\.[0-9]+")
_PUBLISHER_TYPES = {"E": "E", "S": "SE", "P": "PA"}  # A may be an administrator or an acquirer.


class Line(NamedTuple):
    number: int
    text: str


class _Misread(Exception):
    def __init__(self, problem: str, field: str = "") -> None:
        self.problem, self.field = problem, field


def read_work(lines: list[Line], transaction_type: str, whole: int) -> Entry:
    """`whole` is the figure that stands for 100% in this file."""
    reader, findings = _Reader(whole), []
    for number, text in lines:
        try:
            reader.read(without_controls(text))
        except _Misread as error:
            start, size = unofficial.LAYOUTS[text[:3]][error.field] if error.field else (0, 0)
            place: dict[str, Any] = {"field": error.field, "start": start, "size": size}
            problem, fix = error.problem, "Correct the record."
            findings.append(
                Finding(
                    edit="", severity=TR, line=number, text=text, problem=problem, fix=fix, **place
                )
            )
    header = unofficial.values_in(lines[0].text)
    if not findings:
        _say_what_is_missing(reader.work, reader.notes)
    return Entry(
        line=lines[0].number,
        transaction_type=transaction_type,
        value=None if findings else reader.work,
        number=header["submitter_work_number"],
        title=header["title"],
        lines=[text for _, text in lines],
        findings=findings,
        notes=list(dict.fromkeys(reader.notes)),
    )


def _say_what_is_missing(work: Work, notes: Notes) -> None:
    for writer in work.writers if work.publishers else ():
        if writer.controlled:
            notes.missing("The link from each writer to a publisher (PWR)", name_of(writer))
    for party in work.parties:
        if party.controlled:
            notes.missing("The IPI name number and societies of each party", name_of(party))
    totals = summed(party.shares for party in work.parties)
    for right in RIGHTS:
        if totals[right] and not nearly(totals[right], WHOLE):
            detail = f"{right.name} totals {as_percent(totals[right])}"
            notes.missing("Ownership of 100%: the layout has no OPU or OWR for the others", detail)


class _Reader:
    def __init__(self, whole: int) -> None:
        self.work, self.notes = Work(title="", submitter_work_number=""), Notes()
        self._whole = whole

    def read(self, text: str) -> None:
        kind = text[:3]
        if not text:
            return
        if kind not in _READERS:
            self.notes.lost("Records that the layout does not have", kind)
        elif len(text) > unofficial.LENGTHS[kind]:  # Its fields may have slid.
            most = unofficial.LENGTHS[kind]
            raise _Misread(f"{kind} has {len(text)} characters; this layout allows it {most}.")
        else:
            _READERS[kind](self, unofficial.values_in(text))

    def _made(self, kind: type[T], values: Values, **others: Any) -> T:
        """With each field that it shares with the record, read by what its name says it is."""
        for each in fields(kind):  # type: ignore[arg-type]
            if each.name in values and each.name not in others:
                others[each.name] = self._value(each.name, values[each.name], each.default)
        return kind(**others)

    def _value(self, name: str, text: str, default: object) -> object:
        if name in SHARE_FIELDS:
            return self._share(name, text)
        if name.endswith("duration"):
            return self._seconds(text)
        if name.endswith("_date"):
            if not as_date(text) and text.strip("0"):
                self.notes.lost("Dates that are not real", text)
            return as_date(text)
        if type(default) is int:
            if (number := read_number(text)) < 0:
                raise _Misread(f'{field_label(name)} is "{text}"; it must be a number.', name)
            return number
        if name.startswith("ipi_"):
            return text if text.strip("0") else ""
        if name == "tis_code":
            return text.zfill(4)
        return re.sub("[-. ]", "", text) if name == "iswc" else text

    def _share(self, name: str, text: str) -> Share:
        if _POINTED.fullmatch(text):
            share = round(Decimal(text) * 100)
        elif (share := read_number(text)) > 0:
            share = (share * WHOLE * 2 + self._whole) // (self._whole * 2)
            self.notes.derived(f"Shares, read as {UNITS[self._whole]}: the layout does not say")
        if not 0 <= share <= WHOLE + TOLERANCE:
            raise _Misread(f'{field_label(name)} is "{text}"; it must be from 0 to 100%.', name)
        return share

    def _seconds(self, text: str) -> int:
        seconds = as_seconds(text.zfill(6))
        if seconds:
            self.notes.derived("Durations, read as HMMSS: the layout is a digit short", text)
        elif text.strip("0"):
            self.notes.lost("Durations that are not HMMSS", text)
        return seconds

    def _work(self, values: Values) -> None:
        work = self.work = self._made(Work, values, work_type="")
        kind = values["work_type"]
        if kind in code_table("distribution_category"):
            work.distribution_category = kind
        else:
            work.distribution_category = "UNC"
            self.notes.derived("The distribution category, as unclassified", kind)
            work.work_type = kind if kind in code_table("work_type") else ""
        work.recorded_indicator = work.recorded_indicator or "U"
        if (added := work.version_type) in ("ADM", "ADL"):  # CISAC has them as kinds of change.
            work.version_type = "MOD"
            work.music_arrangement = work.music_arrangement or ("ADM" if added == "ADM" else "ORI")
            work.lyric_adaptation = work.lyric_adaptation or ("ADL" if added == "ADL" else "ORI")
            self.notes.changed("Added music or lyrics, stated as a modified version", added)

    def _party(self, kind: type[T], values: Values, **others: Any) -> T:
        is_unknown = values["unknown_indicator"] == "Y"
        return self._made(
            kind, values, controlled=not is_unknown, unknown_indicator="Y" * is_unknown, **others
        )

    def _publisher(self, values: Values) -> None:
        role = values["publisher_role"]
        if role not in code_table("publisher_type"):
            role = _PUBLISHER_TYPES.get(values["publisher_type"], "")
        self.work.publishers.append(self._party(works.Publisher, values, publisher_type=role))

    def _writer(self, values: Values) -> None:
        self.work.writers.append(self._party(works.Writer, values))

    def _territory(self, values: Values) -> None:
        name = "party_number" if "party_number" in values else "publisher_sequence"
        parties = self.work.writers if name == "party_number" else self.work.publishers
        wanted = values[name] if name == "party_number" else read_number(values[name])
        party = next((each for each in reversed(parties) if getattr(each, name) == wanted), None)
        if not party:
            raise _Misread(f'No earlier party has the number "{values[name]}".', name)
        party.territories.append(
            self._made(works.TerritoryShare, values, controlled=party.controlled)
        )

    def _title(self, values: Values) -> None:
        self.work.other_titles.append(self._made(works.Title, values))

    def _performer(self, values: Values) -> None:
        self.work.performers.append(self._made(works.Performer, values))

    def _recording(self, values: Values) -> None:
        self.work.recordings.append(self._made(works.Recording, values))

    def _origin(self, values: Values) -> None:
        self.work.origins.append(self._made(works.Origin, values))


_READERS: dict[str, Callable[[_Reader, Values], None]] = {
    "WRK": _Reader._work,
    "SPU": _Reader._publisher,
    "SPT": _Reader._territory,
    "SWR": _Reader._writer,
    "SWT": _Reader._territory,
    "ALT": _Reader._title,
    "PER": _Reader._performer,
    "REC": _Reader._recording,
    "ORN": _Reader._origin,
}
