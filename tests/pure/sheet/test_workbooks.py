import io
import zipfile
from datetime import date, time

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Row, Unreadable

CELLS = [
    ("Zoë", "@"),
    (0.07, "0%"),
    (date(2024, 2, 1), "d/m/yy"),
    (time(3, 30), "h:mm"),
    (0.1 + 0.2, '0.0 "days"'),
]
READ = ["Zoë", "7%", "2024-02-01", "3:30:00", "0.3"]


def rows_in(save, **limits):
    save(file := io.BytesIO())
    return list(read_rows(file, **limits))


@pytest.mark.parametrize("from_1904", [False, True])
def test_xlsx_gives_what_its_formats_mean(from_1904):
    def save(file):
        with xlsxwriter.Workbook(file, {"date_1904": from_1904}) as book:
            sheet = book.add_worksheet("Works")
            for at, (value, shown) in enumerate([*CELLS, (7, "000")]):
                sheet.write(1, at, value, book.add_format({"num_format": shown}))

    assert rows_in(save) == [Row("Works", 2, [*READ, "007"])]


def test_xls_gives_the_same_but_for_percentages():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Works")
    for at, (value, shown) in enumerate(CELLS):
        sheet.write(1, at, value, xlwt.easyxf(num_format_str=shown))
    assert rows_in(book.save) == [Row("Works", 2, ["Zoë", "0.07", *READ[2:]])]


def an_ods(times):
    book, table = OpenDocumentSpreadsheet(), Table(name="Works")
    book.spreadsheet.addElement(table)
    blank, filled = TableRow(numberrowsrepeated=1_000_000), TableRow(numberrowsrepeated=times)
    blank.addElement(TableCell(numbercolumnsrepeated=16_384))
    filled.addElement(text := TableCell(valuetype="string"))
    text.addElement(P(text="Zoë"))
    filled.addElement(TableCell(valuetype="percentage", value="0.07"))
    filled.addElement(TableCell(valuetype="date", datevalue="2024-02-01"))
    filled.addElement(TableCell(valuetype="time", timevalue="PT03H30M00S"))
    filled.addElement(TableCell(valuetype="float", value="0.3", numbercolumnsrepeated=2))
    table.addElement(blank)
    table.addElement(filled)
    return book.write


def test_ods_gives_the_same_and_its_repeats_cost_nothing():
    assert rows_in(an_ods(1)) == [Row("Works", 1_000_001, [*READ, "0.3"])]
    with pytest.raises(Unreadable, match="limit of 10"):
        rows_in(an_ods(9_000_000), most_rows=10)


def test_a_huge_sheet_is_refused_before_its_first_row():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        book.add_worksheet().write_column(0, 0, range(200))
    with pytest.raises(Unreadable, match="limit of 10"):
        next(read_rows(file, most_rows=10))


def test_a_zip_that_swells_is_refused_unread():
    def save(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("content.xml", b" " * (33 << 20))

    with pytest.raises(Unreadable, match="200 times"):
        rows_in(save)
