"""Each limit at its default, just inside and just outside, under a cap on memory and time."""

import io
import json
import zipfile
from contextlib import redirect_stdout

import pytest
from django.core.files.base import ContentFile
from django.test import Client

from cwrportal.cli import main
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Unreadable
from tests.access.asking import taken_back
from tests.builders import a_file, a_work
from tests.builders.iswc import a_submission, as_flat, as_json
from tests.builders.statements import a_statement, paid
from tests.conflicts.desk import Desk
from tests.security.capped import capped
from tests.security.hostile import MIB, bomb, crowded_zip, ods, xlsx
from tests.sheets.imports import Import
from tests.world import SOCIETY, Role

GIB = 1 << 30
LINES = {"cwr": a_file(a_work()), "crd": a_statement(paid("1")), "iswc": as_flat(a_submission())}
JSON = {"works": b'{"works": [', "iswc": b'{"addSubmissions": ['}
slow = pytest.mark.slow


@pytest.fixture
def check(tmp_path):
    """What `cwrportal check` says of the bytes."""

    def said(data, **caps):
        (path := tmp_path / "file").write_bytes(data)

        def run():
            with redirect_stdout(io.StringIO()) as out:
                main(["check", str(path), "--format", "json"])
            return out.getvalue()

        return capped(run, **caps)

    return said


def test_the_cap_ends_what_goes_over_it():
    with pytest.raises(AssertionError, match="MemoryError"):
        capped(lambda: bytearray(GIB))


@pytest.mark.parametrize("start", [*LINES.values(), *JSON.values()], ids=[*LINES, *JSON])
class TestEveryFormat:
    def test_a_zip_of_4_gib_is_opened_and_its_endless_line_refused(self, check, start):
        data = bomb("a", start + b'"', b"X" * MIB, 4095, stated=4 * GIB)
        assert "longer than the limit of" in check(data)

    def test_one_byte_more_is_refused_unread(self, check, start):
        assert "limit of 4 GiB" in check(bomb("a", start, b"X" * MIB, 4096, stated=4 * GIB + 1))


def test_a_zip_that_understates_its_size_is_not_unpacked_past_it(check):
    assert "damaged" in check(bomb("a", LINES["cwr"], b"\n" * MIB, 4096, stated=MIB))


def test_a_zip_of_a_million_files_is_refused_unlisted(check):
    assert "list of files is longer than the limit" in check(data := crowded_zip(10**6))
    assert "list of files is longer than the limit" in rows_in(data)


@pytest.mark.parametrize("data", LINES.values(), ids=LINES)
def test_a_line_may_have_4096_characters(check, data):
    first, _, rest = data.partition(b"\r\n")
    said = [check(first.ljust(length) + b"\r\n" + rest) for length in (4096, 4097)]
    assert ["limit of 4,096 characters" in each for each in said] == [False, True]


def a_work_of(records, detail):
    lines = a_file(a_work().add("ALT", **detail)).splitlines(keepends=True)
    (title,) = [line for line in lines if line.startswith(b"ALT")]
    return b"".join(lines).replace(title, title * (records - (len(lines) - 5)))


@slow
def test_a_transaction_may_have_50000_records_and_keeps_200_findings(check):
    report = json.loads(check(a_work_of(50_000, {"title_type": "??"}), memory=256 * MIB))
    of_the_work = [each for each in report["findings"] if each["severity"] not in ("ER", "GR")]
    assert "limit of 50,000" not in str(report)
    assert 0 < len(of_the_work) <= 200 < report["omitted_findings"]


def test_a_transaction_of_one_more_is_refused(check):
    assert "limit of 50,000 records" in check(a_work_of(50_001, {}))


def test_a_file_may_have_1000_groups(check):
    start = LINES["cwr"].partition(b"\n")[0] + b"\n"
    said = [check(start + b"GRH\n" * groups) for groups in (1000, 1001)]
    assert ["more groups than the limit" in each for each in said] == [False, True]


@slow
@pytest.mark.parametrize("line", [b"\n", b"NWR\n"])
def test_a_flood_of_faulty_lines_fills_no_memory(check, line):
    start = LINES["cwr"].partition(b"\n")[0] + b"\n"
    assert '"outcome": "rejected"' in check(bomb("a", start, line * 1000, 10, b"TRL\n"), seconds=60)


