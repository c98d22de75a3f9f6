from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from ingest.formats.sheet import writing
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.writing import write_sheet

AWKWARD = [
    *("=1+1", "+1", "-ish", "@home", "'=1", "''-", "'Round Midnight", " =1", "\t=1", "00199"),
    *('a "b", c; d', "two\nlines", "Žena 愛", "<r><f>1</f></r>", "_x0041_", "{=A1}", "http://a.b"),
]


def written(rows, format, headings=("A", "B")):
    out = BytesIO()
    write_sheet(out, headings, rows, format=format)
    out.seek(0)
    return out


@pytest.mark.parametrize("format", ["xlsx", "csv"])
def test_text_reads_back_unchanged(format):
    rows = [[text, "x"] for text in AWKWARD]
    assert [row.cells for row in read_rows(written(rows, format))] == [["A", "B"], *rows]


def test_no_text_is_a_formula():
    rows = [[text] for text in AWKWARD]
    assert b"<f>" not in ZipFile(written(rows, "xlsx")).read("xl/worksheets/sheet1.xml")
    lines = written(rows, "csv").read().decode().split("\r\n")
    assert not [line for line in lines if line.strip('" \t').startswith(tuple("=+-@"))]


def test_numbers_and_dates_are_exact():
    long, noon = Decimal("1234567890123.4567"), datetime(2024, 2, 1, 12, tzinfo=UTC)
    row = [Decimal("-0.10"), long, 7, date(2024, 2, 1), date(1850, 1, 2), noon, None, True]
    line = b"-0.10,1234567890123.4567,7,2024-02-01,1850-01-02,2024-02-01 12:00:00,,Yes\r\n"
    assert written([row], "csv").read().endswith(line)
    cells = CalamineWorkbook.from_filelike(written([row], "xlsx")).get_sheet_by_index(0).to_python()
    assert cells[1] == [
        -0.1,
        str(long),
        7,
        row[3],
        "1850-01-02",
        noon.replace(tzinfo=None),
        "",
        "Yes",
    ]


def test_rows_beyond_one_sheet_go_on_to_the_next(monkeypatch):
    monkeypatch.setattr(writing, "ROWS_ON_A_SHEET", 2)
    rows = list(read_rows(written([[n] for n in range(4)], "xlsx", ["N"])))
    assert [row.cells[0] for row in rows] == ["N", "0", "1", "N", "2", "3"]
    assert rows[-1].sheet == "Sheet 2"
