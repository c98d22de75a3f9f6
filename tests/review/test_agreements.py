from dataclasses import replace
from datetime import date

import pytest
from django.utils import timezone

from ingest.edits.custom import CustomEdit
from ingest.edits.policy import Mode
from ingest.formats.cwr.to_domain import to_agreement
from ingest.pipeline.inline import run_submissions
from ingest.review.agreements import enter_agreement
from ingest.review.configuring import save_added_edit
from ingest.review.decisions import waive
from tests.builders import a_work, an_agreement, inspected
from tests.pipeline.outcomes import ack_lines, edits, findings, statuses
from tests.review.steps import (
    NO_COMPOSER,
    approve_by_hand,
    decide,
    load_list,
    messages,
    queue,
    set_edits,
    settle,
    told,
)
from tests.world import OTHER_SOCIETY, Role
from works.agreements.models import Agreement
from works.agreements.selectors import ending_soon, versions_of
from works.registry.under_agreement import claims_past_their_agreement, claims_under
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed

pytestmark = pytest.mark.usefixtures("unscoped")


def terms(number="A1", **header):
    return to_agreement(inspected(an_agreement(number, **header)).transaction)


def enter(world, stated, by=Role.EDITOR, **options):
    with world.acting_as(by) as member:
        return enter_agreement(
            account=world.account(), terms=stated, by=member, at=timezone.now(), **options
        )


def citing(number="W1", **numbers):
    return a_work(number, f"LANTERN {number}").set("PWR", **numbers)


def society_numbers(submission):
    return [line[129:149].strip() for line in ack_lines(submission) if line.startswith("ACK")]


@pytest.mark.parametrize("chunk", [1, 500])
@pytest.mark.parametrize("check_only", [False, True])
def test_an_agr_counts_for_the_works_after_it(world, settings, chunk, check_only):
    settings.CHUNK_TRANSACTIONS = chunk
    works = [
        citing("W1", submitter_agreement_number="A1"),
        citing("W2", submitter_agreement_number="A2"),
    ]
    submission = world.send(an_agreement("A1"), *works, check_only=check_only)
    assert (statuses(submission), edits(submission)) == (["AS", "AS", "AC"], ["PWRF003"])


def test_edits_on_agreements_wait_until_the_submitter_has_one_there(world):
    world.send(an_agreement(), by=Role.OTHER_PUBLISHER)
    world.send(an_agreement(), to=OTHER_SOCIETY)
    before = world.send(citing("W1", submitter_agreement_number="A9"))
    world.send(an_agreement())
    after = world.send(citing("W2", submitter_agreement_number="A9"))
    assert (statuses(before), "PWRF003" in before.not_checked) == (["AS"], True)
    assert (statuses(after), "PWRF003" in after.not_checked) == (["AC"], False)


class TestApprovalByHand:
    @pytest.fixture
    def submission(self, world):
        approve_by_hand(world)
        return world.send(an_agreement())

    def test_holds_the_agr_and_then_gives_its_number(self, world, submission):
        assert (told(submission), society_numbers(submission)) == ({"A1": "RA"}, [""])
        settle(world, approve=True)
        assert (told(submission), society_numbers(submission)) == ({"A1": "AS"}, ["A000001"])
        assert findings(submission) == []
        with pytest.raises(AlreadyDecided):
            settle(world, approve=False, note="Too late.")

    def test_a_refusal_says_why(self, world, submission):
        with pytest.raises(Invalid):
            settle(world, approve=False)
        settle(world, approve=False, note="It is not signed.")
        assert (told(submission), messages(submission)) == (
            {"A1": "RJ"},
            ["FROM THE SOCIETY: IT IS NOT SIGNED."],
        )

    def test_a_viewer_cannot_approve(self, world, submission):
        with pytest.raises(NotAllowed):
            settle(world, by=Role.SOCIETY_VIEWER, approve=True)

    def test_a_revision_leaves_the_approved_terms_in_force(self, world, submission):
        settle(world, approve=True)
        world.send(an_agreement(end_date="20300101"))
        assert Agreement.objects.get().ends_on is None
        settle(world, approve=True)
        assert Agreement.objects.get().ends_on == date(2030, 1, 1)

    def test_approval_releases_the_works_that_waited_for_it(self, world):
        approve_by_hand(world)
        set_edits(world, PWRF017="hold")
        agreement = an_agreement(society_agreement_number="S1")
        submission = world.send(agreement, citing(society_agreement_number="S1"))
        assert told(submission) == {"A1": "RA", "W1": "RA"}
        settle(world, approve=True)
        assert (told(submission), queue()) == (
            {"A1": "AS", "W1": "AS"},
            [("W1", "PWRF017", "cleared")],
        )


