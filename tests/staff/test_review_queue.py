from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from cwrportal.staff.screens import Screen
from ingest.pipeline.inline import run_submissions
from ingest.review import decisions
from ingest.review.models import EditFailure, StandingWaiver
from tests.builders import a_work, an_agreement
from tests.review.steps import NO_COMPOSER, decide, lyrics, queue, registered, set_edits, told
from tests.staff.pages import follow, listed, text_of
from tests.world import Role

QUEUE, WAIVERS = "/admin/review/", "/admin/standing-waivers/"
WAIVE = {"kind": "waive", "reason": "A poem."}
pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def reviewer(world):
    return world.browser(Role.REVIEWER)


@pytest.fixture(autouse=True)
def _holding(world):
    set_edits(world, **{NO_COMPOSER: "hold"})


def poems(*numbers, **header):
    return [lyrics(number, f"POEM {number}", **header) for number in numbers]


def numbers(client, **query):
    return [name.split()[-1] for name in listed(client, "review", **query)]


def id_of(number):
    return EditFailure.objects.filter(number=number).earliest("pk").pk


def states():
    return {number: state for number, _, state in queue()}


def everything(client):
    return {"whole_filter": 1, "newest": client.get(QUEUE).context["cl"].newest}


def test_the_queue_puts_priority_works_first_and_filters(world, reviewer):
    first = world.send(*poems("A", "B", "C"), name="spring.V22")
    world.send(*poems("P", priority_flag="Y"), by=Role.OTHER_PUBLISHER)
    decide(world, decisions.reject, where={"number": "C"}, note="No.")
    decide(world, decisions.ask, where={"number": "B"}, question="Why?")
    me = world.member(Role.REVIEWER).user
    reviewer.post(f"{QUEUE}{id_of('A')}/decide/", {"kind": "assign", "assignee": me.pk})
    EditFailure.objects.filter(number="B").update(created_at=timezone.now() - timedelta(days=8))
    for query, expected in [
        ({}, "PAB"),
        ({"edit": NO_COMPOSER.lower()}, "PAB"),
        ({"edit": "NWRT001"}, ""),
        ({"publisher": world.account(Role.OTHER_PUBLISHER).pk}, "P"),
        ({"submission": first.pk}, "AB"),
        ({"age": 7}, "B"),
        ({"age": 9}, ""),
        ({"assignee": "me"}, "A"),
        ({"assignee": me.pk}, "A"),
        ({"assignee": "nobody"}, "PB"),
        ({"state": "asked"}, "B"),
        ({"state": "rejected"}, "C"),
        ({"state": "any"}, "PCBA"),
        ({"q": "poem b"}, "B"),
        ({"q": "spring"}, "AB"),
    ]:
        assert numbers(reviewer, **query) == list(expected), query
    page = text_of(reviewer.get(QUEUE))
    assert "3 undecided, by edit" in page
    assert "2 publishers" in page


def test_pages_and_next_failure_keep_the_order_and_the_filter(world, reviewer, monkeypatch):
    world.send(*poems("A", "B"), *poems("P", priority_flag="Y"))
    world.send(*poems("N"), by=Role.OTHER_PUBLISHER)
    monkeypatch.setattr(Screen, "list_per_page", 2)
    page = reviewer.get(QUEUE, {"publisher": world.account().pk})
    assert [row.number for row in follow(reviewer, page, "Next").context["cl"].result_list] == ["B"]
    page, seen = follow(reviewer, page, "POEM P"), []
    for _ in range(3):
        page = follow(reviewer, page, "Next failure")
        seen.append(page.context["failure"].number)
    assert seen == ["A", "B", "P"]


def test_the_lists_take_a_fixed_number_of_queries(world, reviewer):
    def queries():
        for address in (QUEUE, WAIVERS):
            with CaptureQueriesContext(connection) as asked:
                reviewer.get(address)
            yield len(asked)

    def spare(by):
        world.send(*poems("S"), by=by)
        decide(world, decisions.waive, reason="Poems.", until=timezone.localdate())

    spare(Role.EDITOR)
    world.send(*poems("A"), by=Role.OTHER_PUBLISHER)
    few = list(queries())
    spare(Role.OTHER_PUBLISHER)
    StandingWaiver.objects.update(revoked_at=timezone.now())
    world.send(*poems("B", "C"))
    world.send(*poems("D"), by=Role.OTHER_PUBLISHER)
    assert few == list(queries()) == ([14, 11] if connection.vendor == "sqlite" else [13, 10])


