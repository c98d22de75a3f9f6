from datetime import timedelta

from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.delivery.tasks import gather
from ingest.pipeline.inline import run_until_idle
from ingest.review import decisions
from ingest.uploads.models import Submission
from tests.builders import SENDER, SENDER_IPI, a_work, an_agreement
from tests.builders.iswc import a_submission
from tests.conflicts.desk import A, B, C, Desk, claim_of
from tests.delivery.steps import after, listed, tell
from tests.iswc import agency
from tests.review.steps import NO_COMPOSER, approve_by_hand, decide, lyrics, set_edits, settle
from tests.world import Role
from works.conflicts import casework
from works.people import admitting, applying
from works.tenants.models import Account, Membership, Society

STAFF = Role.REVIEWER


def kinds(world, role, starting=""):
    return [each.kind.partition(".")[2] for each in listed(world, role, starting)]


def opens(world, role, told):
    return world.browser(role).get(f"/account/notifications/{told.pk}/", follow=True).status_code


def test_each_side_hears_of_its_own_cases_together_and_never_of_staffs_notes(world):
    desk = Desk(world)
    for who in (A, B):
        desk.send(
            who, *(claim_of(who, number=f"{who[0]}{t}".upper(), title=t) for t in ("ONE", "TWO"))
        )
    with scopes_disabled():
        gather(desk.cases()[0].opened_at)
    assert kinds(world, A, "conflict") == []  # More may be on their way.
    after(seconds=0)
    case = desk.cases()[0]
    desk.do(STAFF, casework.add_note, conflict=case, text="Between us.")
    desk.do(B, casework.post_message, conflict=case, text="It is ours.")
    for moment in (case.deadline - timedelta(days=1), case.deadline + timedelta(days=1)):
        casework.remind(moment)
    desk.rule(case, "uphold")
    desk.announced()

    story = ["opened", "message", "deadline_near", "deadline_missed", "decided", "closed"]
    assert kinds(world, A, "conflict") == story
    assert kinds(world, B, "conflict") == [each for each in story if each != "message"]
    assert kinds(world, STAFF, "conflict") == [each for each in story if each != "deadline_near"]
    assert listed(world, C) == listed(world, Role.OTHER_SOCIETY) == []
    opened, message, *_ = listed(world, A, "conflict")
    assert opened.data["conflicts"] == [each.pk for each in desk.cases()]
    assert (opened.text, message.text) == ("ONE, TWO.", "It is ours.")
    assert listed(world, A, "file.answered")[0].data["counts"] == {"AS": 2}  # As that ACK said.
    assert listed(world, B, "file.answered_later")[-1].data["counts"] == {"RC": 1}
    assert opens(world, A, message) == opens(world, STAFF, listed(world, STAFF)[-1]) == 200


def test_a_decision_about_several_publishers_tells_each_only_its_part(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    approve_by_hand(world)
    world.send(an_agreement("A1"), lyrics("W1"), lyrics("W2", "SECOND"))
    world.send(lyrics("N1", "THEIRS"), by=B)
    decide(world, decisions.ask, question="Who composed it?")
    decide(world, decisions.reply, by=A, text="Nobody.")
    decide(world, decisions.reject, note="Then no.", where={"number": "W1"})
    settle(world, approve=False, note="Unsigned.")

    asked, rejected = listed(world, A, "review")
    (theirs,) = listed(world, B, "review")
    assert (asked.data["total"], theirs.data["total"], rejected.text) == (2, 1, "Then no.")
    assert not set(asked.data["edit_failures"]) & set(theirs.data["edit_failures"])
    (reply,), (refusal,) = listed(world, STAFF, "review"), listed(world, A, "agreement")
    assert refusal.title.endswith("refused agreement A1")
    assert [opens(world, *each) for each in ((A, rejected), (A, refusal), (STAFF, reply))] == [
        200
    ] * 3


def test_an_application_and_its_decision_are_told_and_test_files_stay_private(world):
    account = world.account()
    with scopes_disabled():
        Account.objects.filter(pk=account.pk).update(standing="refused")
    with world.acting_as(Role.PUBLISHER_ADMIN) as admin:
        applying.apply_to(
            society=Society.objects.get(pk=account.society_id), message="Hi.", by=admin
        )
    after(seconds=0)
    with world.acting_as(STAFF) as staff:
        terms = admitting.Terms("BRS", {SENDER_IPI: SENDER}, is_test=True)
        admitting.approve_account(account=account, terms=terms, by=staff)
    world.send(a_work())
    after(seconds=0)
    assert kinds(world, STAFF) == ["applied"]
    assert sorted(kinds(world, A)) == ["answered", "decided"]
    assert all(each.title.endswith("test mode") for each in listed(world, A))


def test_a_file_that_fails_is_told_once_and_a_check_only_to_its_publisher(world):
    world.receive(a_work())
    world.receive(a_work("W2"), check_only=True)
    with scopes_disabled():
        Submission.objects.update(state="failed", finished_at=timezone.now())
    after(seconds=0)
    after(seconds=5)
    assert (kinds(world, A), kinds(world, STAFF)) == (["failed"] * 2, ["failed"])


def test_reading_is_each_members_own_and_a_link_switches_to_the_right_tenant(world):
    with scopes_disabled():
        Membership.objects.create(
            user=(user := world.member(A).user), tenant=world.member(STAFF).tenant, role="viewer"
        )
    for role in (B, B, STAFF):
        tell(world, role)
    browser, (first, _) = world.browser(B), listed(world, B)
    assert 'Notifications <span class="nav-count">2<' in browser.get("/notifications/").text
    browser.post("/notifications/read/", {"up_to": first.pk})
    assert 'Notifications <span class="nav-count">1<' in browser.get("/notifications/").text

    browser.force_login(user)
    browser.get(f"/account/notifications/{listed(world, STAFF)[0].pk}/")
    assert "You have read them all" in browser.get("/admin/notifications/?unread=1").text
    assert len(world.api(STAFF).get("/api/v1/notifications/?is_read=false").json()["results"]) == 1
    assert browser.get(f"/account/notifications/{10**30}/").status_code == 404


def test_iswcs_are_told_in_either_form_and_so_is_a_block_running_out(world):
    agency.open_agency(world, size=2, warn_below=2, in_registration="later")
    agency.send(world, a_submission())
    run_until_idle()
    world.send(a_work("W9", "ANOTHER SONG"))
    run_until_idle()
    run_until_idle()
    assert [each.kind for each in listed(world, A)] == [
        "iswc.answered",
        "file.answered",
        "iswc.answered",
    ]
    assert [each.data["left"] for each in listed(world, STAFF, "iswc")] == [1, 0]
    assert (
        opens(world, A, listed(world, A)[0])
        == opens(world, STAFF, listed(world, STAFF, "iswc")[0])
        == 200
    )
