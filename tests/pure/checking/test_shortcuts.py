"""The quick ways through the edits, and several processes, find just what the plain way does."""

import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from random import Random

import pytest

import cwrportal
from ingest.edits import inspection, repeats, report
from ingest.edits.findings import TR
from ingest.edits.registry import TRANSACTION_CHECKS
from ingest.edits.rulebook import load_edits, record_plans
from ingest.edits.splits import MOST_SPLITS, SoundSplits
from ingest.edits.workers import in_workers
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V21, V22, V30
from tests.builders import a_file, a_work, an_agreement
from tests.builders.checking import checked
from tests.pure.checking.test_fuzzing import with_odd_field
from tests.pure.specimens import a_full_ack, a_full_agreement, a_full_work

SHARED_OUT = (
    a_work()
    .with_publisher(pr=25, mr=50, sr=50, collects={"2136": (25, 50, 50), "0276": None})
    .with_publisher("FAR", publisher_type="SE", pr=0, mr=0, sr=0, collects={"0276": (25, 50, 50)})
    .with_publisher("OTHER", pr=25, mr=50, sr=50, controlled=False)
    .with_writer(pr=25)
    .with_writer("SORREL", pr=25, controlled=False)
)
# Passes only because of the income participant.
PARTICIPATED = SHARED_OUT.set("SPT", pr_share=2000).set("OWR", designation="PA")
CHANGED = SHARED_OUT.set("SPT", pr_share=2000, shares_change="Y")
VALUES = {
    1: "YNE",
    2: ("AQ", "PA", "SE", "E", "C", "02"),
    4: ("0276", "2136"),
    5: ("00000", "05000", "10000"),
}


def with_one_change(lines, version):
    for at, line in enumerate(lines[1:], 1):
        yield [*lines[:at], *lines[at + 1 :]]
        other = {"S": "O", "O": "S"}.get(line[0], line[0]) + line[1:]
        changed = [other]
        for field in list(LAYOUTS[version][line[:3]].fields.values())[2:]:
            before, after = line[: field.span.start], line[field.span.stop :]
            for value in VALUES.get(field.size, [""]):
                changed.append(before + value.ljust(field.size) + after)
        yield from ([*lines[:at], each, *lines[at + 1 :]] for each in changed if each != line)


def verdict_on(lines, version):
    return inspection.Inspection(RawTransaction(1, lines, version)).run_file_edits()


@pytest.mark.parametrize(
    ("work", "version"),
    [(SHARED_OUT, V22), (PARTICIPATED, V22), (CHANGED, V21), (SHARED_OUT.in_cwr_3(), V30)],
)
def test_a_work_that_is_one_change_from_a_sound_one_meets_every_edit(work, version, monkeypatch):
    lines = work.lines(version)
    assert not verdict_on(lines, version).rejected_by
    spoilt = list(with_one_change(lines, version))
    quick = [verdict_on(each, version) for each in spoilt]

    monkeypatch.setattr(inspection, "sound_splits", lambda *_: SoundSplits())
    for plan in record_plans(version).values():
        monkeypatch.setattr(plan, "passes", lambda *_: False)

    assert [verdict_on(each, version) for each in spoilt] == quick
    assert len({edit for verdict in quick for edit in verdict.rejected_by}) > 20


@pytest.mark.parametrize("version", [V21, V22, V30])
def test_what_is_remembered_of_a_record_is_what_its_fields_say(version):
    random = Random(1)
    for record_type, layout in LAYOUTS[version].items():
        for _ in range(5):
            size = random.randrange(layout.length)
            text = record_type + "".join(random.choices("0011 A", k=size)).rstrip()
            fields, record = layout.of(text).fields, layout.read(text)
            said = {name: f.read(text.ljust(2000)[f.span]) for name, f in fields.items()}
            assert {name: getattr(record, name) for name in fields} == said


@pytest.mark.parametrize("at_once", [1, 3, 1000])
def test_a_repeated_number_is_found_in_or_out_of_order(at_once, monkeypatch):
    monkeypatch.setattr(repeats, "STORED_AT_ONCE", at_once)
    numbers = "ABCCDAEFGHFBZYXYZ"
    works = [a_work().set("NWR", submitter_work_number=each) for each in numbers]

    found = checked(a_file(*works)).findings

    assert "".join(each.text[81] for each in found if each.edit == "NWRF003") == "CAFBYZ"


def test_an_edit_of_the_split_rejects_and_needs_nothing_else():
    load_edits(V30)
    checks = [c for each in TRANSACTION_CHECKS.values() for c in each if c.of_the_split]

    assert {(c.edit.severity, c.having, c.given) for c in checks} == {(TR, None, None)}


def test_only_so_many_splits_are_remembered():
    sound = SoundSplits()
    for n in range(MOST_SPLITS + 1):
        sound.remember((n,))
    sound.remember(tuple(range(1000)))

    assert sound == {(MOST_SPLITS,)}


@pytest.mark.slow
@pytest.mark.parametrize("recipient", ["", "052", "072"])
def test_several_processes_give_the_report_of_one(recipient, monkeypatch):
    monkeypatch.setattr(report, "TASK_RECORDS", 30)
    cited = SHARED_OUT.set("SPU", submitter_agreement_number="A2")
    works = [cited.set("NWR", submitter_work_number=f"W{n % 50}") for n in range(60)]
    agreements = [a_full_agreement(), an_agreement("A2", number_of_works=3)]
    lines = (
        a_file(*works, a_full_work("F"), *agreements, a_full_ack()).decode("latin-1").split("\r\n")
    )
    random = Random(recipient)
    for at in random.sample(range(2, 600), 40):
        lines[at] = lines[at][:19] + with_odd_field(lines[at], random)[19:]
    data = "\r\n".join(lines).encode("latin-1")

    one, three = (checked(data, recipient=recipient, jobs=jobs) for jobs in (1, 3))

    assert three.findings == one.findings
    assert {"NWRF003", "AGRT004"} < {finding.edit for finding in one.findings}
    for name in ("accepted", "rejected", "records", "omitted_findings", "not_checked"):
        assert getattr(three, name) == getattr(one, name)


@pytest.mark.slow
def test_workers_read_only_a_little_ahead():
    tasks = iter(range(1000))
    with closing(in_workers(str, tasks, 2)) as results:
        assert [next(results), next(results)] == ["0", "1"]

    assert next(tasks) < 12


@pytest.mark.slow
def test_a_worker_that_dies_is_an_error_and_not_a_shorter_report():
    with pytest.raises(ChildProcessError, match="--jobs 1"):
        list(in_workers(os._exit, [1], 2))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("send", "number", "code"), [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -9)]
)
def test_no_worker_outlives_the_command(send, number, code):
    program = """if True:
        import itertools, signal, sys
        from ingest.edits.workers import in_workers
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            for n in in_workers(abs, itertools.count(), 2):
                if n == 50:
                    print("busy", flush=True)
        except KeyboardInterrupt:
            sys.exit(130)
    """
    with subprocess.Popen(
        [sys.executable, "-c", program],
        cwd=Path(cwrportal.__file__).parents[1],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        assert process.stdout.readline() == b"busy\n"
        send(process.pid, number)

        # The workers hold the same pipes, so these close only when all have ended.
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == code