@pytest.mark.parametrize(("sent_on", "status"), [("20231231", "AS"), ("20240101", "RJ")])
def test_an_agreement_is_judged_on_the_files_date(world, sent_on, status):
    set_edits(world, PWRF016="reject")
    world.send(an_agreement(end_date="20231231"))
    submission = world.send(citing(society_agreement_number="A000001"), creation_date=sent_on)
    assert statuses(submission) == [status]
    compared = [failure.agreement for failure in submission.failures.all()]
    assert compared == [Agreement.objects.get()] * (status == "RJ")


def test_citing_another_publishers_agreement_shows_nothing_of_it(world):
    set_edits(world, PWRF015="reject", PWRF016="reject", PWRF019="reject")
    theirs = an_agreement("SECRET1", end_date="20210607").set("IPA", last_name="SECRETARY")
    world.send(theirs, by=Role.OTHER_PUBLISHER)
    submission = world.send(citing(society_agreement_number="A000001"))
    assert "PWRF015" in edits(submission)
    assert "SECRET" not in str(findings(submission))
    assert "2021" not in str(findings(submission))


class TestEnteredByHand:
    def test_is_on_file_with_names_as_typed(self, world):
        stated = terms()
        stated.parties[0].last_name = "Fénnel"
        agreement = enter(world, stated)
        assert (agreement.given_number, agreement.assignor) == ("A000001", "Fénnel")
        assert versions_of(agreement)[0][1] == stated
        assert statuses(world.send(citing(submitter_agreement_number="A1"))) == ["AS"]

    def test_must_pass_the_edits_of_an_agr(self, world):
        stated = replace(terms(), end_date=date(2001, 1, 1))
        stated.territories[0].tis_code = "9999"
        stated.parties[1].ipi_name_number = "00000000001"
        with pytest.raises(Invalid) as refusal:
            enter(world, stated)
        assert {"end_date", "territories.0.tis_code", "parties.1.ipi_name_number"} <= set(
            refusal.value.problems
        )
        assert not Agreement.objects.exists()

    def test_does_not_overwrite_by_accident(self, world):
        first = enter(world, terms())
        with pytest.raises(Invalid):
            enter(world, terms())
        enter(world, terms(end_date="20300101"), revises=first.latest_id)
        with pytest.raises(AlreadyDecided):
            enter(world, terms(end_date="20400101"), revises=first.latest_id)
        assert [each.end_date for _, each in versions_of(first)] == [date(2030, 1, 1), None]

    @pytest.mark.parametrize(
        "role", [Role.PUBLISHER_VIEWER, Role.OTHER_PUBLISHER, Role.SOCIETY_ADMIN]
    )
    def test_is_for_its_own_publishers_senders(self, world, role):
        with pytest.raises(NotAllowed):
            enter(world, terms(), by=role)


def require_a_signature(world, mode):
    edit = CustomEdit(id="", kind="required", record="AGR", field="signature_date")
    with world.acting_as(Role.SOCIETY_ADMIN) as admin:
        return save_added_edit(edit=edit, mode=Mode(mode), by=admin, at=timezone.now()).id


