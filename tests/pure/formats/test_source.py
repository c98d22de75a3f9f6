"""From bytes to lines: character sets, zips, and files longer than one block."""

import io
import zipfile

import pytest

from ingest.formats.cwr.source import BLOCK, Quirk, Source, Unreadable
from ingest.formats.limits import DEFAULT_LIMITS
from tests.builders import a_file, a_work, findings_of, zipped
from tests.pure.specimens import records_in

PLAIN = a_file(a_work())


def source_of(data):
    return Source(io.BytesIO(data), DEFAULT_LIMITS)


@pytest.mark.parametrize(
    ("character_set", "title"),
    [("UTF-8", "Бумажные фонари 🏮"), ("Big5", "許功蓋的燈籠"), ("GB", "纸灯笼"), ("big5", "燈籠")],
)
def test_positions_count_characters_in_the_declared_set(character_set, title):
    work = a_work().add("NAT", title=title, title_type="OL", language_code="ZH")
    data = a_file(work, character_set=character_set)

    native = records_in(data)[0][-1]

    assert (native.title, native.title_type, native.language_code) == (title, "OL", "ZH")
    assert findings_of(data) == []


@pytest.mark.parametrize("character_set", ["UTF-8", "Big5", "GB"])
def test_the_declaration_is_found_after_a_sender_name_in_that_set(character_set):
    data = a_file(a_work(), character_set=character_set, sender_name="山水 SONGS")

    assert "山水 SONGS" in next(iter(source_of(data)))


@pytest.mark.parametrize("shift", range(5))
def test_neither_a_character_nor_a_line_end_is_cut_at_the_end_of_a_block(shift):
    header = a_file(character_set="UTF-8").splitlines()[0].decode().rstrip()
    lines = [header + "X" * shift, *["灯"] * (BLOCK // 5 + 10)]
    source = source_of("\r\n".join(lines).encode())

    assert list(source) == lines
    assert source.quirks == {}


def test_empty_lines_keep_their_numbers_across_blocks():
    lines = list(source_of(b"HDR\n" + b"\n" * BLOCK + b"TRL\n\n"))

    assert (len(lines), lines[-1]) == (BLOCK + 2, "TRL")


def test_one_cr_among_other_line_ends_is_noted_at_its_line():
    source = source_of(b"HDR\r\nGRH\nNWR\rGRT\r\n")

    assert list(source) == ["HDR", "GRH", "NWR", "GRT"]
    assert source.quirks[Quirk.CR_LINE_ENDS].line == 3


@pytest.mark.parametrize("compression", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_zip_is_read_past_the_extras_that_desktops_add(compression):
    members = {"out/": b"", "out/A.V22": PLAIN, "__MACOSX/out/._A.V22": b"\0", ".DS_Store": b"\0"}
    source = source_of(zipped(members, compression))

    assert list(source) == list(source_of(PLAIN))
    assert source.name_in_zip == "A.V22"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\r\n  \r\n", "empty"),
        (b"%PDF-1.7\0\0", "not text"),
        (zipped({}), "holds 0 files"),
        (zipped({"A.V22": PLAIN, "B.V22": PLAIN}), "holds 2 files"),
        (zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""}), "spreadsheet"),
        (zipped(PLAIN, zipfile.ZIP_BZIP2), "other than Deflate"),
        (zipped(PLAIN)[:-30], "damaged"),
        (zipped(PLAIN, zipfile.ZIP_STORED).replace(b"05000", b"02500"), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, cause):
    with pytest.raises(Unreadable, match=cause):
        list(source_of(data))