def test_a_waiver_on_the_failures_page_shows_in_its_thread_and_later_acks(world, reviewer):
    submission = world.send(*poems("A"))
    page = follow(
        reviewer, reviewer.get(f"/admin/submissions/{submission.pk}/"), "its edit failures"
    )
    page = follow(reviewer, page, "POEM A")
    assert "has a writer with role C (composer) or CA" in text_of(page)
    assert "Chain of title 1" in text_of(page)
    page = reviewer.post(f"{QUEUE}{id_of('A')}/decide/", WAIVE, follow=True)
    assert "being taken up" in text_of(follow(reviewer, page, "POEM A"))
    run_submissions()
    page = follow(reviewer, page, "Transactions")
    transaction = follow(reviewer, page, "POEM A")
    page = follow(reviewer, transaction, NO_COMPOSER)
    assert "A poem." in text_of(page)
    assert "Confirm" not in text_of(page)
    name = submission.replies.last().name
    for each in (page, transaction):
        assert follow(reviewer, each, name).getvalue().startswith(b"HDR")
    page = text_of(reviewer.get(f"/admin/submissions/{submission.pk}/"))
    assert f"Later acknowledgement {name}" in page
    assert "a decision" not in page


def test_a_failures_page_shows_the_agreement_and_the_other_failures(world, reviewer):
    set_edits(world, PWRF016="hold")
    world.send(an_agreement("OLD1", end_date="20210101"))
    world.send(lyrics().set("PWR", society_agreement_number="A000001"))
    page = reviewer.get(f"{QUEUE}{EditFailure.objects.get(edit='PWRF016').pk}/")
    assert "Compared with agreement OLD1" in text_of(page)
    assert follow(reviewer, page, NO_COMPOSER).context["failure"].edit == NO_COMPOSER


def test_a_whole_filter_leaves_out_what_arrived_after_the_clerk_looked(world, reviewer):
    world.send(*poems("A", "B"))
    world.send(*poems("N"), by=Role.OTHER_PUBLISHER)
    chosen, address = everything(reviewer), f"{QUEUE}decide/?publisher={world.account().pk}"
    world.send(*poems("LATE"))
    assert "Confirm for 2 failures" in text_of(reviewer.post(address, chosen | {"do": "waive"}))
    assert set(states().values()) == {"open"}
    page = reviewer.post(address, chosen | WAIVE | {"expected": 2}, follow=True)
    assert "0 of 2 done" in text_of(page)
    run_submissions()
    assert "Its transactions now: 2 Registered" in text_of(reviewer.get(page.request["PATH_INFO"]))
    assert states() == {"A": "waived", "B": "waived", "N": "open", "LATE": "open"}


def test_a_filter_that_has_grown_is_confirmed_again(world, reviewer):
    world.send(*poems("A", "B"))
    page = reviewer.post(f"{QUEUE}decide/", everything(reviewer) | WAIVE | {"expected": 1})
    assert "now matches 2 failures" in text_of(page)
    assert page.context["form"]["expected"].value() == 2
    assert set(states().values()) == {"open"}


@pytest.mark.parametrize(
    ("said", "state", "status"),
    [
        (WAIVE, "waived", "AS"),
        ({"kind": "reject", "note": "No."}, "rejected", "RJ"),
        ({"kind": "ask", "question": "Why?"}, "asked", "RA"),
    ],
)
def test_a_decision_on_a_selection_touches_only_that(world, reviewer, said, state, status):
    submission = world.send(*poems("A", "B", "C"))
    reviewer.post(f"{QUEUE}decide/", said | {"row": [id_of("A"), id_of("C")], "expected": 2})
    run_submissions()
    assert states() == {"A": state, "B": "open", "C": state}
    assert told(submission) == {"A": status, "C": status}