def test_a_societys_own_edits_and_list_apply_to_an_agreement_entered_by_hand(world):
    edit = require_a_signature(world, "reject")
    with pytest.raises(Invalid) as refusal:
        enter(world, terms())
    assert list(refusal.value.problems) == ["signature_date"]
    set_edits(world, **{edit: "hold"})
    held = enter(world, terms())
    assert (held.approval, held.latest.source) == ("pending", f"Entered by hand; held by {edit}")
    load_list(world)
    with pytest.raises(Invalid) as refusal:
        enter(world, terms("A2"))
    assert "society's list" in refusal.value.problems["parties.1.ipi_name_number"][0]


class TestApprovalAtOnceChecksAgain:
    def test_what_is_held_after_an_agr_and_everything_after_an_entry(self, world):
        set_edits(world, PWRF017="reject")
        rejected = world.send(citing("W1", society_agreement_number="S1"))
        set_edits(world, PWRF017="hold")
        held = world.send(citing("W2", society_agreement_number="S1"))
        world.send(an_agreement(society_agreement_number="S1"))
        assert (told(rejected), told(held)) == ({"W1": "RJ"}, {"W2": "AS"})
        enter(world, terms("A2"))
        run_submissions()
        assert told(rejected) == {"W1": "AS"}

    def test_but_not_a_work_released_together_with_its_agr(self, world):
        edit = require_a_signature(world, "hold")
        set_edits(world, PWRF017="hold", **{NO_COMPOSER: "hold"})
        work = citing(society_agreement_number="S1").set("SWR", designation="A")
        submission = world.send(an_agreement(society_agreement_number="S1"), work)
        decide(world, waive, where={"edit__in": [edit, NO_COMPOSER]}, reason="Seen.")
        assert (told(submission), edits(submission)) == (
            {"A1": "AS", "W1": "AS"},
            [edit, NO_COMPOSER],
        )


def numbers_of(claims):
    return sorted(claim.submitter_work_number for claim in claims)


def test_an_agreement_finds_its_works_even_when_filed_after_them(world):
    stranger = a_work("W3", "ANOTHER").with_writer("SORREL")
    world.send(citing("W1"), citing("W2", submitter_agreement_number="A2"), stranger)
    world.send(citing("N1"), by=Role.OTHER_PUBLISHER)
    general, specific = (
        enter(world, terms("A1")),
        enter(world, terms("A2", agreement_type="OS", sales_manufacture_clause="S")),
    )
    assert (numbers_of(claims_under(general)), numbers_of(claims_under(specific))) == (
        ["W1"],
        ["W2"],
    )


def test_claims_are_listed_once_their_agreement_has_ended_unless_it_was_renewed(world):
    post_term = {"post_term_status": "D", "post_term_end_date": "20250630"}
    world.send(
        an_agreement(end_date="20241231", **post_term),
        citing("W1"),
        citing("W2", submitter_agreement_number="A1"),
    )
    with world.acting_as(Role.SOCIETY_VIEWER):
        assert numbers_of(claims_past_their_agreement(date(2025, 6, 30))) == []
        assert numbers_of(claims_past_their_agreement(date(2025, 7, 1))) == ["W1", "W2"]
    with world.acting_as(Role.OTHER_SOCIETY):
        assert numbers_of(claims_past_their_agreement(date(2025, 7, 1))) == []
    world.send(an_agreement("A2", start_date="20250101"))
    assert numbers_of(claims_past_their_agreement(date(2025, 7, 1))) == ["W2"]


@pytest.mark.parametrize(
    ("today", "count"),
    [(date(2030, 1, 1), 0), (date(2030, 1, 2), 1), (date(2030, 4, 2), 1), (date(2030, 4, 3), 0)],
)
def test_an_agreement_is_ending_soon_for_its_last_90_days(world, today, count):
    world.send(an_agreement(end_date="20300402"))
    assert ending_soon(today).count() == count
