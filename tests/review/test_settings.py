from datetime import timedelta

import pytest
from django.utils import timezone

from ingest.edits.custom import CustomEdit
from ingest.edits.policy import NO_INTEREST, Mode
from ingest.review import configuring
from ingest.review.preview import preview_edits
from tests.builders import a_work
from tests.pipeline.outcomes import ack_lines, edits, overshared, statuses
from tests.review.steps import NO_COMPOSER, lyrics, messages, queue, registered, set_edits, told
from tests.world import OTHER_SOCIETY, Role
from works.audit.models import AuditEntry
from works.tenants.errors import Invalid, NotAllowed

NEEDS_ISWC = CustomEdit(
    id="", kind="required", record="NWR", field="iswc", message="Give {an} ISWC."
)


def add(world, edit, mode=Mode.REJECT, by=Role.SOCIETY_ADMIN):
    with world.acting_as(by) as member:
        return configuring.save_added_edit(edit=edit, mode=mode, by=member, at=timezone.now())


@pytest.mark.parametrize(
    ("mode", "status", "found", "queued"),
    [("reject", "RJ", 1, 1), ("hold", "RA", 1, 1), ("warn", "AS", 1, 0), ("off", "AS", 0, 0)],
)
def test_a_setting_decides_what_a_failure_does(world, mode, status, found, queued):
    set_edits(world, **{NO_COMPOSER: mode})
    submission = world.send(lyrics())
    assert told(submission) == {"W1": status}
    assert edits(submission) == [NO_COMPOSER] * found
    assert (len(queue()), len(messages(submission)), len(registered())) == (
        queued,
        queued,
        1 - queued,
    )


def test_one_societys_setting_is_not_anothers(world):
    set_edits(world, **{NO_COMPOSER: "reject"})
    assert statuses(world.send(lyrics(), to=OTHER_SOCIETY)) == ["AS"]


def test_a_standard_rejection_is_not_queued_whatever_else_fails(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    submission = world.send(overshared(lyrics()))
    assert statuses(submission) == ["RJ"]
    assert NO_COMPOSER in edits(submission)
    assert queue() == []


def test_a_duplicate_is_not_held(world):
    world.send(a_work())
    set_edits(world, **{NO_COMPOSER: "hold"})
    assert statuses(world.send(lyrics())) == ["DU"]
    assert queue() == []


def test_a_file_that_is_only_checked_queues_nothing(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    assert statuses(world.send(lyrics(), check_only=True)) == ["RA"]
    assert queue() == []


def test_no_interest_is_answered_only_when_switched_on(world):
    def british(number):
        shares = {"0826": (50, 100, 100)}
        work = a_work(number, f"ALBION {number}").with_publisher(collects=shares)
        return work.with_writer(collects={"0826": (50, 0, 0)})

    assert statuses(world.send(british("W1"))) == ["AS"]
    set_edits(world, **{NO_INTEREST: "reject"})
    ours = british("W3").set("SWR", pr_society="008")
    assert told(world.send(british("W2"), ours, a_work("W4"))) == {
        "W2": "NP",
        "W3": "AS",
        "W4": "AS",
    }
    with world.acting_as(Role.SOCIETY_ADMIN) as admin:
        configuring.change_settings(
            approves_agreements_at_once=True, home_territories=["2120"], by=admin
        )
    assert statuses(world.send(british("W5"))) == ["AS"]


def test_an_added_edit_gets_an_id_and_reaches_the_ack_and_the_queue(world):
    assert add(world, NEEDS_ISWC).id == "NWRF501"
    submission = world.send(a_work(), a_work("W2", "CODED", iswc="T0345246801"))
    assert told(submission) == {"W1": "RJ", "W2": "AS"}
    (message,) = (line for line in ack_lines(submission) if line.startswith("MSG"))
    assert message[28:35] == "NWRF501"
    assert "GIVE {AN} ISWC." in message
    assert queue() == [("W1", "NWRF501", "open")]


def test_an_added_edit_that_cannot_work_is_refused(world):
    with pytest.raises(Invalid) as refusal:
        add(world, CustomEdit(id="", kind="pattern", record="NWR", field="title", pattern="("))
    assert list(refusal.value.problems) == ["pattern"]


@pytest.mark.parametrize("role", [Role.REVIEWER, Role.SOCIETY_VIEWER, Role.PUBLISHER_ADMIN])
def test_only_a_societys_admin_sets_edits(world, role):
    with pytest.raises(NotAllowed):
        add(world, NEEDS_ISWC, by=role)


def test_a_standard_edit_cannot_be_switched_off(world):
    with pytest.raises(Invalid):
        set_edits(world, NWRT004="off")


def test_a_change_of_setting_is_logged(world, unscoped):
    set_edits(world, **{NO_COMPOSER: "hold"})
    entry = AuditEntry.objects.get(action="edit set")
    assert (entry.subject, entry.before, entry.after) == (
        NO_COMPOSER,
        {"mode": "off"},
        {"mode": "hold"},
    )


def test_a_preview_counts_this_societys_recent_transactions(world):
    world.send(lyrics("W1"), lyrics("W2", "OTHER WORDS"), a_work("W3", "A TUNE"))
    world.send(lyrics("W4"), to=OTHER_SOCIETY)
    world.send(lyrics("W5"), check_only=True)
    society, now = world.account().society, timezone.now()
    with world.acting_as(Role.SOCIETY_ADMIN):
        preview = preview_edits(society=society, edits=[NO_COMPOSER], at=now)
        later = preview_edits(society=society, edits=[NO_COMPOSER], at=now + timedelta(days=91))
    assert (preview.examined, preview.affected, later.examined) == (3, 2, 0)
    assert [each.number for each in preview.by_edit[NO_COMPOSER].examples] == ["W1", "W2"]
