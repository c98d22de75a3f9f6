import io

import pytest

from ingest.edits.report import FileCheck
from ingest.formats.limits import Limits
from tests.builders import a_file, a_transmission, a_work, checked, zipped


def refusal(subject, **limits):
    check = checked(subject, limits=Limits(**limits))
    assert check.outcome == "rejected"
    (finding,) = check.findings
    assert finding.edit == "FILE001"
    return finding


def test_a_line_may_reach_the_limit_but_not_pass_it():
    def padded_to(length):
        return a_transmission(a_work()).rewrite("SPU", lambda line: line.ljust(length))

    assert checked(padded_to(4096)).outcome == "accepted"
    assert "Line 4 is longer than the limit of 4,096" in refusal(padded_to(4097)).message


def test_a_file_without_line_breaks_is_refused_before_it_is_all_read():
    stream = io.BytesIO(b"HDR" + b"X" * (4 << 20))

    (finding,) = FileCheck(stream)

    assert "line break" in finding.fix
    assert stream.tell() < 1 << 20


def test_a_transaction_may_reach_the_limit_but_not_pass_it():
    assert checked(a_work(), limits=Limits(transaction_records=6)).outcome == "accepted"
    assert "limit of 5 records" in refusal(a_work(), transaction_records=5).message


@pytest.mark.parametrize(("groups", "is_refused"), [(1000, False), (1001, True)])
def test_groups_may_reach_the_limit_but_not_pass_it(groups, is_refused):
    header, group = a_file(a_work()).splitlines(keepends=True)[:2]

    findings = checked(header + group * groups).findings

    assert any("more groups than the limit" in each.problem for each in findings) is is_refused


def test_a_zip_is_judged_by_its_size_unzipped():
    data = a_file(a_work()).ljust(2048)

    assert checked(zipped(data), limits=Limits(file_size=2048)).outcome == "accepted"
    assert "limit of 2 KiB" in refusal(zipped(data + b" "), file_size=2048).message


def test_findings_past_the_limit_are_counted_and_the_reason_for_rejection_is_kept():
    work = a_work().set("SWR", pr_share=6000)
    for _ in range(5):
        work = work.add("ALT", title_type="??")

    check = checked(work, limits=Limits(transaction_findings=3))

    assert (len(check.findings), check.omitted_findings, check.outcome) == (3, 3, "rejected")
    assert "NWRT011" in [finding.edit for finding in check.findings]


def test_a_limit_is_set_in_the_environment(monkeypatch):
    monkeypatch.setenv("CWRPORTAL_MAX_LINE_LENGTH", "900")

    assert Limits.from_environment() == Limits(line_length=900)


@pytest.mark.parametrize("value", ["4G", "0", "-1"])
def test_a_limit_that_is_no_number_is_refused_by_name(monkeypatch, value):
    monkeypatch.setenv("CWRPORTAL_MAX_FILE_SIZE", value)

    with pytest.raises(ValueError, match="CWRPORTAL_MAX_FILE_SIZE"):
        Limits.from_environment()
