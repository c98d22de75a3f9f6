"""No input ends in a traceback. CWRPORTAL_FUZZ_RUNS sets how many files each test makes."""

import io
import os
from pathlib import Path
from random import Random

import pytest

from cwrportal.cli.check_text import print_report
from ingest.edits.facts import RegistryFacts
from ingest.edits.inspection import Inspection
from ingest.edits.report import FileCheck
from ingest.edits.scan import Scan
from ingest.formats.cwr.framing import SUBMITTED_TYPES
from ingest.formats.cwr.from_domain import agreement_records, work_records
from ingest.formats.cwr.records import LAYOUTS, write_record
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.formats.cwr.versions import V21, V22
from tests.builders import Draft, a_file, a_work, line_of, zipped
from tests.builders.transactions import Row
from tests.pure.specimens import a_full_ack, a_full_agreement, a_full_work

RUNS = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", "100"))
DRAFTS = [a_work(), a_full_work(), a_full_work(version=V21), a_full_agreement(), a_full_ack()]
FILES = [
    a_file(a_full_agreement(), a_full_work(), a_work("W2", record_type="REV")),
    a_file(a_full_work(version=V21), a_work("W2"), version=V21),
    a_file(a_work().add("NAT", title="燈籠"), character_set="Big5"),
    a_file(a_work().add("NAT", title="Été 灯"), character_set="UTF-8"),
    a_file(a_full_ack(), a_work(record_type="ISW")),
]
DETAILS = sorted(set(LAYOUTS[V22]) - {"HDR", "GRH", "GRT", "TRL"})
CODES = (
    "E I Y N U AQ SE AM PA CA AR AS AC OS OG MOD ORI SER FIL LIB OT 2136 0276 052 099 000".split()
)
ODD = ["", "0" * 25, "9" * 25, "-1", "1", "2", "5000", "{0}", "%s", "²", "é", "ß", "\t", "\x1b[2J"]
BYTES = [b"\0", b"\r", b"\n", b"\x1a", b"\xff", b"\xc3", b"\x85", b" ", b"9", b"\xef\xbb\xbf", b""]


def with_odd_field(line, random):
    if line[:3] not in LAYOUTS[V22]:
        return line
    field = random.choice(list(LAYOUTS[V22][line[:3]].fields.values()))
    value = random.choice(CODES + ODD).ljust(field.size)[: field.size]
    return line.ljust(field.span.stop)[: field.span.start] + value + line[field.span.stop :]


def with_odd_bytes(data, random):
    data = bytearray(data)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(data))
        data[at : at + random.randint(0, 2)] = random.choice([*BYTES, random.randbytes(2)])
    return bytes(data)


def bytes_changed(random):
    return with_odd_bytes(random.choice(FILES), random)


def fields_changed(random):
    lines = random.choice(FILES).decode("latin-1").split("\r\n")
    for at in random.choices([0, 1, -3, -2, *range(len(lines))], k=random.randint(1, 4)):
        lines[at] = with_odd_field(lines[at], random)
    return "\r\n".join(lines).encode("latin-1")


def cut_and_spliced(random):
    one, other = random.choice(FILES), random.choice([*FILES, b"", line_of("TRL").encode()])
    if random.random() < 0.5:
        return one[: random.randrange(len(one))] + other[random.randint(0, len(other)) :]
    lines, others = one.splitlines(), other.splitlines()
    at, start = random.randrange(len(lines)), random.randint(0, len(others))
    lines[at : at + random.randint(0, 3)] = others[start : start + random.randint(0, 3)]
    return b"\n".join(lines)


def zipped_and_damaged(random):
    if random.random() < 0.3:
        return zipped(bytes_changed(random))
    data = bytearray(zipped(random.choice(FILES)))
    for _ in range(random.randint(1, 3)):  # The zip's own headers are at its two ends.
        data[random.randint(-90, 50)] = random.choice([0, 255, random.randrange(256)])
    return bytes(data)


def records_changed(random):
    """Numbered and counted correctly, so that the odd records reach the registry."""
    rows = list(random.choice(DRAFTS).rows)
    for _ in range(random.randint(1, 4)):
        at, action = random.randrange(len(rows)), random.randrange(8)
        if action == 0 and at:
            rows.insert(random.randint(1, len(rows) - 1), rows.pop(at))
        elif action == 1 and at and len(rows) > 2:
            del rows[at]
        elif action == 2:
            rows.insert(at + 1, random.choice([rows[at], Row(random.choice(DETAILS), {})]))
        else:
            fields = list(LAYOUTS[V22][rows[at].record_type].fields.values())[2:]
            field = random.choice(fields)
            value = random.choice(CODES + ODD)[: field.size]
            rows[at] = rows[at]._replace(values=rows[at].values | {field.name: value})
    return a_file(Draft(tuple(rows)), version=random.choice([V21, V22, V22]), character_set="UTF-8")


def convert_what_is_accepted(data):
    """As the pipeline does. Returns how many transactions became values."""
    with Scan(io.BytesIO(data)) as scan:
        transactions = [raw for raw, _ in scan]
    facts, converted = RegistryFacts(), 0
    for raw in () if scan.faults.reject_the_file else transactions:
        inspection = Inspection(raw, verdict=Inspection(raw).run_file_edits())
        if raw.record_type not in SUBMITTED_TYPES or inspection.run_edits_given(facts).rejected_by:
            continue
        if raw.record_type == "AGR":
            value = to_agreement(inspection.transaction)
            records = agreement_records(value)
        else:
            value = to_work(inspection.transaction)
            records = work_records(value, raw.version)
        facts.learn(value)
        for record in records:  # Fails on a share or count that is no number.
            write_record(record, raw.version)
        converted += 1
    return converted


@pytest.mark.parametrize(
    "spoilt", [bytes_changed, fields_changed, cut_and_spliced, zipped_and_damaged, records_changed]
)
def test_any_file_gets_a_report_and_what_is_accepted_converts(spoilt):
    outcomes, converted = set(), 0
    for seed in range(RUNS):
        data = spoilt(Random(seed))
        check, out = FileCheck(io.BytesIO(data)), io.StringIO()
        try:
            print_report(Path("odd.V22"), check, every_repeat=True, out=out)
            converted += convert_what_is_accepted(data)
            assert out.getvalue().replace("\n", "").isprintable()
            assert check.outcome == "accepted" or "Fix: " in out.getvalue()
        except Exception as error:
            error.add_note(f"The file is {spoilt.__name__}(Random({seed})).")
            raise
        outcomes.add(check.outcome)
    assert "rejected" in outcomes
    assert converted or spoilt is cut_and_spliced
