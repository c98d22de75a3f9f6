import io
import json
from pathlib import Path

import jsonschema
import pytest

from cwrportal.cli import main
from ingest.convert.checking import check
from ingest.convert.notes import Kind
from ingest.formats.cwr.source import Unreadable
from ingest.formats.envelope import Envelope
from ingest.formats.json.schema import file_schema
from tests.builders import a_file, a_transmission, a_work, an_ack, an_agreement, zipped
from tests.builders.checking import checked
from tests.builders.unofficial import an_unofficial_file
from tests.pure.convert.running import converted, subjects, values_in
from tests.pure.specimens import a_full_work

NAME = "CW260007BRS_052.V22"
SCHEMA = Path(__file__).parents[3] / "docs" / "works.schema.json"


def as_json(*works, **members):
    return json.dumps({"works": works, **members}).encode()


def plain_work(**changes):
    return json.loads(converted(a_file(a_work()), "json")[0])["works"][0] | changes


def test_the_published_schema_is_current_and_admits_what_is_written():
    published = json.loads(SCHEMA.read_text())
    assert published == file_schema(), "See docs/converting.md for how to write it again."
    jsonschema.validate(json.loads(converted(a_file(a_full_work()), "json")[0]), published)


def test_new_works_and_revisions_share_one_group_and_agreements_are_said_to_be_lost():
    source = a_file(an_agreement(), a_work("W1"), a_work("W2", record_type="REV"))
    result, report = converted(zipped({NAME: source}), "3.0")

    assert [line[:6] for line in result.splitlines() if line.startswith(b"GRH")] == [b"GRHWRK"]
    assert (report.transactions, report.written, report.is_sound) == (3, 2, True)
    assert any("(AGR): CWR 3.0 has no" in each for each in subjects(report, Kind.LOST))
    assert report.name.endswith("0007BRS_052_V3-0-0.SUB")
    assert report.name.encode() in result.splitlines()[0]
    assert b"GRHREV" in converted(result, "2.2", revisions=True)[0]


def test_a_work_that_is_both_new_and_revised_is_said_to_clash_in_cwr_3():
    _, report = converted(a_file(a_work("W1"), a_work("W1", record_type="REV")), "3.0", name=NAME)
    assert report.rejected == 1
    assert "WRKF003" in subjects(report, Kind.MISSING)[0]


@pytest.mark.parametrize("share", ["5O.00", "99000"])
def test_a_faulty_work_is_converted_and_said_and_an_unreadable_one_is_left_out(share):
    source = a_transmission(a_work("W1").with_writer(pr=40), a_work("W2"), a_work("W3"))
    source = source.rewrite("SWT#2", lambda line: line.replace("05000", share))
    result, report = converted(source.as_bytes(), "json")

    assert [work.submitter_work_number for work in values_in(result)] == ["W1", "W3"]
    assert not report.is_sound
    assert (report.topics[0].kind, report.topics[0].examples[0].number) == (Kind.LEFT_OUT, "W2")
    assert any("NWRT011" in each for each in subjects(report, Kind.FAULT))


def test_a_control_character_does_not_make_json_that_cannot_be_read():
    source = a_file(a_work(contact_name="JO THISTLE")).replace(b"JO THISTLE", b"JO\tTHISTLE")
    assert values_in(converted(source, "json")[0])[0].contact_name == "JO THISTLE"


@pytest.mark.parametrize(
    "source", [a_file(a_work().add("NAT")), an_unofficial_file()], ids=range(2)
)
def test_utf8_that_was_read_as_latin_1_is_said(source):
    _, report = converted(source.replace(b"LANTERNS", "LANTÉRN".encode()), "json")
    assert "How the file was read" in subjects(report, Kind.DERIVED)


def test_a_header_whose_numbers_are_not_digits_is_written_without_them():
    header = {"creation_date": "2026-01-05", "creation_time": "½", "sender_ipi_name_number": "№1"}
    _, report = converted(as_json(plain_work(), header=header), "2.2")
    assert "The sender's IPI name number in HDR" in subjects(report, Kind.MISSING)


