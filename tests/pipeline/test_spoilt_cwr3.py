"""Seeded damage to files of CWR 3.0 and to their rivals. CWRPORTAL_FUZZ_RUNS sets how much."""

from random import Random

import pytest
from django.core.files.storage import default_storage

from ingest.edits.policy import society_edits
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22, V30
from ingest.pipeline.inline import run_until_idle
from tests.builders import Draft, a_transmission, a_work, an_agreement, checked, ipi_of
from tests.builders.cwr3 import a_licence, a_retraction, an_ack2, an_iswc_request
from tests.builders.transactions import Row
from tests.pipeline.outcomes import replies
from tests.pipeline.test_spoilt_files import RUNS, RUNS_FOR_A_SEED, cut_short, over_a_byte
from tests.pure.checking.test_fuzzing import CODES, ODD
from tests.pure.specimens import a_full_work, a_full_wrk
from tests.review.steps import set_edits
from tests.world import RIVAL, Role

WORKS = 6
DRAFTS = {V22: a_full_work, V30: a_full_wrk}


def spoilt(draft, version, rng):
    """Numbered and counted correctly, so that the odd records reach the registry."""
    rows, layouts = list(draft.rows), LAYOUTS[version]
    details = sorted(layouts.keys() - {"HDR", "GRH", "GRT", "TRL"})
    for _ in range(rng.randint(0, 2)):
        at, action = rng.randrange(len(rows)), rng.randrange(8)
        if action == 0 and at:
            rows.insert(rng.randint(1, len(rows) - 1), rows.pop(at))
        elif action == 1 and at:
            del rows[at]
        elif action == 2:
            rows.insert(at + 1, rng.choice([rows[at], Row(rng.choice(details), {})]))
        else:
            field = rng.choice(list(layouts[rows[at].record_type].fields.values())[2:])
            value = rng.choice([*CODES, *ODD, "008"])[: field.size]
            rows[at] = rows[at]._replace(values=rows[at].values | {field.name: value})
    return Draft(tuple(rows))


def a_catalogue(version, rng, publisher):
    works = [
        DRAFTS[version](f"W{n}").set("SPU", name=publisher, ipi_name_number=ipi_of(publisher))
        for n in range(WORKS)
    ]
    drafts = [
        each.set(each.record_type, title=f"SONG {n}", iswc="") for n, each in enumerate(works)
    ]
    if version is V30:
        drafts += [a_retraction("W0").add("XRF"), an_iswc_request()]
        drafts += rng.choice([[]] * 8 + [[a_licence()], [an_ack2(existing=a_work())]])
    return [spoilt(each, version, rng) for each in drafts]


@pytest.mark.parametrize("seed", range(max(RUNS // RUNS_FOR_A_SEED, 1)))
def test_spoilt_rivals_are_answered_in_files_that_pass_with_no_fault_of_ours(world, caplog, seed):
    rng = Random(seed)
    world.send(an_agreement())
    set_edits(world, **{edit.id: "warn" for edit in society_edits()})
    version, publisher = rng.choice([V22, V30]), "BRAMBLE SONGS"
    first = a_transmission(*a_catalogue(version, rng, publisher), version=version)
    lines = first.as_bytes().splitlines()
    rng.choice([over_a_byte, cut_short])(lines, rng.randrange(len(lines)), rng)

    sent = [
        world.send(first.as_bytes()),
        world.send(*a_catalogue(V30, rng, RIVAL), by=Role.OTHER_PUBLISHER, version=V30),
        world.send(b"\r\n".join(lines)),
    ]
    run_until_idle()

    assert caplog.text == ""
    for submission in sent:
        assert submission.state == "done"
        assert "RA" not in submission.counts
        for reply in replies(submission):
            with default_storage.open(reply.path) as file:
                check = checked(file.read())
            assert check.outcome == "accepted", [(f.edit, f.problem) for f in check.findings]