def test_a_selection_is_assigned_and_checked_again(world, reviewer):
    world.send(*poems("A", "B"))
    chosen = {"row": id_of("A"), "expected": 1}
    assigned = {"kind": "assign", "assignee": world.member(Role.REVIEWER).user_id}
    page = reviewer.post(f"{QUEUE}decide/", chosen | assigned, follow=True)
    assert "Assigned 1 failure" in text_of(page)
    assert numbers(reviewer, assignee="me") == ["A"]
    set_edits(world, **{NO_COMPOSER: "off"})
    reviewer.post(f"{QUEUE}decide/", chosen | {"kind": "check_again"})
    run_submissions()
    assert list(registered()) == ["A"]


def test_a_reviewer_who_lost_the_race_is_told_so(world, reviewer):
    world.send(*poems("A", "B", "C"))
    decide(world, decisions.reject, by=Role.SOCIETY_ADMIN, where={"number": "A"}, note="No.")
    world.send(a_work("C", "POEM C"))

    def answer(address, **chosen):
        return text_of(reviewer.post(f"{QUEUE}{address}decide/", WAIVE | chosen, follow=True))

    assert f"{world.member(Role.SOCIETY_ADMIN).user} rejected this first" in answer(
        f"{id_of('A')}/"
    )
    assert "later version. Your waiver registers nothing" in answer(f"{id_of('C')}/")
    assert "None of those is still open" in answer("", row=id_of("A"), expected=1)
    assert "1 failure had been decided" in answer("", row=[id_of("A"), id_of("B")], expected=2)
    assert states() == {"A": "rejected", "B": "waived", "C": "superseded"}


def test_a_viewer_is_offered_no_action(world, clerk, reviewer):
    world.send(*poems("A"))
    for address in (QUEUE, f"{QUEUE}{id_of('A')}/"):
        assert "decide/" in reviewer.get(address).text
        assert "decide/" not in clerk.get(address).text


def test_a_standing_waiver_is_listed_and_revoked(world, reviewer):
    world.send(*poems("A"))
    reviewer.post(f"{QUEUE}{id_of('A')}/decide/", WAIVE | {"until": timezone.localdate()})
    assert told(world.send(*poems("B"))) == {"B": "AS"}
    (waiver,) = reviewer.get(WAIVERS, {"state": "in-force"}).context["cl"].result_list
    chosen = {"row": waiver.pk}
    assert "Revoke 1 standing waiver" in text_of(reviewer.post(f"{WAIVERS}revoke/", chosen))
    for words in ("Revoked 1 standing waiver", "Nothing here is still in force"):
        page = reviewer.post(f"{WAIVERS}revoke/", chosen | {"confirmed": 1}, follow=True)
        assert words in text_of(page)
    assert len(listed(reviewer, "standing-waivers", state="revoked")) == 1
    assert told(world.send(*poems("C"))) == {"C": "RA"}


def test_bad_input_is_refused_in_words_and_decides_nothing(world, reviewer):
    world.send(*poems("A"))
    one, viewer = f"{id_of('A')}/decide/", world.member(Role.SOCIETY_VIEWER).user_id
    whole = everything(reviewer) | WAIVE | {"expected": 1}
    for address, data, words in [
        (one, {}, "Choose a decision"),
        (one, {"kind": "waive"}, "Say why it is waived"),
        (one, {"kind": "reject", "note": "a\0"}, "Null characters"),
        (one, {"kind": "ask", "question": "?" * 2001}, "Shorten it"),
        (one, WAIVE | {"until": "2020-01-01"}, "in the past"),
        (one, {"kind": "assign", "assignee": viewer}, "Choose an admin or reviewer"),
        (one, {"kind": "assign", "assignee": 10**30}, "Choose an admin or reviewer"),
        ("decide/", WAIVE, "Nothing is selected"),
        ("decide/", WAIVE | {"row": 10**30}, "could not be read"),
        ("decide/", whole | {"newest": "x"}, "could not be read"),
        ("decide/", whole | {"reason": ""}, "Say why it is waived"),
        ("decide/?age=x", whole, "filters could not be read"),
        ("decide/?edti=NWRT001", whole, "filters could not be read"),
    ]:
        assert words in text_of(reviewer.post(QUEUE + address, data, follow=True)), (address, data)
    for query in ({"age": 10**30}, {"assignee": "x"}, {"submission": 10**30}, {"edit": "\0"}):
        assert reviewer.get(QUEUE, query).context["cl"].problems, query
        assert reviewer.get(f"{QUEUE}{id_of('A')}/", query).status_code == 200
    assert states() == {"A": "open"}
