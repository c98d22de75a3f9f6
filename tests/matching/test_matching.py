import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django_scopes import scopes_disabled

from ingest.uploads.models import Finding
from tests.conflicts.desk import A, B, C, claim_of, withdrawal
from tests.world import SOCIETY, Role
from works.registration import regrouping
from works.registry import selectors
from works.registry.search import matching
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed

ISWC, OTHER_ISWC = "T0345246801", "T9151204125"
NEAR = "PAPER LANTERN"


@scopes_disabled()
def queue():
    return list(selectors.duplicates().filter(state="open"))


def likenesses():
    return [each.likeness for each in queue()]


def citing(draft, number, record="XRF"):
    if record == "ARI":
        return draft.add("ARI", society_code=SOCIETY, work_number=number)
    return draft.add("XRF", organisation_code=SOCIETY, identifier=number)


@pytest.mark.parametrize(
    ("second", "reason"),
    [
        (claim_of(B, title="THE PAPER-LANTERNS!"), "title_and_writers"),
        (claim_of(B, title="LAMPIONS").add("ALT", title="PAPER LANTERNS"), "title_and_writers"),
        (claim_of(B).set("SWR", last_name="PEN NAME"), "title_and_writers"),
        (claim_of(B, title="LAMPIONS", iswc=ISWC), "iswc"),
    ],
)
def test_a_match_joins_the_work_and_keeps_its_reason(desk, second, reason):
    desk.send(A, claim_of(A, iswc=ISWC))
    desk.send(B, second)
    claim = desk.claim(B)
    assert (desk.works(), claim.matched_by, queue()) == (1, reason, [])
    assert claim.get_matched_by_display().startswith("The same")
    assert (claim.work.title, claim.work.iswc) == ("PAPER LANTERNS", ISWC)


@pytest.mark.parametrize(
    ("second", "wanted"),
    [
        (claim_of(B, "TANSY"), []),
        (claim_of(B).set("SWR", ipi_name_number="00512155691"), []),
        (claim_of(B, share=50), ["some_writers"]),
        (claim_of(B, title=NEAR), ["close_title"]),
        (claim_of(B, excerpt_type="MOV"), ["other_derivation"]),
        (claim_of(B, iswc=OTHER_ISWC), ["other_iswc"]),
    ],
)
def test_anything_less_is_a_new_work(desk, second, wanted):
    desk.send(A, claim_of(A, iswc=ISWC))
    desk.send(B, second)
    assert (desk.works(), likenesses(), desk.cases()) == (2, wanted, [])


@pytest.mark.parametrize("record", ["XRF", "ARI"])
def test_the_societys_number_joins_with_a_writer_in_common(desk, record):
    desk.send(A)
    desk.send(B, citing(claim_of(B, title="LAMPIONS"), desk.claim(A).work.number, record))
    assert (desk.works(), desk.claim(B).matched_by) == (1, "work_number")


def test_identifiers_with_nothing_else_in_common_join_nothing(desk, unscoped):
    desk.send(A, claim_of(A, iswc=ISWC))
    desk.send(B, citing(claim_of(B, "TANSY", title="OTHER", iswc=ISWC), desk.claim(A).work.number))
    assert (desk.claim(B).work.iswc, likenesses()) == (None, ["identifier_only"])
    assert Finding.objects.filter(problem__contains="belongs to another").count() == 2


def test_one_accounts_two_numbers_in_one_file_are_queued_best_first(desk):
    desk.send(A, claim_of(A), claim_of(A, number="W2", share=50), claim_of(A, number="W3"))
    assert likenesses() == ["same_account", "some_writers", "some_writers"]


def test_a_work_answers_only_to_its_live_claims(desk):
    desk.send(A, claim_of(A, iswc=ISWC))
    desk.send(A, withdrawal())
    desk.send(B, claim_of(B, iswc=ISWC))
    assert (desk.works(), desk.claim(B).work.iswc, queue()) == (2, ISWC, [])


def test_a_revision_with_nothing_in_common_is_matched_afresh(desk):
    desk.rivals()
    desk.send(C, claim_of(C, "TANSY", title="OTHER"))
    desk.send(B, claim_of(B, "TANSY", title="OTHER", rev=True))
    assert (desk.works(B, C), desk.statuses(A, B, C)) == (1, ["AS", "CO", "CO"])
    assert desk.states() == ["rival_claim revision", "rival_claim open"]


def test_a_sole_claim_revised_into_a_match_stays_and_is_queued(desk):
    desk.send(A)
    desk.send(B, claim_of(B, title="OTHER"))
    desk.send(B, claim_of(B, rev=True))
    assert (desk.works(), likenesses()) == (2, ["revised"])


@pytest.mark.parametrize("was_withdrawn", [True, False])
def test_a_sole_claim_that_starts_anew_joins_the_work_that_it_matches(desk, was_withdrawn):
    before = [claim_of(A), withdrawal()] if was_withdrawn else [claim_of(A, "TANSY", title="OTHER")]
    for draft in before:
        desk.send(A, draft)
    desk.send(B)
    desk.send(A, claim_of(A, rev=True))
    assert (desk.works(), desk.statuses()) == (1, ["CO", "CO"])


