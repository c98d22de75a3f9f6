import csv
import io
import json
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from cwrportal.cli import main
from ingest.edits.iswc.report import IswcCheck
from ingest.formats.detect import Format, format_of
from ingest.formats.iswc.names import agency_in, file_name
from ingest.formats.iswc.reading import IswcFile
from ingest.formats.iswc.requests import to_request, to_submission
from ingest.formats.iswc.schema import ADD, FIND, SCHEMA
from ingest.formats.iswc.writing import IswcWriter
from tests.builders.iswc import (
    a_header,
    a_party,
    a_submission,
    apart_from,
    as_flat,
    as_json,
    derived_from,
)
from works.domain.iswc_errors import Error

ISWC = "T0345246801"
FORMS = pytest.mark.parametrize("written", [as_json, as_flat])
RICH = a_submission(
    "W1",
    "L'ÉTÉ, ENCORE",
    a_party(),
    a_party("NETTLE MUSIC", "E"),
    otherTitles=[{"title": "SUMMER AGAIN", "type": "AT"}],
    additionalIdentifiers={"isrcs": ["GBXXX2500001"]},
    **apart_from(ISWC),
    **derived_from(ISWC, kind="Excerpt"),
)


def checked(data):
    stream = io.BytesIO(data)
    check = IswcCheck(stream, format_of(stream))
    return list(check), check


def requests_in(data):
    stream = io.BytesIO(data)
    items = IswcFile(stream, format_of(stream))
    return [to_request(each.plain, allocates=each.kind == ADD) for each in items]


def zipped(data):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("request", data)
    return out.getvalue()


@FORMS
@pytest.mark.parametrize(
    "saved",
    [
        bytes,
        zipped,
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\r\n", b"\t\t\t\t\r") + b"\n\n",
        bytes.rstrip,
    ],
)
def test_both_forms_read_alike_however_they_were_saved(written, saved):
    data = saved(written(RICH, a_submission("W2")))
    assert checked(data)[0] == []
    assert requests_in(data) == requests_in(as_json(RICH, a_submission("W2")))


@pytest.mark.parametrize("form", [Format.ISWC_JSON, Format.ISWC_FLAT])
@pytest.mark.parametrize("kind", [ADD, FIND])
def test_a_request_is_written_as_it_is_read(form, kind):
    more = {
        ADD: {
            "bvltr": "Theme",
            "performers": [
                {"firstName": "", "lastName": "MOSS"},
                {"firstName": "I", "lastName": "RUE"},
            ],
            "instrumentation": ["PIA"],
        },
        FIND: {
            "originalTitle": "ETE",
            "additionalIdentifiers": {"agencyWorkCodes": [{"agency": "052", "workCode": "1A"}]},
        },
    }
    (request,) = requests_in(as_json(RICH | more[kind], find=kind == FIND))
    out = io.BytesIO()
    writer = IswcWriter(out, form=form, kind=kind, header=a_header())
    writer.add(to_submission(request, 7))
    writer.finish()
    assert requests_in(out.getvalue()) == [request]


@FORMS
@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"submissionId": 1}, 906),
        ({"workcode": "W" * 21}, 907),
        ({"workcode": ""}, 907),
        ({"originalTitle": " "}, 908),
        ({"interestedParties": [a_party(nameNumber=375001500)]}, 909),
        ({"interestedParties": [a_party(), a_party(role="XX")]}, 910),
        (apart_from(ISWC, reason="WHY"), 910),
        (derived_from(ISWC, kind="Remix"), 910),
        (derived_from("T1231231234"), 911),
        (apart_from("T1231231234"), 911),
        ({"interestedParties": [a_party(role="E")]}, 951),
        ({"interestedParties": [a_party(nameNumber=0)]}, 952),
        (derived_from(), 953),
        (derived_from(ISWC, kind=""), 953),
        (apart_from(), 954),
        (apart_from(ISWC, reason=""), 954),
    ],
)
def test_an_edit_rejects_only_its_submission(written, changes, error):
    findings, check = checked(written(a_submission(), a_submission("W2") | changes))
    assert [(each.edit, each.severity) for each in findings] == [(f"ISWC{error}", "TR")]
    assert (check.accepted, check.rejected) == (1, 1)


@pytest.mark.parametrize(("code", "title", "accepted"), [(20, 500, 1), (21, 500, 0), (20, 501, 0)])
def test_a_work_code_and_a_title_may_reach_their_limits_but_not_pass_them(code, title, accepted):
    assert checked(as_json(a_submission("W" * code, "T" * title)))[1].accepted == accepted


