"""A line of a flat file as the members of the JSON form, and back."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from ingest.formats.iswc.names import HUB
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS, ADD, FIND, LARGEST, Plain
from ingest.formats.json.values import shown

RECORD_TYPES = {ADD: "AddSubmissions", FIND: "FindSubmissions", ACKNOWLEDGEMENTS: "Acknowledgement"}
_KINDS = {name.lower().removesuffix("s"): kind for kind, name in RECORD_TYPES.items()}
_SENDER = "submittingAgency submittingSourcedb name nameNumber role email"
_OPENING = f"submissionId {_SENDER} workcode disambiguation disambiguationReason disambiguateFrom"
_WORK = "derivedWorkType derivedFromIswcs originalTitle isrcs"
# After the record type. Then come three columns for each party, or for each work.
COLUMNS = {
    ADD: f"{_OPENING} bvltr firstNames lastNames instrumentation {_WORK}".split(),
    FIND: f"{_OPENING} {_WORK} agencyWorkCodes".split(),
    ACKNOWLEDGEMENTS: (
        f"{_SENDER} originalSubmissionId preferredIswc workcode originalTitle"
        " processingDate transactionStatus errorMessages"
    ).split(),
}
_STATUSES = {each.lower(): each for each in ("FullyAccepted", "PartiallyAccepted", "Rejected")}
_WORK_CODE = re.compile(r"\(\s*([0-9]{1,3})\s*,(.+)\)")
_BREAKS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")


def kind_of(text: str) -> str:
    """Blank if the line starts with no record type."""
    return _KINDS.get(text.partition("\t")[0].strip(' "').lower().removesuffix("s"), "")


def _unquoted(cell: str, always: bool) -> str:
    """Spreadsheets quote a cell that holds a quote or a comma, or all. A title may have its own."""
    inner = cell[1:-1]
    if cell[:1] == cell[-1:] == '"' and (always or '""' in inner or "," in inner):
        return cell if '"' in inner.replace('""', "") else inner.replace('""', '"')
    return cell


def _several(cell: str) -> list[str]:
    return [value for each in cell.split("|") if (value := each.strip())] if cell else []


class FlatLine:
    """`problems` says what could not be read; the rest is read all the same."""

    def __init__(self, text: str, kind: str) -> None:
        cells = [each.strip() for each in text.rstrip().split("\t")[1:]]
        cells = [_unquoted(each, text[0] == '"') for each in cells] if '"' in text else cells
        names, self.problems = COLUMNS[kind], list[str]()
        self._cells = dict(zip_longest(names, cells[: len(names)], fillvalue=""))
        rest = [iter(cells[len(names) :])] * 3
        self._groups = [each for each in zip_longest(*rest, fillvalue="") if any(each)]
        self.header = self._header()
        self.plain = self._acknowledgement() if kind == ACKNOWLEDGEMENTS else self._submission()

    def _number(self, cell: str, name: str) -> int:
        if cell.isascii() and cell.isdigit() and len(cell) < 20 and int(cell) <= LARGEST:
            return int(cell)
        self.problems.append(f"{name} is {shown(cell)}; it must be a whole number.")
        return 0

    def _header(self) -> Plain:
        cells = self._cells
        publisher: Plain = {name: cells[name] for name in ("name", "email")}
        publisher["nameNumber"] = self._number(cells["nameNumber"], "The publisher's nameNumber")
        if cells["role"].upper() in ("AM", "E"):
            publisher["role"] = cells["role"].upper()
        elif cells["role"]:
            self.problems.append(f"The publisher's role is {shown(cells['role'])}; use AM or E.")
        agency = self._number(cells["submittingAgency"], "submittingAgency")
        return {
            "submittingAgency": f"{agency:03d}",
            "submittingSourcedb": self._number(cells["submittingSourcedb"], "submittingSourcedb"),
            "submittingPublisher": publisher,
            "receivingAgency": HUB,
        }

    def _submission(self) -> Plain:
        cells = self._cells
        title, *others = _several(cells["originalTitle"]) or [""]
        flag = cells["disambiguation"].lower()
        if flag not in ("true", "false", ""):
            self.problems.append(f"disambiguation is {shown(flag)}; it must be true or false.")
        names = (cells.get(each, "").split("|") for each in ("firstNames", "lastNames"))
        return {
            "submissionId": self._number(cells["submissionId"], "submissionId"),
            "workcode": cells["workcode"],
            "originalTitle": title,
            "otherTitles": [{"title": each, "type": "AT"} for each in others],
            "interestedParties": list(self._parties()),
            "disambiguation": flag == "true",
            "disambiguationReason": cells["disambiguationReason"],
            "disambiguateFrom": _several(cells["disambiguateFrom"]),
            "derivedWorkType": cells["derivedWorkType"],
            "derivedFromIswcs": [{"iswc": each} for each in _several(cells["derivedFromIswcs"])],
            "additionalIdentifiers": {
                "isrcs": _several(cells["isrcs"]),
                "agencyWorkCodes": list(self._work_codes()),
            },
            "bvltr": cells.get("bvltr", ""),
            "performers": [
                {"firstName": first, "lastName": last}
                for first, last in zip_longest(*names, fillvalue="")
                if first or last
            ],
            "instrumentation": _several(cells.get("instrumentation", "")),
        }

    def _parties(self) -> Iterator[Plain]:
        for place, (name, number, role) in enumerate(self._groups, 1):
            if not name:
                self.problems.append(f"Party {place} has no name, which a flat file must give.")
            read = self._number(number or "0", f"The nameNumber of party {place}")
            yield {"name": name, "nameNumber": read, "role": role}

    def _work_codes(self) -> Iterator[Plain]:
        for each in _several(self._cells.get("agencyWorkCodes", "")):
            if found := _WORK_CODE.fullmatch(each):
                yield {"agency": found[1], "workCode": found[2]}
            else:
                self.problems.append(f"agencyWorkCodes has {shown(each)}; write (052,123456AB).")

    def _acknowledgement(self) -> Plain:
        cells, name = self._cells, "originalSubmissionId"
        if not (status := _STATUSES.get(cells["transactionStatus"].lower(), "")):
            allowed = ", ".join(_STATUSES.values())
            given = shown(cells["transactionStatus"])
            self.problems.append(f"transactionStatus is {given}; it must be one of {allowed}.")
        copied = ("preferredIswc", "workcode", "originalTitle", "processingDate")
        return {each: cells[each] for each in copied} | {
            name: self._number(cells[name], name),
            "transactionStatus": status,
            "errorMessages": [{"errorMessage": each} for each in _several(cells["errorMessages"])],
            "workInfo": [{"agency": agency, "workcode": code} for agency, _, code in self._groups],
        }


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return "|".join(_cell(each).replace("|", "/") for each in value)
    return str(value).lower() if isinstance(value, bool) else _BREAKS.sub(" ", str(value))


def flat_line(kind: str, header: Plain, plain: Plain) -> str:
    """A source that has only a title, and the types of other titles, have no column."""

    def each(name: str, key: str, among: Plain = plain) -> list[Any]:
        return [item[key] for item in among.get(name, ()) if key in item]

    identifiers = plain.get("additionalIdentifiers", {})
    values = {"disambiguation": False} | header | header["submittingPublisher"] | plain
    if kind == ACKNOWLEDGEMENTS:
        errors = plain.get("errorMessages", ())
        values["errorMessages"] = [f"{e['errorNumber']}: {e['errorMessage']}" for e in errors]
        groups, keys = plain.get("workInfo", ()), ("agency", "sourcedb", "workcode")
    else:
        codes = identifiers.get("agencyWorkCodes", ())
        values |= {
            "originalTitle": [plain["originalTitle"], *each("otherTitles", "title")],
            "disambiguateFrom": each("disambiguateFrom", "iswc"),
            "derivedFromIswcs": each("derivedFromIswcs", "iswc"),
            "firstNames": each("performers", "firstName"),
            "lastNames": each("performers", "lastName"),
            "instrumentation": each("instrumentation", "code"),
            "isrcs": identifiers.get("isrcs", []),
            "agencyWorkCodes": [f"({code['agency']},{code['workCode']})" for code in codes],
        }
        groups, keys = plain["interestedParties"], ("name", "nameNumber", "role")
    cells = [values.get(name, "") for name in COLUMNS[kind]]
    cells += [group.get(key, "") for group in groups for key in keys]
    return "\t".join([RECORD_TYPES[kind], *map(_cell, cells)])
