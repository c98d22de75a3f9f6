import os
from pathlib import Path
from random import Random

import pytest

from ingest.convert.notes import Kind
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_file
from tests.builders.checking import checked, inspected
from tests.pure.convert.drafts import any_work, collected
from tests.pure.convert.running import converted, subjects, values_in
from tests.pure.specimens import a_full_agreement, a_full_work
from works.domain.territories import countries_stated

WORKS = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", 150))
SAMPLES = Path(__file__).parents[4] / "shared" / "conformance"


@pytest.fixture(scope="module")
def catalogue():
    drafts = [any_work(Random(n), f"W{n}") for n in range(WORKS)]
    valid = [each for each in drafts if not inspected(each).verdict.findings]
    assert len(valid) > WORKS / 2
    return a_file(*valid, a_full_work("FULL"))


def faults_in(data):
    return [f"{each.edit} at {each.line}: {each.problem}" for each in checked(data).findings]


def by_number(work):
    return {party.party_number: party for party in work.parties}


def test_cwr_3_and_back_keeps_every_collection_share_and_passes_the_edits(catalogue):
    in_3, _ = converted(catalogue, "3.0")
    back, _ = converted(in_3, "2.2")

    assert faults_in(in_3) == faults_in(back) == faults_in(converted(in_3, "2.1")[0]) == []
    for before, between, after in zip(*map(values_in, (catalogue, in_3, back)), strict=True):
        assert len(after.writers) == len(before.writers)
        for party in before.parties:
            there, same = (by_number(work)[party.party_number] for work in (between, after))
            assert collected(same, True) == collected(party, True)
            assert [h for h in collected(there, True) if sum(h[1]) > 1] == collected(party, True)
            # Where an uncontrolled party stated nothing, 3.0 has it collect what it owns.
            stated = countries_stated(party.territories)
            for result in (there, same):
                kept = [(where & stated, shares) for where, shares in collected(result, False)]
                assert [each for each in kept if each[0]] == collected(party, False)


def test_the_catalogue_has_writers_who_own_nothing_and_writers_who_claim_less(catalogue):
    works = values_in(catalogue)
    assert any(not any(any(each.shares) for each in work.writers) for work in works)
    assert any(
        len({countries_stated(w.territories) for w in work.writers} - {0}) > 1 for work in works
    )


def test_every_share_that_the_source_did_not_state_is_reported(catalogue):
    told = set()
    in_3, _ = converted(
        catalogue,
        "3.0",
        on_note=lambda at, note: told.add((at.number, note.kind, note.detail.split(":")[0])),
    )
    added = [
        (after.submitter_work_number, Kind.DERIVED, str(party.identity))
        for before, after in zip(values_in(catalogue), values_in(in_3), strict=True)
        for party in after.parties
        if party.party_number and not by_number(before)[party.party_number].territories
        if collected(party, False)
    ]
    assert added
    assert set(added) <= told


@pytest.mark.parametrize("version", [V21, V22])
def test_json_and_back_gives_the_same_records(catalogue, version):
    drafts = [a_full_agreement(), a_full_work("W1", version), a_full_work("W2", version, "REV")]
    drafts[1] = drafts[1].set("NAT", title="Бумажные фонари")
    header = {"character_set": "UTF-8", "software_package": "QUILL", "revision": 1}
    sources = [a_file(*drafts, version=version, **header)]
    for source in sources + [catalogue] * (version is V22):
        source = source.replace(b".200000000000", b".200000000042")  # A batch's number.
        as_json, there = converted(source, "json")
        back, home = converted(as_json, version)

        assert there.topics == home.topics == []
        assert list(map(bytes.rstrip, back.splitlines())) == list(
            map(bytes.rstrip, source.splitlines())
        )


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="The conformance cases are not at hand.")
def test_the_valid_cases_of_cwr_3_pass_the_edits_of_every_version():
    for path in SAMPLES.glob("cwr3/valid-*.SUB"):
        if path.stem == "valid-retraction":
            continue
        for target in ("2.1", "2.2", "3.0"):
            result, report = converted(path.read_bytes(), target)
            assert (path.name, faults_in(result), subjects(report, Kind.FAULT)) == (
                path.name,
                [],
                [],
            )