def test_a_file_cut_short_does_not_come_out_whole_unremarked():
    _, report = converted(a_transmission(a_work()).without("TRL").as_bytes(), "2.1")
    assert "FILE005" in subjects(report, Kind.FAULT)[0]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"", "empty"),
        (b"title,writer\n", "starts with HDR"),
        (b'{"works": [{"title": ', "JSON"),
        (b'{"tracks": []}', "not a file of works"),
        (a_file(an_ack()), "answers and not works"),
        (a_file(an_agreement()), "no such transaction"),
    ],
    ids=range(6),
)
def test_a_file_with_nothing_to_convert_is_refused_with_the_reason(source, words):
    with pytest.raises(Unreadable, match=words):
        converted(source, "3.0")


@pytest.mark.parametrize(
    ("title", "target", "declared"),
    [("Déjà", "3.0", False), ("Déjà", "2.2", True), ("Лодка", "3.0", True), ("LAMP", "2.2", False)],
)
def test_utf8_is_declared_only_when_the_text_needs_it(title, target, declared):
    sender = Envelope(sender_name="BRAMBLE SONGS", sender_ipi_name_number="00512040124")
    result, _ = converted(as_json(plain_work(title=title)), target, sender=sender)

    assert (b"UTF-8" in result.splitlines()[0]) == declared
    assert title in values_in(result)[0].titles
    assert checked(result).accepted == 1


def test_a_number_is_never_cut_and_a_missing_sender_is_said():
    works = plain_work(submitter_work_number="X" * 15), plain_work(title="LONG " * 13 + "X")
    result, report = converted(as_json(*works), "2.2")

    assert [len(work.title) for work in values_in(result)] == [59]
    assert subjects(report, Kind.LEFT_OUT) == ["Transactions with a value that does not fit"]
    assert subjects(report, Kind.LOST) == ["Work: title past 60 characters"]
    assert "The sender's name in HDR" in subjects(report, Kind.MISSING)


def test_json_is_checked_by_the_edits_of_cwr():
    works = plain_work(), plain_work(submitter_work_number="W2", version_type="NEW"), {"title": 1}
    result = check(io.BytesIO(as_json(*works)))
    findings = [(each.edit, each.problem.split(":")[0]) for each in result]

    assert findings[0] == ("NWRF012", "W2, NWR")
    assert ("", "works[2].title") in findings
    assert (result.format, result.transactions, result.accepted) == ("json", 3, 1)


class TestTheCommand:
    @pytest.fixture
    def source(self, tmp_path):
        (tmp_path / NAME).write_bytes(a_file(a_work()))
        return tmp_path / NAME

    def test_writes_to_standard_output_and_reports_on_standard_error(self, source, capfdbinary):
        assert main(["convert", str(source), "--to", "3.0"]) == 0
        out, err = capfdbinary.readouterr()
        assert checked(out).version == "3.0"
        assert b"Lost\n  Ownership shares (1 transaction)\n      W1: BRAMBLE SONGS: PR 50%" in err

    def test_names_the_result_in_a_folder_and_lists_every_note(self, source, tmp_path):
        arguments = ["convert", str(source), "--to=3.0", "-o", str(tmp_path)]
        assert main([*arguments, "--report", str(tmp_path / "notes.csv")]) == 0
        assert len(list(tmp_path.glob("CW*_V3-0-0.SUB"))) == 1
        assert "W1,PAPER LANTERNS,Lost,Ownership shares" in (tmp_path / "notes.csv").read_text()
        assert main(arguments) == 2

    def test_harms_neither_its_source_nor_an_earlier_result(self, source, tmp_path, capsys):
        before, bad = source.read_bytes(), tmp_path / "bad"
        bad.write_text("nothing")
        assert main(["convert", str(source), "--to", "json", "-o", str(source)]) == 2
        assert main(["convert", str(bad), "--to", "json", "-o", str(source)]) == 1
        assert main(["convert", str(tmp_path / "none"), "--to", "json"]) == 2
        assert main(["convert", str(source), "--to", "csv"]) == 2
        assert source.read_bytes() == before
        assert capsys.readouterr().err.count("cwrportal convert: ") == 4
