"""From row to row and from queue to queue, without going back to a list."""

import pytest

from cwrportal.staff.dashboard import queues
from ingest.pipeline.inline import run_submissions
from tests.conflicts.desk import A, B, claim_of
from tests.review.steps import NO_COMPOSER, lyrics, set_edits
from tests.staff.pages import follow, text_of
from tests.world import Role
from works.tenants.models import Account

WAIVE, ASK = {"kind": "waive", "reason": "A poem."}, {"kind": "ask", "question": "Is it sung?"}


@pytest.fixture
def reviewer(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    return world.browser(Role.REVIEWER)


def act(client, page, verb, data):
    path, query = page.request["PATH_INFO"], page.request["QUERY_STRING"]
    return client.post(f"{path}{verb}/?{query}", data, follow=True)


def counts(page):
    entries = page.context["sidebar_navigation"][1]["items"]
    return [each.get("badge", "") for each in entries]


def test_a_decision_leads_to_the_next_row_and_a_cleared_queue_to_the_next_queue(world, reviewer):
    world.send(lyrics("P1", "ODE"), lyrics("P2", "SONNET"))
    for who, spelling in ((A, "HARBOUR LIGHTS"), (B, "HARBOR LIGHTS")):
        world.send(claim_of(who), claim_of(who, number="W2", title=spelling), by=who)

    page = follow(reviewer, reviewer.get("/admin/review/"), "ODE")
    assert counts(page) == ["2", "1", "1"]
    page = act(reviewer, page, "decide", WAIVE)
    assert (page.context["title"], counts(page)) == ("SONNET", ["1", "1", "1"])
    page = act(reviewer, page, "decide", WAIVE)
    assert follow(reviewer, page, "SONNET").context["failure"].state == "waived"

    page = follow(reviewer, page, "Next queue: Possible duplicates")
    page = act(reviewer, follow(reviewer, page, "HARBOR LIGHTS"), "merge", {})
    assert counts(page) == ["", "", "2"]

    page = follow(reviewer, follow(reviewer, page, "Next queue: Conflicts"), "PAPER LANTERNS")
    for title in ("HARBOUR LIGHTS", "Conflicts"):
        ruling = {
            "decision": "uphold",
            "reason": "First.",
            "seen": page.context["ruling"]["seen"].value(),
        }
        digest = act(reviewer, page, "rule", ruling).context["ruling"].digest
        page = act(reviewer, page, "rule", ruling | {"confirm": digest})
        assert page.context["title"] == title
    assert "Nothing to decide" in text_of(page)
    assert "Next queue" not in text_of(page)


def test_a_failure_that_awaits_a_reply_is_stepped_over_unless_it_is_asked_for(world, reviewer):
    world.send(lyrics("P1", "ODE"), lyrics("P2", "SONNET"))
    page = follow(reviewer, reviewer.get("/admin/review/"), "ODE")

    page = act(reviewer, act(reviewer, page, "decide", ASK), "decide", ASK)

    assert page.context["title"] == "Edit failures"
    page = follow(reviewer, reviewer.get("/admin/review/?state=asked"), "ODE")
    assert follow(reviewer, page, "Next failure").context["title"] == "SONNET"


def test_taking_a_failure_stays_on_it_and_giving_it_away_moves_on(world, reviewer):
    world.send(lyrics("P1", "ODE"), lyrics("P2", "SONNET"))
    page = follow(reviewer, reviewer.get("/admin/review/"), "ODE")

    for role, title in ((Role.REVIEWER, "ODE"), (Role.SOCIETY_ADMIN, "SONNET")):
        assignment = {"kind": "assign", "assignee": world.member(role).user_id}
        assert act(reviewer, page, "decide", assignment).context["title"] == title


def test_the_steps_of_setting_up_show_until_a_file_comes(world, reviewer, monkeypatch):
    assert "Choose your edits" in text_of(reviewer.get("/admin/"))
    monkeypatch.setattr(queues, "MOST_COUNTED", 1)

    world.send(lyrics("P1", "ODE"), lyrics("P2", "SONNET"))

    page = reviewer.get("/admin/")
    assert "Choose your edits" not in text_of(page)
    assert counts(page) == ["1+", "", ""]


@pytest.mark.usefixtures("unscoped")
def test_a_waiver_of_many_leads_to_those_still_stopped_and_then_to_the_next_queue(world, reviewer):
    def waive(edit):
        chosen = {
            "whole_filter": "1",
            "newest": reviewer.get("/admin/review/").context["cl"].newest,
        }
        data = chosen | WAIVE | {"expected": 1}
        address = reviewer.post(f"/admin/review/decide/?edit={edit}", data).url
        run_submissions()
        return reviewer.get(address)

    set_edits(world, PWRF014="hold")
    world.send(lyrics("P1", "ODE"))
    rival = world.account(Role.OTHER_PUBLISHER)
    Account.objects.filter(pk=rival.pk).update(standing="pending", applied_at=rival.created_at)

    page = waive(NO_COMPOSER)
    assert "Next queue" not in text_of(page)
    assert "PWRF014" in text_of(follow(reviewer, page, "ODE"))
    page = waive("PWRF014")
    assert "Not all went through" not in text_of(page)
    page = follow(reviewer, page, "Next queue: Publishers awaiting approval")
    assert list(page.context["cl"].result_list) == [rival]
    page = text_of(reviewer.get(f"/admin/publishers/{rival.pk}/"))
    assert ("It has sent no file yet" in page, "files received" in page) == (True, False)


def test_the_records_that_a_rule_names_are_spelt_out(world, reviewer):
    set_edits(world, **{NO_COMPOSER: "off"}, PWRF014="hold")
    world.send(lyrics("P1", "ODE"))
    queue = reviewer.get("/admin/review/")
    pages = [queue, follow(reviewer, queue, "ODE"), reviewer.get("/admin/edits/")]
    for page in (*pages, world.browser(Role.EDITOR).get("/fix/")):
        assert "PWR is the record “Writer's publisher”." in text_of(page)
    assert "BMI is the record" not in text_of(pages[-1])
