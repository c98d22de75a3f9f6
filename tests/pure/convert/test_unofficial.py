import io
import json
from datetime import date

import pytest

from cwrportal.cli import main
from ingest.convert.notes import Kind
from ingest.convert.reading import read_works
from ingest.formats.detect import Format, format_of
from tests.builders import a_file, a_transmission, a_work, zipped
from tests.builders.checking import checked
from tests.builders.unofficial import an_unofficial_file, an_unofficial_work
from tests.pure.convert.running import converted, subjects, values_in

FILE = an_unofficial_file()


@pytest.mark.parametrize(
    "data",
    [
        FILE,
        zipped(FILE),
        b"\xef\xbb\xbf" + FILE.replace(b"\r", b""),
        FILE.replace(b"2026", b"    "),
    ],
    ids=["plain", "zipped", "resaved", "undated"],
)
def test_it_is_recognised_and_the_standard_reader_refuses_it_by_name(data):
    (finding,) = (each for each in checked(data).findings if each.severity == "ER")
    assert "unofficial field list" in finding.problem
    assert format_of(io.BytesIO(data)) is Format.UNOFFICIAL


def test_a_damaged_standard_file_is_not_taken_for_it():
    without_version = a_transmission(a_work()).rewrite("HDR", lambda h: h.replace("01.10", "")[:90])
    for data in (without_version.as_bytes(), a_file(a_work()).replace(b"\nNWR", b"\nWRK")):
        assert format_of(io.BytesIO(data)) is Format.CWR


def test_every_record_is_read_at_its_own_positions():
    (work,) = values_in(FILE)
    assert (work.title, work.iswc, work.duration) == ("Paper Lanterns", "T9000000011", 225)
    assert [(str(p.identity), p.shares, p.territories[0].tis_code) for p in work.parties] == [
        ("BRAMBLE SONGS", (5000, 10000, 10000), "2136"),
        ("IDA FENNEL", (5000, 0, 0), "2136"),
    ]
    assert (work.other_titles[0].title, work.performers[0].first_name) == ("LANTERNS", "JO")
    assert (work.recordings[0].release_date, work.origins[0].episode_number) == (
        date(2023, 1, 5),
        "0001",
    )


@pytest.mark.parametrize(
    ("half", "whole"), [("000050", "000100"), ("050000", "100000"), ("050.00", "100.00")]
)
def test_the_unit_of_the_shares_is_told_from_their_totals(half, whole):
    (work,) = values_in(an_unofficial_file(an_unofficial_work(half=half, whole=whole)))
    assert work.publishers[0].shares == (5000, 10000, 10000)


def test_a_conversion_says_what_is_missing_and_invents_no_link():
    result, report = converted(FILE, "2.2")
    (work,) = values_in(result)

    assert work.writers[0].publishers == []
    assert (work.publishers[0].party_number, len(work.writers[0].party_number)) == ("000000007", 9)
    assert "The link from each writer to a publisher (PWR)" in subjects(report, Kind.MISSING)
    assert any("hundredths" in each for each in subjects(report, Kind.DERIVED))
    assert (report.is_sound, report.rejected) == (True, 1)


def test_a_bad_share_costs_its_work_only_and_a_cut_file_is_a_fault():
    data = an_unofficial_file(an_unofficial_work(half="50%   "), an_unofficial_work("W2"))
    file = read_works(io.BytesIO(data[: data.index(b"GRT")]))
    bad, good = file

    assert (bad.value, bad.findings[0].value, good.number) == (None, "50%", "W2")
    assert [each.edit for each in file.faults] == ["FILE005"]


def test_check_says_which_layout_it_is(tmp_path, capsys):
    (tmp_path / "a.V22").write_bytes(FILE)
    assert main(["check", str(tmp_path / "a.V22"), "--format", "json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert (report["format"], report["outcome"], report["rejected"]) == (
        "unofficial",
        "rejected",
        1,
    )
    assert "(PWR)" in report["findings"][1]["message"]
