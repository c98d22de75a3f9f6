"""How the edits combine on a transaction, and transactions in a file."""

import json

from ingest.edits.findings import Verdict
from ingest.edits.inspection import Inspection
from ingest.edits.tally import BATCH_RECORDS
from ingest.formats.cwr.versions import V21
from tests.builders import a_file, a_work, an_agreement, checked, edits_broken_by, inspected


def test_every_fault_of_a_transaction_is_reported():
    work = a_work(iswc="T1", version_type="XXX").set("SWR", pr_share=6000).set("SPT", tis_code="9")

    assert {"NWRF004", "NWRF012", "NWRT011", "SPTF009"} <= set(edits_broken_by(work))


def test_a_dropped_record_takes_along_the_records_that_describe_it():
    inspection = inspected(a_work().add("EWT", title="").add("NET").add("PER"))

    assert [record.record_type for record in inspection.transaction.records[6:]] == ["PER"]


def test_a_stored_verdict_restores_what_the_edits_left():
    first = inspected(a_work(iswc="T1").add("ALT", title="lower").add("PER"))
    stored = Verdict.from_plain(json.loads(json.dumps(first.verdict.to_plain())))

    resumed = Inspection(first.raw, verdict=stored)

    assert resumed.transaction.records == first.transaction.records
    assert (resumed.transaction.work.iswc, len(resumed.transaction.records)) == ("", 7)
    assert stored.findings == first.verdict.findings
    assert all(finding.severity.label for finding in stored.findings)


def test_each_fault_stays_with_its_own_work_in_a_file_of_several_batches():
    works = [a_work(f"W{n}") for n in range(BATCH_RECORDS // 2)]
    works[::7] = [work.set("SWR", pr_share=6000) for work in works[::7]]

    check = checked(a_file(*works))

    assert [each.line for each in check.findings] == [3 + 6 * n for n in range(0, len(works), 7)]
    assert (check.transactions, check.rejected) == (len(works), len(works[::7]))


def test_each_type_in_a_batch_meets_its_own_edits():
    agreement, work = an_agreement().without("TER"), a_work().set("SWR", pr_share=6000)

    alone = edits_broken_by(agreement, V21) + edits_broken_by(work, V21)

    assert {"AGRT002", "NWRT011"} <= set(alone)
    assert edits_broken_by(a_file(agreement, work, version=V21)) == alone