def test_a_pair_marked_different_is_never_asked_about_again(desk, world):
    desk.send(A)
    desk.send(B, claim_of(B, title=NEAR))
    (pair,) = queue()
    with world.acting_as(B) as member:
        assert not selectors.duplicates()
        with pytest.raises(NotAllowed):
            regrouping.mark_different(duplicate=pair, by=member)
    with world.acting_as(Role.REVIEWER) as member:
        regrouping.mark_different(duplicate=pair, by=member)
    desk.send(B, claim_of(B, rev=True))
    assert queue() == []
    with pytest.raises(AlreadyDecided):
        desk.do(Role.REVIEWER, regrouping.merge_duplicate, duplicate=pair)


def test_a_merge_finds_conflicts_keeps_old_numbers_and_can_be_undone(desk, world):
    desk.send(A)
    desk.send(B, claim_of(B, title=NEAR, iswc=ISWC))
    kept, gone = desk.claim(A).work, desk.claim(B).work
    merge = desk.do(Role.REVIEWER, regrouping.merge_duplicate, duplicate=queue()[0])
    assert (desk.announced(), desk.states()) == ([(A, "CO"), (B, "CO")], ["rival_claim open"])
    assert (desk.last_event(B).work_number, desk.claim(A).work.iswc) == (kept.number, ISWC)
    with world.acting_as(Role.SOCIETY_VIEWER):
        assert selectors.work_numbered(kept.society_id, gone.number) == kept
        assert selectors.former_numbers(kept) == [gone.number]
    with world.acting_as(B):
        for number in (gone.number, kept.number):
            assert list(matching(selectors.claims(), number)) == [desk.claim(B)]
    desk.send(C, citing(claim_of(C, "TANSY"), gone.number))
    assert desk.claim(C).work == kept

    desk.do(Role.REVIEWER, regrouping.undo_regrouping, regrouping=merge)
    assert [desk.claim(each).work.iswc for each in (A, B)] == [None, ISWC]
    assert (desk.claim(B).work, desk.statuses(B), likenesses()) == (gone, ["AS"], ["close_title"])
    with pytest.raises(AlreadyDecided):
        desk.do(Role.REVIEWER, regrouping.undo_regrouping, regrouping=merge)


def test_a_merge_passes_its_open_questions_to_the_survivor(desk):
    desk.send(A)
    desk.send(B, claim_of(B, title=NEAR))
    desk.send(C, claim_of(C, title=NEAR, share=50))
    merge = desk.do(Role.REVIEWER, regrouping.merge_duplicate, duplicate=queue()[0])
    assert [(each.newer, each.older) for each in queue()] == [(desk.claim(C).work, merge.target)]
    desk.do(Role.REVIEWER, regrouping.undo_regrouping, regrouping=merge)
    assert [each.older for each in queue()] == [merge.target, merge.source]


def test_a_split_parts_claims_and_their_ruling_and_can_be_undone(desk):
    for who in (A, B):
        desk.send(who, claim_of(who, iswc=ISWC))
    desk.rule(desk.cases()[0], "accept")
    work, claims = desk.claim(A).work, [desk.claim(A), desk.claim(B)]
    with pytest.raises(Invalid):
        desk.do(Role.REVIEWER, regrouping.split_work, work=work, claims=claims)
    split = desk.do(Role.REVIEWER, regrouping.split_work, work=work, claims=claims[1:])
    assert (desk.statuses(), desk.paid(), desk.paid(who=B)) == (["AS", "AS"], {A: 100}, {B: 100})
    desk.send(B, claim_of(B, iswc=ISWC, rev=True))
    assert ([desk.claim(each).work.iswc for each in (A, B)], queue()) == ([ISWC, None], [])
    desk.do(Role.REVIEWER, regrouping.undo_regrouping, regrouping=split)
    assert (desk.works(), desk.statuses()) == (1, ["CO", "CO"])


@pytest.mark.parametrize(("revised_to", "works"), [(ISWC, 1), ("", 2)])
def test_an_undone_split_gives_a_claim_its_iswc_back_if_it_still_states_it(desk, revised_to, works):
    for who in (A, B):
        desk.send(who, claim_of(who, iswc=ISWC))
    claim = desk.claim(B)
    split = desk.do(Role.REVIEWER, regrouping.split_work, work=claim.work, claims=[claim])
    desk.send(B, claim_of(B, iswc=revised_to, rev=True))
    desk.do(Role.REVIEWER, regrouping.undo_regrouping, regrouping=split)
    desk.send(A, withdrawal())
    desk.send(C, claim_of(C, title="LAMPIONS", iswc=ISWC))
    assert desk.works(B, C) == works


def test_queries_do_not_grow_with_the_works_in_conflict(desk):
    def queries(numbers):
        for who in (A, B):
            with CaptureQueriesContext(connection) as captured:
                desk.send(who, *(claim_of(who, number=f"W{n}", title=f"CUE {n}") for n in numbers))
        return len(captured)

    queries([0])
    assert queries(range(1, 3)) == queries(range(3, 23))
    assert len(desk.cases()) == 23
