import io

import pytest

from ingest.formats.sheet.parties import PartySheet, write_template
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Row, Unreadable
from works.domain.listed import ListedParty

IVY = ListedParty("00458767400", "I-000000229-7", "Fennel", "Ivy", "writer", "052", "044", "")
HEADINGS = list(ListedParty._fields)


def read(*rows, most_rows=10):
    rows = [Row("", number, list(each)) for number, each in enumerate(rows, 1)]
    return [getattr(each, "party", each) for each in PartySheet(most_rows=most_rows).entries(rows)]


@pytest.mark.parametrize(
    "headings",
    [
        "IPI Name No.|IPI Base No.|Surname|Forename|Type|PRO|MRO|Sync society",
        "CAE/IPI #|ipiBaseNumber|NAME (required)|First Name|Role|Society|Mechanical Rights Society|SR",
        " IPI |IP base nr|lastName|given_name|Party type|PR Affiliation|MR society code|SR Soc.",
    ],
)
def test_headings_are_known_in_their_usual_spellings(headings):
    assert read(headings.split("|"), IVY) == [IVY]


def test_titles_gaps_repeated_headings_and_the_order_of_columns_do_not_matter():
    top, row = ["Notes", *HEADINGS[::-1]], ["anything", *IVY[::-1]]
    assert read(["Members", "Name"], [], top, ["", " "], row, top, row) == [IVY, IVY]


def test_every_sheet_with_the_headings_is_read():
    sheets = {"Notes": [["Read me"]], "A": [HEADINGS, IVY], "B": [HEADINGS[::-1], IVY[::-1]]}
    rows = [Row(name, 1, list(cells)) for name, each in sheets.items() for cells in each]
    found = PartySheet(most_rows=2).entries(rows)
    assert [(each.sheet, each.party) for each in found] == [("A", IVY), ("B", IVY)]


SPELLINGS = {
    "ipi_name_number": [
        *("458767400", "458767400.0", "458,767,400.00", "458.767.400", "4.58767400E+08"),
        *("'00458767400", '="00458767400"', "00458 76 74 00", "00458.76.74.00", "\xa0458767400 "),
    ],
    "ipi_base_number": ["i-000000229-7", "I0000002297", "I-000.000.229-7"],
    "kind": ["Writers", "W", "Composer/Author"],
    "pr_society": ["52", "52.0", "prs", "PRS for Music", "052 - PRS", "PRS (52)"],
    "sr_society": ["n/a", "-"],
}


@pytest.mark.parametrize(("field", "cell"), [(f, c) for f, each in SPELLINGS.items() for c in each])
def test_values_are_read_as_people_and_spreadsheets_write_them(field, cell):
    assert read(HEADINGS, IVY._replace(**{field: cell})) == [IVY]


def test_a_comma_parts_a_writers_names_but_not_a_publishers():
    whole = IVY._replace(last_name="Fennel, Ivy", first_name="")
    company = whole._replace(kind="publisher")
    assert read(HEADINGS, whole, company) == [IVY, company]


@pytest.mark.parametrize(
    ("field", "cell", "said"),
    [
        ("ipi_name_number", "", "no IPI name number"),
        ("ipi_name_number", "00458767401", "do not check out"),
        ("ipi_name_number", "4.59E+08", "rounded"),
        ("ipi_name_number", "9" * 5000, "up to 11 digits"),
        ("ipi_name_number", "²", "up to 11 digits"),
        ("ipi_base_number", "I-000000229-8", "does not check out"),
        ("ipi_base_number", "00458767400", "nine digits"),
        ("last_name", "", "no name"),
        ("last_name", "A\0B", "control character"),
        ("first_name", "A" * 201, "longer"),
        ("kind", "drummer", "no kind"),
        ("pr_society", "PRS (010)", "No society"),
        ("mr_society", "PRS/MCPS", "No society"),
    ],
    ids=lambda value: value[:20],
)
def test_a_wrong_value_is_named_with_its_place(field, cell, said):
    (found,) = read(HEADINGS, [], IVY._replace(**{field: cell}))
    assert (found.row, found.column, found.value) == (3, field, cell)
    assert said in found.problem


def test_a_row_with_too_many_cells_is_not_guessed_at():
    (found,) = read(HEADINGS, [*IVY, "010"])
    assert (found.row, found.problem) == (2, "The row has 9 cells, and there are 8 headings.")


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([IVY], "No row of headings"),
        ([["IPI", "Name"]], 'No column is headed "Kind"'),
        ([[*HEADINGS, "CAE"]], '"ipi_name_number" and "CAE" both'),
        ([HEADINGS, IVY, IVY, IVY], "limit of 2"),
    ],
)
def test_a_sheet_of_the_wrong_shape_is_refused(rows, said):
    with pytest.raises(Unreadable, match=said):
        read(*rows, most_rows=2)


def test_the_template_has_every_heading():
    write_template(file := io.BytesIO())
    (top,) = read_rows(file)
    assert read(top.cells, IVY) == [IVY]
