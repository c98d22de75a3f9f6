"""A society's list of interested parties, as a spreadsheet."""

import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import IO, NamedTuple

import xlsxwriter

from ingest.formats.sheet.rows import Problem, Row
from ingest.formats.sheet.table import Column, Table
from works.domain.identifiers import is_ipi_base_number, is_ipi_name_number
from works.domain.listed import OTHER, PUBLISHER, WRITER, ListedParty
from works.domain.names import normalised
from works.domain.societies import SOCIETIES, find_society

LONGEST_NAME = 200


def _spellings(text: str) -> list[str]:
    return text.split(", ")


def _affiliation(code: str, *rights: str, also: Iterable[str] = ()) -> Column:
    nouns = ("", "society", "soc", "affiliation", "affiliation society")
    names = [f"{right} {each}" for right in rights for each in ("", "right", "rights")]
    plain = [*(f"{name} {noun}" for name in (code, *names) for noun in nouns), *also]
    return Column(f"{code} society", [*plain, *(f"{each} code" for each in plain)])


COLUMNS = (  # In the order of ListedParty's fields.
    Column(
        "IPI name number",
        _spellings(
            "IPI, IPI number, IP name number, name number, IPNN, IPINN, CAE, CAE number, CAE/IPI, "
            "CAE/IPI number, IPI/CAE, IPI/CAE number, CAE/IPI name number"
        ),
        is_required=True,
    ),
    Column("IPI base number", _spellings("IPI base, IP base number, base number, IPBN, IPIBN")),
    Column(
        "Name",
        _spellings(
            "last name, surname, family name, full name, party name, interested party, IP name, "
            "interested party name, last name or name, name or last name, writer last name"
        ),
        is_required=True,
    ),
    Column(
        "First name",
        _spellings("first names, forename, forenames, given name, given names, writer first name"),
    ),
    Column(
        "Kind",
        _spellings("type, role, party type, party kind, kind of party, IP type, writer/publisher"),
        is_required=True,
    ),
    _affiliation(
        "PR",
        "performing",
        "performance",
        also=_spellings("PRO, PRO affiliation, society, affiliation, affiliations"),
    ),
    _affiliation("MR", "mechanical", also=["MRO"]),
    _affiliation("SR", "sync", "synch", "synchronisation", "synchronization"),
)
_KINDS = {
    normalised(spelling): kind
    for kind, spellings in {
        WRITER: "writer, W, WR, songwriter, composer, author, composer/author, lyricist, arranger, "
        "C, A, CA, AR, natural person, N",
        PUBLISHER: "publisher, P, PB, E, SE, AM, original publisher, sub-publisher, administrator, "
        "legal entity, L",
        OTHER: "other, performer, artist",
    }.items()
    for spelling in _spellings(spellings)
}
_SOCIETIES = {normalised(society.name): code for code, society in SOCIETIES.items()}
_SOCIETIES |= {"PRSFORMUSIC": "052", "PUBLICDOMAIN": "000", "NOSOCIETY": "099"}
_NOTHING = frozenset(["", "-", "\u2013", "\u2014", "N/A", "NA", "NONE", "NULL", "\\N"])
_WITH_ZERO_DECIMALS = re.compile(r"([0-9][0-9.,' ]*?)[.,]0{1,2}")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,]([0-9]{1,20}))?[Ee]\+?([0-9]{1,2})")
_GROUPED = re.compile(r"[0-9]+(?:[ .,'\u2019-][0-9]{2,3})+")
_BASE_NUMBER = re.compile(r"I?([0-9]{9})([0-9])")
_CODE_AND_NAME = re.compile(r"([0-9]{1,3})\W+(\D.*?)\)?|(\D.*?)\W+([0-9]{1,3})\)?")


class _Wrong(Exception):
    """Its arguments are the problem and the fix."""


def _whole_number(text: str) -> str:
    """Undoes what a spreadsheet does to digits that it takes for a number."""
    text = text.removeprefix("'")
    if found := _SCIENTIFIC.fullmatch(text):
        if len(found[1] or "") < int(found[2]):
            raise _Wrong(
                "A spreadsheet has rounded the number, and digits are lost.",
                "Format the column as text, and copy the numbers in again from their source.",
            )
        text = format(Decimal(text.replace(",", ".")).normalize(), "f")
    elif found := _WITH_ZERO_DECIMALS.fullmatch(text):
        text = found[1]
    return re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text


