"""Seeded damage to submissions, through the whole pipeline. CWRPORTAL_FUZZ_RUNS sets how much."""

import os
from random import Random

import pytest

from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_transmission, a_work, an_ack, checked
from tests.pipeline.outcomes import a_mixed_bag, ack_bytes, ack_lines

RUNS = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", "100"))
FILES_FOR_A_SEED = 10
RUNS_FOR_A_SEED = 50  # The pipeline is slower than the reader, which shares this setting.
FILLERS = [b"\0", b" ", b"9", b"0", b"-", b"Z", b"\xff", b"\t", b"\x85", "é".encode(), b"\x1c"]
DETAILS = "ALT NAT EWT VER PER NPR REC ORN INS IND COM NET NCT NVT NOW ARI XRF".split()


def over_a_field(lines, at, rng):
    if layout := LAYOUTS[V22].get(lines[at][:3].decode("latin-1")):
        field, line = rng.choice(list(layout.fields.values())), lines[at]
        value = rng.choice(FILLERS) * field.size
        lines[at] = line[: field.start - 1] + value[: field.size] + line[field.span.stop :]


def over_a_byte(lines, at, rng):
    column = rng.randrange(len(lines[at]) + 1)
    lines[at] = lines[at][:column] + rng.choice(FILLERS) + lines[at][column + 1 :]


def cut_short(lines, at, rng):
    lines[at] = lines[at][: rng.randrange(len(lines[at]) + 1)]


def retyped(lines, at, rng):
    lines[at] = rng.choice(sorted(LAYOUTS[V22])).encode() + lines[at][3:]


def copied(lines, at, rng):
    lines.insert(rng.randrange(len(lines)), lines[at])


def dropped(lines, at, rng):
    del lines[at]


def a_spoilt_file(rng):
    """Most keep their framing, since a rejected file never reaches the registry."""
    drafts = rng.sample(a_mixed_bag(), 3)
    detailed = a_work(f"X{rng.randrange(10**6)}")
    for record_type in sorted(rng.sample(DETAILS, 4), key=DETAILS.index):
        detailed = detailed.add(record_type)
    drafts += [detailed, *([an_ack()] if rng.random() < 0.05 else [])]
    options = {
        "version": rng.choice([V21, V22, V22]),
        "character_set": rng.choice(["", "", "UTF-8", "BIG5", "GB"]),
    }
    lines = a_transmission(*drafts, **options).as_bytes().splitlines()
    kinds = [over_a_field, over_a_field, over_a_byte, cut_short]
    if is_rough := rng.random() < 0.4:
        kinds += [retyped, copied, dropped]
    for _ in range(rng.randint(1, 5)):
        framing = [n for n, line in enumerate(lines) if line[:3] in b"HDR GRH GRT TRL".split()]
        places = (
            framing if is_rough and framing and rng.random() < 0.3 else range(2, len(lines) - 2)
        )
        rng.choice(kinds)(lines, rng.choice(places), rng)
    return b"\r\n".join([*lines, b""])


@pytest.mark.parametrize("seed", range(max(RUNS // RUNS_FOR_A_SEED, 1)))
def test_a_spoilt_file_is_answered_with_no_fault_of_ours(world, unscoped, settings, caplog, seed):
    settings.CHUNK_TRANSACTIONS = 3
    rng = Random(seed)
    for _ in range(FILES_FOR_A_SEED):
        data = a_spoilt_file(rng)

        sent = world.send(data)

        assert caplog.text == ""
        assert sent.state == "done"
        assert "RA" not in sent.counts
        assert sum(sent.counts.values()) == sent.transaction_count
        assert ack_lines(sent, "latin-1")
        assert checked(ack_bytes(sent)).outcome == "accepted"
        registered = sent.counts.get("AS", 0) + sent.counts.get("AC", 0)
        assert registered <= checked(data).accepted
