import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.formats.limits import Limits
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Row, Unreadable
from tests.builders import zipped

ROWS = [["Name", "Number"], ["Müller, Zoë", "12"], ["Façade; Señor", "7"]]


def cells(data, **limits):
    return [row.cells for row in read_rows(io.BytesIO(data), Limits(**limits))]


def text(delimiter=",", end="\r\n", rows=ROWS):
    return "".join(f'"{name}"{delimiter}{number}{end}' for name, number in rows)


def a_workbook(rows=ROWS, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet("List")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def with_part(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {each: archive.read(each) for each in archive.namelist()}
    return zipped(parts | {name: change(parts[name])})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_text_reads_the_same_however_it_was_saved(encoding, delimiter, end):
    assert cells(text(delimiter, end).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Пример Иванович", "Образцова Мария", "Выдуманный Сергей"]),
        ("cp1250", ["Przykład Michał", "Wymyślona Żaneta", "Próbka Łąka", "Zmyślony Paweł"]),
        ("mac_roman", ["Exemple Hélène", "Beispiel Müller", "Ejemplo Muñoz"]),
        ("cp932", ["見本 太郎", "架空 はなこ", "サンプル音楽出版"]),
        ("cp1252", ["Zoë"]),
        ("cp1252", ["MÜLLER", "D\u2019ÉTÉ", "CONCEIÇÃO"]),
        ("cp1252", ["Exemple Hélène", "Prøve Søren", "Ejemplo Muñoz", "Façade à Crème"]),
    ],
)
def test_windows_code_pages_are_told_apart(encoding, names):
    rows = [[name, "1"] for name in names]
    assert cells(text(rows=rows).encode(encoding)) == rows


def test_the_only_accent_may_be_far_down_the_file():
    assert cells(b"a,b\n" * 300_000 + "Zoë,1\n".encode("cp1252"))[-1] == ["Zoë", "1"]


def test_the_line_in_which_excel_names_the_delimiter_is_not_a_row():
    assert list(read_rows(io.BytesIO(b"sep=;\na,b,c;d\n"))) == [Row("", 1, ["a,b,c", "d"])]


@pytest.mark.parametrize("inline_strings", [True, False])
def test_a_workbook_gives_text_for_every_kind_of_cell(inline_strings):
    rows = [["Zoë & <Co>", 458767400, None, True], [], [None, "_x0041_\x01"]]
    data = a_workbook(rows, constant_memory=inline_strings)
    assert list(read_rows(io.BytesIO(data))) == [
        Row("List", 1, ["Zoë & <Co>", "458767400", "", "TRUE"]),
        Row("List", 3, ["", "_x0041_\x01"]),
    ]


SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(
    ("data", "said", "row"),
    [
        (b'a,b\n"open,1\nc,2\n', "quotation mark", 2),
        (b"a,b\n" + b"x" * 200_000, "longer than", 2),
        ("Zoë,1\nRené,2\n".encode() + b"Zo\xeb,3\n", "character set", 3),
        (b"\xd0\xcf\x11\xe0rest", ".xls", None),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither", None),
        (zipped({"a.csv": b"a,b"}), "not an Excel workbook", None),
        (a_workbook()[:-200], "damaged", None),
        (with_part(a_workbook(), SHEET, lambda xml: xml[:-30]), "damaged", None),
        (with_part(a_workbook(), SHEET, lambda xml: xml.replace(b">0<", b">99<")), "damaged", None),
        (with_part(a_workbook(), SHEET, lambda _: b"<!DOCTYPE a []><a/>"), "damaged", None),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_the_cause(data, said, row):
    with pytest.raises(Unreadable, match=said) as refusal:
        cells(data)
    assert refusal.value.problem.row == row


def test_a_workbook_is_measured_unzipped():
    with pytest.raises(Unreadable, match="limit of 9,000 bytes"):
        cells(a_workbook(), file_size=9000)


WORKBOOK = a_workbook()


@settings(max_examples=100, deadline=None)
@given(st.sampled_from([WORKBOOK, text().encode()]), st.integers(0, 6000), st.binary(max_size=4))
def test_a_spoilt_file_is_read_or_refused(data, at, junk):
    at %= len(data)
    try:
        found = cells(data[:at] + junk + data[at + len(junk) :])
    except Unreadable as refusal:
        found = [[refusal.problem.fix]]
    assert all(isinstance(cell, str) for row in found for cell in row)
