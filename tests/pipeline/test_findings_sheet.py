import io
import zipfile

from python_calamine import CalamineWorkbook

from ingest.replies.findings_sheet import write_findings_sheet
from tests.builders import a_work
from tests.world import Role


def sheet_of(world, *content):
    sent, out = world.send(*content), io.BytesIO()
    with world.acting_as(Role.EDITOR):
        write_findings_sheet(sent, out)
    out.seek(0)
    headings, *rows = CalamineWorkbook.from_filelike(out).get_sheet_by_index(0).to_python()
    return [dict(zip(headings, row, strict=True)) for row in rows], zipfile.ZipFile(out)


def test_a_row_gives_the_place_the_value_and_the_cure(world):
    (row,), _ = sheet_of(world, a_work(iswc="T0000000001"))

    assert (row["Line"], row["Edit"], row["Field"]) == (3, "NWRF004", "ISWC")
    assert (row["Title"], row["Value found"]) == ("PAPER LANTERNS", "T0000000001")
    assert row["What to do"]


def test_text_that_looks_like_a_formula_or_a_number_stays_text(world):
    (row,), archive = sheet_of(world, a_work("007", "=SUM(1+1)", iswc="+1234"))

    assert (row["Work or agreement number"], row["Title"]) == ("007", "=SUM(1+1)")
    assert row["Value found"] == "+1234"
    assert b"<f>" not in archive.read("xl/worksheets/sheet1.xml")


def test_a_fault_of_the_file_has_a_row_with_no_work(world):
    rows, _ = sheet_of(world, b"Dear\x01 society,\n")

    assert {row["Title"] for row in rows} == {""}
