"""`cwrportal check`, as a person or a script meets it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import cwrportal
from cwrportal.cli import main
from cwrportal.cli.check import LARGE
from tests.builders import a_file, a_work, zipped

GOOD = a_file(a_work())
PARTLY = a_file(a_work("W1"), a_work("W2", version_type="XXX"), a_work("W3", iswc="T1"))
PROGRAM = "import sys; from cwrportal.cli import main; code = main(); "


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(cwrportal.__file__).parents[1]))
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)


@pytest.fixture
def check(capsys):
    """Runs the command on some bytes, and gives its exit code and what it printed."""

    def run(data, *options):
        Path("a.V22").write_bytes(data)
        code = main(["check", "a.V22", *options])
        return code, *capsys.readouterr()

    return run


def on_a_terminal(data):
    pty = pytest.importorskip("pty")
    Path("a.V22").write_bytes(data)
    ours, theirs = pty.openpty()
    command = [sys.executable, "-c", PROGRAM, "check", "a.V22"]
    with subprocess.Popen(command, stdout=theirs, stderr=theirs):
        os.close(theirs)
        shown = b""
        try:
            while more := os.read(ours, 4096):
                shown += more
        except OSError:  # How Linux says that the other end has closed.
            pass
    os.close(ours)
    return shown.decode()


class TestJson:
    def test_has_the_counts_and_each_finding(self, check):
        _, out, _ = check(PARTLY, "--format", "json")

        report = json.loads(out)
        findings, not_checked = report.pop("findings"), report.pop("not_checked")
        assert "SWRF009" in report.pop("digits_only")
        assert "NWRT013" in not_checked
        assert report == {
            "file": "a.V22",
            "format": "cwr",
            "version": "2.2",
            "outcome": "partly_rejected",
            "transactions": 3,
            "accepted": 2,
            "rejected": 1,
            "records": 22,
            "omitted_findings": 0,
        }
        assert [each["severity"] for each in findings] == ["TR", "FR"]
        assert '"XXX"' in findings[0].pop("message")
        assert findings[0] == {
            "edit": "NWRF012",
            "severity": "TR",
            "line": 9,
            "record": "NWR",
            "field": "version_type",
            "value": "XXX",
            "count": 1,
        }

    def test_is_one_line_for_each_file_even_one_that_is_not_cwr(self, capsys):
        Path("a.zip").write_bytes(zipped(GOOD))
        Path("b.txt").write_bytes(b"")

        assert main(["check", "a.zip", "b.txt", "--format", "json"]) == 1

        reports = map(json.loads, capsys.readouterr().out.splitlines())
        assert [(each["file"], each["version"], each["outcome"]) for each in reports] == [
            ("a.zip", "2.2", "accepted"),
            ("b.txt", None, "rejected"),
        ]

    def test_lists_the_recipients_edits_that_need_its_data_as_not_checked(self, check):
        def not_checked(*options):
            return set(json.loads(check(GOOD, "--format", "json", *options)[1])["not_checked"])

        assert not_checked() < not_checked("--to", "sgae") == not_checked("--to", "72")

    def test_applies_the_recipients_own_edits(self, check):
        report = json.loads(check(GOOD, "--format", "json", "--to", "sacem")[1])
        assert {finding["edit"] for finding in report["findings"]} == {"NWRT041"}


class TestExitCode:
    @pytest.mark.parametrize(
        ("data", "code"),
        [(GOOD, 0), (a_file(a_work(iswc="T1")), 0), (PARTLY, 1), (GOOD[:-40], 1)],
        ids=["accepted", "field dropped", "partly rejected", "rejected"],
    )
    def test_is_1_only_if_something_is_rejected(self, check, data, code):
        assert check(data)[0] == code

    def test_is_2_for_a_missing_file_and_the_others_are_still_checked(self, capsys):
        Path("a.V22").write_bytes(PARTLY)

        assert main(["check", "gone.V22", "a.V22"]) == 2

        out, err = capsys.readouterr()
        assert "gone.V22: No such file" in err
        assert "a.V22: partly rejected." in out

    def test_is_2_for_an_unknown_society(self, check):
        code, out, err = check(GOOD, "--to", "NOBODY")

        assert (code, out) == (2, "")
        assert "no such society" in err

    def test_is_2_for_a_limit_that_is_no_number(self, check, monkeypatch):
        monkeypatch.setenv("CWRPORTAL_MAX_LINE_LENGTH", "long")

        code, _, err = check(GOOD)

        assert code == 2
        assert "CWRPORTAL_MAX_LINE_LENGTH" in err


class TestText:
    @pytest.mark.parametrize(
        ("work", "value"),
        [
            (a_work().set("SWT", tis_code="9999"), "9999"),
            (a_work(version_type="XXX"), "XXX"),
            (a_work().add("NAT", title_type="??"), "??"),
        ],
    )
    def test_underlines_the_field_however_far_along_the_line(self, check, work, value):
        lines = check(a_file(work))[1].splitlines()

        at = next(n for n, line in enumerate(lines) if "^" in line)
        marked = [
            shown for shown, mark in zip(lines[at - 1], lines[at], strict=False) if mark == "^"
        ]
        assert "".join(marked) == value
        assert max(map(len, lines)) <= 80

    def test_allows_for_wide_characters_when_it_underlines(self, check):
        work = a_work().set("SWT", party_number="燈", tis_code="燈籠")

        lines = check(a_file(work, character_set="UTF-8"))[1].splitlines()

        assert "    | " + " " * (44 + 1) + "^" * (4 + 2) in lines

    def test_sums_up_by_edit_with_the_harshest_first_and_ends_with_the_outcome(self, check):
        out = check(PARTLY)[1]

        summary = out.partition("Findings by edit\n")[2].splitlines()
        assert [line.split()[:4] for line in summary[:2]] == [
            ["1", "NWRF012", "Transaction", "rejected"],
            ["1", "NWRF004", "Field", "dropped"],
        ]
        assert "Not checked offline" in summary
        assert (
            summary[-1]
            == "a.V22: partly rejected. CWR 2.2, 3 transactions: 2 accepted, 1 rejected."
        )

    def test_shows_a_repeated_fault_once_with_a_count(self, check):
        data = a_file(*(a_work(f"W{n}", version_type="XXX") for n in range(5)))

        out = check(data)[1]

        assert out.count('"XXX"') == 1
        assert "a.V22:3:143: Transaction rejected NWRF012, the first of 5" in out
        assert check(data, "--all")[1].count('"XXX"') == 5

    def test_shows_three_examples_of_an_edit_and_says_that_there_are_more(self, check):
        out = check(a_file(*(a_work(f"W{n}", iswc=f"T{n}") for n in range(5))))[1]

        assert out.count("Field dropped NWRF004") == 3
        assert "5  NWRF004" in out
        assert "--all" in out

    def test_never_passes_a_files_escape_codes_to_the_terminal(self, check):
        out = check(a_file(a_work(title="A\x1b[2JB")))[1]

        assert "U+001B" in out
        assert "\x1b" not in out


class TestProcess:
    def test_imports_no_django_and_draws_no_bar_into_a_pipe(self):
        Path("a.V22").write_bytes(GOOD + b"\n" * LARGE)
        heavy = "{'django', 'celery', 'rich'} & {name.split('.')[0] for name in sys.modules}"
        command = [sys.executable, "-c", f"{PROGRAM} print(code, {heavy})", "check", "a.V22"]

        done = subprocess.run(command, capture_output=True, text=True, check=True)

        assert (done.stdout.splitlines()[-1], done.stderr) == ("0 set()", "")

    def test_on_a_terminal_a_large_file_gets_a_progress_bar(self):
        shown = on_a_terminal(GOOD + (b" " * 1022 + b"\r\n") * (LARGE // 1024))

        assert "Checking a.V22" in shown
        assert "100%" in shown
        assert "1 accepted" in shown

    def test_on_a_terminal_a_small_file_gets_colour_and_no_bar(self):
        shown = on_a_terminal(GOOD)

        assert "\x1b[1;32maccepted" in shown
        assert "Checking" not in shown