@pytest.mark.parametrize("start", JSON.values(), ids=JSON)
class TestJson:
    def test_it_may_nest_32_deep(self, check, start):
        said = [check(start + b"[" * (n - 2) + b"]" * (n - 2) + b"]}") for n in (32, 33)]
        assert ["limit of 32 levels" in each for each in said] == [False, True]

    def test_endless_nesting_is_refused(self, check, start):
        assert "limit of 32 levels" in check(bomb("a", start, b"[" * MIB, 1024))

    def test_one_item_cannot_fill_memory(self, check, start):
        text = b'"' + b"X" * (MIB // 2) + b'",'
        assert "more text than the limit" in check(bomb("a", start + b"[", text, 2048))


@pytest.mark.parametrize("number", [b"9" * 5000, b"1e999999999", b"1e" + b"9" * 30], ids=len)
def test_a_huge_number_is_never_worked_out(check, number):
    work = b'{"works": [{"title": "A", "duration": %b, "writers": [{"contribution": %b}]}]}'
    request = as_json(a_submission()).replace(b'Sourcedb": 8', b'Sourcedb": ' + number)
    for data in (work % (number, number), request.replace(b'Id": 1', b'Id": ' + number)):
        assert '"outcome": "rejected"' in check(data)


def rows_in(data):
    def read():
        try:
            return sum(1 for _ in read_rows(io.BytesIO(data), most_rows=500_000))
        except Unreadable as refusal:
            return str(refusal)

    return capped(read)


A_ROW, SHARED = "<row><c><v>1</v></c></row>", '<c t="s"><v>0</v></c>'
SHEETS = {
    "a cell at the limit": (lambda: xlsx(f"<row>{SHARED}</row>", "x" * 32_767), 1),
    "a cell over it": (lambda: xlsx(f"<row>{SHARED}</row>", "x" * 32_768), "limit of 32,767"),
    "one string in every column": (
        lambda: xlsx(f"<row>{SHARED * 16_384}</row>", "x" * 32_767),
        "limit of 1,048,576",
    ),
    "one string in every row": (
        lambda: xlsx(f"<row>{SHARED * 30}</row>" * 1000, "x" * 32_767),
        "limit of 200 times",
    ),
    "the last column": (lambda: xlsx('<row><c r="XFD1"><v>1</v></c></row>' * 9000), "200 times"),
    "too many rows": (lambda: xlsx(A_ROW * 500_200), "limit of 500,000"),
    "one part for many sheets": (lambda: xlsx(A_ROW, sheets=2), "damaged"),
    "endless nesting": (lambda: xlsx("<a>" * 3_000_000), "damaged"),
    "endless names": (lambda: xlsx("".join(f"<a{n}/>" for n in range(6000))), "damaged"),
    "bzip2": (lambda: xlsx(A_ROW, compression=zipfile.ZIP_BZIP2), "other than Deflate"),
    "a zip bomb": (lambda: bomb("content.xml", b"<a>", b" " * MIB, 2048), "limit of 200 times"),
    "repeated cells": (lambda: ods("x" * 32_767, columns=16_384), "limit of 1,048,576"),
    "repeated rows": (lambda: ods("x" * 32_767, rows=500_000), "limit of 200 times"),
    "nesting in a cell": (lambda: ods("<a>" * 3_000_000), "damaged"),
    "an endless line": (lambda: b"a," * MIB, "limit of 131,072"),
    "an endless row": (lambda: b"a,b\n" + (b'"' + b"x" * 999 + b'\n",') * 2000, "of 1,048,576"),
}


@pytest.mark.parametrize(("make", "outcome"), SHEETS.values(), ids=SHEETS)
def test_no_sheet_fills_memory(make, outcome):
    found = rows_in(make())
    assert found == outcome or outcome in found


@slow
def test_an_import_of_500001_rows_is_refused_and_500000_are_read(world):
    def refusal(rows):
        lines = b"".join(b"W%d,A,Sorrel\n" % number for number in range(rows))
        with taken_back():
            return Import(world, b"Work number,Title,Writer last name\n" + lines).about

    assert rows_in(b"Title\n" + b"A\n" * 500_000) == 500_001
    assert "limit of 500,000" in str(capped(lambda: refusal(500_001), seconds=90))


def answer(send):
    return capped(lambda: ((response := send()).status_code, response.text))


def test_an_api_body_may_nest_32_deep_and_no_further(world):
    api = world.api(Role.EDITOR)

    def posted(body):
        return answer(lambda: api.post("/api/v1/catalogue/check/", body, "application/json"))

    said = [posted('{"work":' + "[" * (n - 1) + "]" * (n - 1) + "}") for n in (32, 33, 10**6)]
    assert [(status, "32 levels" in text) for status, text in said] == [
        (400, False),
        (400, True),
        (400, True),
    ]
    status, text = posted(" " * (2_621_440 + 1))
    assert (status, "limit of 2,621,440 bytes" in text) == (413, True)


def test_a_request_that_says_it_is_over_4_gib_is_refused_unread(world):
    def posted(client, path, length=5 * GIB):
        body = {"file": ContentFile(b"HDR", "a.V22"), "to": SOCIETY}
        return answer(lambda: client.post(path, body, CONTENT_LENGTH=str(length)))

    api, browser = world.api(Role.EDITOR), world.browser(Role.EDITOR)
    for status, text in (posted(api, "/api/v1/uploads/"), posted(browser, "/upload/")):
        assert (status, "limit of 4 GiB" in text) == (413, True)
    status, text = posted(Client(), "/account/sign-in/", GIB)
    assert (status, "not signed in" in text) == (403, True)


@slow
def test_evidence_may_have_25_mib(world):
    path = f"/api/v1/conflicts/{Desk(world).rivals().pk}/evidence/"
    api = world.api(Role.EDITOR)

    def posted(size):
        return api.post(path, {"file": ContentFile(bytes(size), "a.pdf")})

    def statuses():
        with taken_back():
            return [posted(size).status_code for size in (25 * MIB, 25 * MIB + 1)]

    assert capped(statuses, memory=256 * MIB) == [201, 413]
