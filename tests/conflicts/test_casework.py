from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from tests.builders import party_number_of
from tests.conflicts.desk import GERMANY, A, B, C, claim_of
from tests.world import Role
from works.conflicts import casework, selectors
from works.conflicts.models import Entry
from works.domain.shares import Right
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed


def test_sides_read_messages_but_not_staff_notes_or_a_rivals_people(desk, world):
    case, reviewer = desk.rivals(), world.member(Role.REVIEWER).user
    desk.do(A, casework.post_message, conflict=case, text="We signed first.")
    desk.do(Role.REVIEWER, casework.add_note, conflict=case, text="Doubtful.")
    desk.do(Role.REVIEWER, casework.assign, conflict=case, assignee=reviewer)
    desk.do(Role.REVIEWER, casework.set_priority, conflict=case, priority=3)
    with world.acting_as(B) as member:
        seen = [(each.kind, each.person) for each in selectors.timeline(case, member)]
        assert (seen, Entry.objects.count()) == ([("opened", ""), ("message", "")], 2)
    with world.acting_as(Role.SOCIETY_VIEWER) as member:
        items = selectors.timeline(case, member)
        assert [each.is_staff_only for each in items] == [False, False, True, True, True]
        assert items[1].person == A.email
        assert [(each.assignee, each.priority) for each in selectors.queue("size")] == [
            (reviewer, 3)
        ]
    for role in (C, Role.OTHER_SOCIETY):
        with world.acting_as(role) as member, pytest.raises(NotAllowed):
            selectors.timeline(case, member)


def test_only_the_right_people_write_on_an_open_case(desk, world):
    case = desk.rivals()
    for role in (C, Role.PUBLISHER_VIEWER, Role.SOCIETY_VIEWER, Role.OTHER_SOCIETY):
        with pytest.raises(NotAllowed):
            desk.do(role, casework.post_message, conflict=case, text="Hello.")
    with pytest.raises(NotAllowed):
        desk.do(A, casework.add_note, conflict=case, text="Hello.")
    with pytest.raises(Invalid):
        desk.do(Role.REVIEWER, casework.assign, conflict=case, assignee=world.member(A).user)
    desk.rule(case, "uphold")
    with pytest.raises(AlreadyDecided):
        desk.do(A, casework.post_message, conflict=case, text="Hello.")


def test_evidence_is_kept_within_its_limit_for_the_sides_and_staff(desk, world, settings):
    case, settings.MAX_EVIDENCE_SIZE = desk.rivals(), 8
    for content in (b"", b"too long!"):
        with pytest.raises(Invalid):
            desk.do(A, casework.attach_evidence, conflict=case, file=ContentFile(content, "a.pdf"))
    file = ContentFile(b"contract", "papers/deal\n.pdf")
    kept = desk.do(A, casework.attach_evidence, conflict=case, file=file)
    with default_storage.open(kept.path) as stored:
        assert (kept.name, stored.read()) == ("deal.pdf", b"contract")
    for role, count in {B: 1, Role.SOCIETY_VIEWER: 1, C: 0, Role.OTHER_SOCIETY: 0}.items():
        with world.acting_as(role):
            assert selectors.evidence().count() == count


def test_a_deadline_brings_one_reminder_then_one_flag_and_decides_nothing(desk, world):
    case = desk.rivals()
    moments = [case.deadline + timedelta(days) for days in (-8, -6, -5, 1, 2)]
    assert [casework.remind(at) for at in moments] == [0, 1, 0, 1, 0]
    assert desk.states() == ["rival_claim open"]
    for who, kinds in ((A, ["overdue", "reminder"]), (C, [])):
        with world.acting_as(who):
            told = Entry.objects.filter(kind__in=("reminder", "overdue")).order_by("-pk")
            assert [each.kind for each in told] == kinds
    later = case.deadline + timedelta(30)
    desk.do(Role.REVIEWER, casework.set_deadline, conflict=case, deadline=later)
    assert casework.remind(later - timedelta(1)) == 1
    soon = case.opened_at + timedelta(3)
    desk.do(Role.REVIEWER, casework.set_deadline, conflict=case, deadline=soon)
    assert casework.remind(soon - timedelta(2)) == 1


def test_the_picture_shows_what_is_held_and_nothing_private(desk, world):
    private = claim_of(A, number="SECRET1", contact_name="SECRET2")
    private = private.set("SPU", tax_id="987650123", submitter_agreement_number="SECRET3")
    private = private.set("SWR", personal_number="198001019999")
    desk.send(
        A,
        private.set("PWR", submitter_agreement_number="SECRET3").add("ARI", work_number="SECRET4"),
    )
    desk.send(B, claim_of(B, collects={GERMANY: (50, 100, 100)}))
    (case,) = desk.cases()
    secrets = ["SECRET1", "SECRET2", "SECRET3", "SECRET4", "987650123", "198001019999"]
    secrets.append(party_number_of("BRAMBLE SONGS"))
    for role, wanted in ((B, []), (A, secrets), (Role.SOCIETY_VIEWER, secrets)):
        with world.acting_as(role) as member:
            shown = selectors.picture(case, member)
            assert len(selectors.publishers_in([case])[case.pk]) == 2
        assert [each for each in secrets if each in repr(shown)] == wanted
    assert [(each.name, each.is_disputed) for each in shown.regions] == [
        ("Germany", True),
        ("World except Germany", False),
    ]
    figures = shown.regions[0].rights[Right.PR]
    assert (figures.total, figures.excess) == (15000, 5000)
    assert [(c.claimed, c.held, c.kept, c.contested) for c in figures.claims] == [
        (10000, 5000, 5000, 5000)
    ] * 2


def test_a_closed_case_does_not_show_a_rivals_later_revisions(desk, world):
    case = desk.rivals()
    desk.rule(case, "uphold")
    desk.send(A, claim_of(A, rev=True).add("ALT", title="LATER"))
    with world.acting_as(B) as member:
        assert "LATER" not in repr(selectors.picture(case, member).sides)