@pytest.mark.parametrize(("parties", "accepted"), [(500, 1), (501, 0)])
def test_parties_may_reach_the_limit_but_not_pass_it(parties, accepted):
    crowded = a_submission("W1", "PAPER LANTERNS", *[a_party()] * parties)
    assert checked(as_json(crowded))[1].accepted == accepted


def test_what_needs_a_society_is_listed_as_not_checked():
    not_checked = checked(as_json(a_submission()))[1].not_checked
    assert {Error.SENDER, Error.UNKNOWN_ISWC} <= set(not_checked)
    assert Error.WORK_CODE not in not_checked


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"\t2\t", b"\ttwo\t"), (b"Add", b"Find"), (b"false", b"no"), (b"SORREL ADA", b"")],
)
def test_a_flat_line_that_cannot_be_read_is_rejected_alone(old, new):
    data = as_flat(a_submission()) + as_flat(a_submission("W2"), first=2).replace(old, new)
    findings, check = checked(data)
    assert [(each.edit, each.line) for each in findings] == [("ISWC905", 2)]
    assert check.accepted == 1


def _paths(value, path=()):
    yield path
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from _paths(value[key], (*path, key))


def test_the_published_schema_and_the_reader_refuse_the_same_files():
    Draft202012Validator.check_schema(SCHEMA)
    published, sound = Draft202012Validator(SCHEMA), as_json(RICH)
    for path in list(_paths(json.loads(sound)))[1:]:
        for other in (..., None, "x", -1, 2.0, True, [3], {}):
            whole = within = json.loads(sound)
            for key in path[:-1]:
                within = within[key]
            if other is ...:
                del within[path[-1]]
            else:
                within[path[-1]] = other
            findings, _ = checked(json.dumps(whole).encode())
            is_refused = any(each.edit == "ISWC902" for each in findings)
            assert is_refused != published.is_valid(whole), (path, other)


def test_a_file_that_fails_the_schema_is_refused_whole_with_each_path(tmp_path, capsys):
    wrong = a_submission("W2", "B", a_party(nameNumber="12"), colour="red")
    del wrong["originalTitle"]
    (tmp_path / "a.json").write_bytes(as_json(a_submission(), wrong))
    assert main(["check", str(tmp_path / "a.json"), "--format", "json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert (report["outcome"], report["accepted"], report["rejected"]) == ("rejected", 0, 2)
    assert [(each["severity"], each["field"]) for each in report["findings"]] == [
        ("ER", "addSubmissions[1].originalTitle"),
        ("ER", "addSubmissions[1].interestedParties[0].nameNumber"),
        ("warning", "addSubmissions[1]"),
    ]
    (tmp_path / "a.txt").write_bytes(as_flat(RICH))
    assert main(["check", str(tmp_path / "a.txt")]) == 0
    assert "accepted. ISWC flat file: 1 accepted, 0 rejected." in capsys.readouterr().out


@pytest.mark.parametrize(
    "data",
    [as_json(RICH)[:-30], as_json(), b"[]", b'{"a":' * 99, as_flat(RICH).decode().encode("cp1252")],
)
def test_what_cannot_be_read_is_refused_whole(data):
    findings, check = checked(data)
    assert "ISWC901" in [each.edit for each in findings]
    assert check.outcome == "rejected"


def test_a_spreadsheets_quotes_are_taken_off_and_its_commas_are_named():
    plain = as_flat(a_submission(title='"HEROES"'))
    rows = list(csv.reader(io.StringIO(plain.decode()), "excel-tab", quoting=csv.QUOTE_NONE))
    for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
        csv.writer(saved := io.StringIO(), "excel-tab", quoting=quoting).writerows(rows)
        assert requests_in(saved.getvalue().encode()) == requests_in(plain)
    assert requests_in(plain)[0].work.title == '"HEROES"'
    assert "with tabs" in checked(plain.replace(b"\t", b","))[0][0].fix


def test_a_name_gives_the_time_the_agency_and_the_sender():
    created = datetime(2025, 3, 1, 9, 30, tzinfo=UTC)
    name = file_name(created=created, agency="052", sender="BRS", form=Format.ISWC_FLAT)
    assert (name, agency_in(name)) == ("iswcp_2025-03-01T09-30-00_052_BRS_315.txt", "052")


def test_the_manual_lists_every_error_and_its_example_passes():
    manual = (Path(__file__).parents[3] / "docs" / "iswc.md").read_text()
    assert all(f"| {error.value} | {error.rule} |" in manual for error in Error)
    assert checked(manual.split("```json")[1].split("```")[0].encode())[0] == []
