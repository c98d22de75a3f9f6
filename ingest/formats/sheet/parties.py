"""A society's list of interested parties, as a spreadsheet."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import IO, NamedTuple

import xlsxwriter

from ingest.formats.sheet.cells import Wrong, base_number, name_number, society
from ingest.formats.sheet.rows import Problem, Row
from ingest.formats.sheet.table import Column, Table
from works.domain.listed import OTHER, PUBLISHER, WRITER, ListedParty
from works.domain.names import normalised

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


def _any_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise Wrong(f"The name is longer than {LONGEST_NAME} characters.", "Shorten it.")
    if not text.isprintable() and any(each < " " or "\x7f" <= each < "\xa0" for each in text):
        raise Wrong("The name has a control character in it.", "Type it again.")
    return text


def _name(text: str) -> str:
    if not text:
        raise Wrong("The party has no name.", "Give a writer's last name or a publisher's name.")
    return _any_name(text)


@lru_cache(maxsize=256)
def _kind(text: str) -> str:
    key = normalised(text)
    if kind := _KINDS.get(key) or _KINDS.get(key.removesuffix("S")):
        return kind
    problem = "This is no kind of party." if text else "The party has no kind."
    raise Wrong(problem, 'Write "writer", "publisher" or "other".')


_READERS: tuple[Callable[[str], str], ...] = (
    *(name_number, base_number, _name, _any_name, _kind),
    *(society, society, society),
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
                except Wrong as wrong:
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
