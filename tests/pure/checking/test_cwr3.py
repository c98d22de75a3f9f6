"""What sets CWR 3.0 apart when a file is checked and its claims are compared."""

import io
import subprocess
import sys
from pathlib import Path

import pytest

from ingest.edits.catalogue import rule_of
from ingest.formats.cwr.to_domain import to_work
from ingest.formats.cwr.versions import V22, V30
from ingest.formats.detect import Format, format_of
from tests.builders import Draft, a_file, a_transmission, a_work, checked, findings_of, inspected
from tests.builders.cwr3 import an_ack2
from tests.builders.transactions import Row
from works.domain.lines import Stake
from works.domain.overlap import Comparison

SAMPLES = Path(__file__).parents[4] / "shared/samples"


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="The sample files are not beside the project.")
@pytest.mark.parametrize(
    ("name", "records", "edits"),
    [
        ("CW220002DMP_0000_V3-0-0.SUB", 28, ["PWRF017"]),
        ("CW220003DMP_0000_V3-0-0.ISR", 7, ["ISRF003"]),
    ],
)
def test_the_files_of_another_program_are_read_in_their_variant_layouts(name, records, edits):
    check = checked((SAMPLES / name).read_bytes())

    assert (check.version, check.transactions, check.records) == (V30, 1, records)
    assert [finding.edit for finding in check.findings] == edits


def test_a_file_with_a_header_of_3_0_is_cwr_whatever_version_its_group_gives():
    sent = a_transmission(a_work(), version=V30).set("GRH", version_number="02.20")

    assert format_of(io.BytesIO(sent.as_bytes())) is Format.CWR


def test_a_finding_leads_to_the_rule_of_its_own_version():
    (finding,) = findings_of(a_work().set("SPU", unknown_indicator=""), V30)

    assert "unknown indicator" in rule_of(finding.edit, finding.version)
    assert "unknown indicator" not in rule_of(finding.edit, V22)


def test_a_loss_inside_an_acknowledgement_sets_off_no_harsher_edit():
    work = a_work().set("SPU", ipi_name_number="00123456791")

    assert [each.edit for each in findings_of(an_ack2(work, work), V30)] == ["SPUF007"] * 2


def test_a_work_with_too_many_views_to_add_up_is_rejected_and_told_the_limit():
    work = a_work()
    for name in ("SORREL", "TANSY"):
        stated = [
            Row("OWT", {"pr_share": 1, "recipient_code": f"{name[0]}{n:03d}"}) for n in range(750)
        ]
        work = Draft((*work.add("OWR", last_name=name).rows, *stated))
    (finding,) = findings_of(work, V30)

    assert (finding.edit, "2,000,000 at most" in finding.problem) == ("WRKT031", True)


def test_a_rejected_field_takes_the_default_of_3_0():
    origin = {"intended_purpose": "LIB", "library": "OTTER LIBRARY"}

    assert (
        inspected(a_work().add("ORN", **origin), V30).transaction.records[-1].cd_identifier
        == "INTERNET"
    )


def test_a_chain_is_divided_among_its_writers_alike_in_either_version():
    draft = a_work().with_writer(pr=40).with_writer("SORREL", pr=10)
    works = [to_work(inspected(draft, version).transaction) for version in (V22, V30)]
    comparison = Comparison(dict(enumerate(map(Stake, works))))

    assert all(cell.table[0] == cell.table[1] for cell in comparison.cells)
    assert list(comparison.disputes()) == []


def test_checking_a_file_of_2_2_does_not_load_the_edits_of_3_0():
    program = (
        "import io, sys; from ingest.edits.report import FileCheck; "
        "list(FileCheck(io.BytesIO(sys.stdin.buffer.read()), recipient='052')); "
        "sys.exit('ingest.edits.cwr3' in sys.modules)"
    )

    assert subprocess.run([sys.executable, "-c", program], input=a_file(a_work())).returncode == 0
