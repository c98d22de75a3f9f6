import pytest

from ingest.pipeline.inline import run_submissions
from ingest.review.decisions import waive
from tests.builders import SENDER
from tests.conflicts.desk import FRANCE, GERMANY, A, B, C, claim_of
from tests.pipeline.outcomes import ack_bytes, ack_lines, replies, statuses
from tests.review.steps import NO_COMPOSER, decide, queue, set_edits, told
from tests.world import RIVAL
from works.registration.services import withdraw_claim


def exc_of(submission, encoding="utf-8"):
    """The lines from the EXC to the end of its transaction."""
    lines = ack_lines(submission, encoding)[:-2]
    (start,) = (n for n, line in enumerate(lines) if line.startswith("EXC"))
    return lines[start:]


def lyrics_of(who, **header):
    return claim_of(who, **header).set("SWR", designation="A")


def test_each_side_gets_co_and_the_others_work(desk):
    first, second = desk.send(A), desk.send(B)
    assert (told(first), told(second)) == ({"W1": "CO"}, {"W1": "CO"})
    assert (len(replies(first)), len(replies(second)), statuses(first)) == (2, 1, ["CO"])
    assert [exc_of(each)[1][30:75].strip() for each in (first, second)] == [RIVAL, SENDER]
    assert exc_of(second)[0][81:95].strip() == desk.claim(A).work.number


def test_a_third_side_gets_only_the_earliest_rival(desk):
    desk.rivals()
    assert exc_of(desk.send(C))[1][30:75].strip() == SENDER


def test_an_exc_is_of_a_side_that_overlaps_the_claim(desk):
    german = desk.send(A, claim_of(A, collects={GERMANY: (50, 100, 100)}))
    desk.send(C, claim_of(C, collects={FRANCE: (50, 100, 100)}))
    desk.send(B)
    assert exc_of(german)[1][30:75].strip() == RIVAL


def test_an_exc_has_nothing_private(desk):
    private = claim_of(A, number="PRIVATE1", contact_name="PRIVATE2")
    private = private.set("SPU", tax_id="987654321", submitter_agreement_number="PRIVATE3")
    private = private.set("SWR", party_number="PRIVATE4", personal_number="198765432109")
    desk.send(A, private.add("ARI", subject_code="DL", note="PRIVATE5"))
    ack = ack_bytes(desk.send(B)).decode()
    assert "EXC" in ack
    assert "PRIVATE" not in ack
    assert "98765432" not in ack


@pytest.mark.parametrize(
    ("character_set", "price", "native"), [("", "5 EUR", 0), ("UTF-8", "5 €", 1)]
)
def test_an_exc_fits_the_character_set_of_its_ack(desk, character_set, price, native):
    theirs = claim_of(A).add("ALT", title="5 €").add("NAT", title="灯笼", language_code="ZH")
    desk.send(A, theirs, character_set="UTF-8")
    lines = exc_of(desk.send(B, character_set=character_set))
    assert [line[19:79].strip() for line in lines if line.startswith("ALT")] == [price]
    assert sum(line.startswith("NAT") for line in lines) == native


def test_an_exc_is_in_the_version_of_its_ack(desk):
    desk.send(A)
    assert {len(line) for line in exc_of(desk.send(B, version="2.1")) if line[:3] == "PWR"} == {110}


def test_an_ending_is_listed_under_the_file_with_the_live_version(desk):
    older, live = desk.send(A), desk.send(A, claim_of(A, rev=True))
    rival = desk.send(B)
    desk.rule(desk.cases()[0], "uphold")
    run_submissions()
    assert (told(live), told(rival), len(replies(older))) == ({"W1": "AS"}, {"W1": "RC"}, 1)
    assert b"\nEXC" not in ack_bytes(live)


def test_news_that_a_revision_has_overtaken_is_not_sent(desk):
    first = desk.send(A)
    desk.world.receive(claim_of(B), by=B)
    revision = desk.world.receive(claim_of(A, rev=True), by=A)
    run_submissions()
    assert (len(replies(first)), len(replies(revision)), told(revision)) == (1, 1, {"W1": "CO"})


def test_a_waived_work_may_arrive_in_conflict(desk):
    first = desk.send(A)
    set_edits(desk.world, **{NO_COMPOSER: "hold"})
    held = desk.world.send(lyrics_of(B), by=B)
    decide(desk.world, waive, reason="A poem.")
    assert (told(first), told(held)) == ({"W1": "CO"}, {"W1": "CO"})
    assert exc_of(held)


def test_no_waiver_brings_back_a_claim_withdrawn_since(desk):
    desk.send(A)
    set_edits(desk.world, **{NO_COMPOSER: "hold"})
    desk.world.send(lyrics_of(A, rev=True), by=A)
    desk.do(A, withdraw_claim, claim=desk.claim(A))
    decide(desk.world, waive, reason="A poem.")
    assert (desk.claim(A).status, queue()[0][2]) == ("withdrawn", "superseded")


def test_a_check_foresees_the_conflict_and_tells_nobody(desk):
    first = desk.send(A)
    assert statuses(desk.send(B, check_only=True)) == ["CO"]
    assert (desk.cases(), len(replies(first))) == ([], 1)