def _name_number(text: str) -> str:
    if not text.isdigit():
        grouped = re.sub(r"\D", "", text)  # "00458 76 74 00" ends in zeros that are no decimals.
        is_in_pairs = _GROUPED.fullmatch(text) and len(grouped) == 11 and text[0] == "0"
        text = grouped if is_in_pairs else _whole_number(text)
    if not text.strip("0"):
        raise _Wrong("The party has no IPI name number.", "Fill it in, or remove the row.")
    if len(text) > 11 or not (text.isascii() and text.isdigit()):
        raise _Wrong("An IPI name number has up to 11 digits, and nothing else.", "Correct it.")
    if not is_ipi_name_number(number := text.zfill(11)):
        raise _Wrong(
            "The last two digits do not check out against the others.",
            "Compare the number with its source.",
        )
    return number


def _base_number(text: str) -> str:
    if is_ipi_base_number(text):
        return text
    if text.upper() in _NOTHING:
        return ""
    if not (found := _BASE_NUMBER.fullmatch(normalised(text))):
        raise _Wrong(
            "An IPI base number is I, nine digits and a check digit.",
            "Write it as in I-000000229-7, or leave it blank.",
        )
    if not is_ipi_base_number(number := f"I-{found[1]}-{found[2]}"):
        raise _Wrong(
            "The last digit does not check out against the others.",
            "Compare the number with its source, or leave it blank.",
        )
    return number


def _any_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise _Wrong(f"The name is longer than {LONGEST_NAME} characters.", "Shorten it.")
    if not text.isprintable() and any(each < " " or "\x7f" <= each < "\xa0" for each in text):
        raise _Wrong("The name has a control character in it.", "Type it again.")
    return text


def _name(text: str) -> str:
    if not text:
        raise _Wrong("The party has no name.", "Give a writer's last name or a publisher's name.")
    return _any_name(text)


@lru_cache(maxsize=256)
def _kind(text: str) -> str:
    key = normalised(text)
    if kind := _KINDS.get(key) or _KINDS.get(key.removesuffix("S")):
        return kind
    problem = "This is no kind of party." if text else "The party has no kind."
    raise _Wrong(problem, 'Write "writer", "publisher" or "other".')


@lru_cache(maxsize=1024)
def _society(text: str) -> str:
    if text.upper() in _NOTHING:
        return ""
    if code := _SOCIETIES.get(normalised(text)):
        return code
    if society := find_society(_whole_number(text[:20])):
        return society.code
    if both := _CODE_AND_NAME.fullmatch(text[:100]):
        code = (both[1] or both[4]).zfill(3)
        if _SOCIETIES.get(normalised(both[2] or both[3])) == code:
            return code
    raise _Wrong(
        "No society in CISAC's list has this code or name.",
        "Give one society, such as 052 or PRS, or leave it blank.",
    )


_READERS: tuple[Callable[[str], str], ...] = (
    *(_name_number, _base_number, _name, _any_name, _kind),
    *(_society, _society, _society),
)


class Entry(NamedTuple):
    sheet: str
    row: int
    party: ListedParty


class PartySheet(Table):
    def __init__(self, *, most_rows: int) -> None:
        super().__init__(COLUMNS, most_rows=most_rows)

    def entries(self, rows: Iterable[Row]) -> Iterator[Entry | Problem]:
        """Raises Unreadable."""
        for row in self.read(rows):
            if isinstance(row, Problem):
                yield row
                continue
            values = []
            for read, cell, heading in zip(_READERS, row.cells, self.headings, strict=True):
                try:
                    values.append(read(cell))
                except _Wrong as wrong:
                    problem, fix = wrong.args
                    yield Problem(problem, fix, row.sheet, row.number, heading, cell)
            if len(values) == len(COLUMNS):
                yield Entry(row.sheet, row.number, _with_name_parted(ListedParty(*values)))


def _with_name_parted(party: ListedParty) -> ListedParty:
    """ "Fennel, Ivy" says which part is the last name. "Ivy Fennel" does not, and stays whole."""
    if party.kind == WRITER and not party.first_name and party.last_name.count(",") == 1:
        last_name, first_name = map(str.strip, party.last_name.split(","))
        if last_name:
            return party._replace(last_name=last_name, first_name=first_name)
    return party


def write_template(file: IO[bytes]) -> None:
    """A workbook with the headings. Its columns are text, so that numbers keep their zeros."""
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Interested parties")
        sheet.set_column(0, len(COLUMNS) - 1, 20, book.add_format({"num_format": "@"}))
        sheet.write_row(0, 0, [each.heading for each in COLUMNS], book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        kinds = {"validate": "list", "source": [WRITER, PUBLISHER, OTHER]}
        at = ListedParty._fields.index("kind")
        sheet.data_validation(1, at, sheet.xls_rowmax - 1, at, kinds)
