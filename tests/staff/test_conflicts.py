"""The queue of cases, and what staff do on one."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.conflicts.desk import FRANCE, GERMANY, A, B, C, Desk, claim_of
from tests.staff.pages import follow, listed, text_of
from tests.world import OTHER_SOCIETY, Role
from works.conflicts.casework import post_message
from works.conflicts.models import Conflict
from works.conflicts.selectors import timeline

TITLES = {"ALDERS": 100, "BRAMBLE": 20, "CLOVER": 60}  # With the share in dispute.


@pytest.fixture
def desk(world):
    return Desk(world)


@pytest.fixture
def reviewer(world):
    return world.browser(Role.REVIEWER)


def claims_of(who, *titles):
    return [claim_of(who, share=TITLES[t], number=t, title=t) for t in titles or TITLES]


def at(case, action=""):
    return f"/admin/conflicts/{case.pk}/{action and action + '/'}"


def draft(client, case, **fields):
    return {
        "seen": client.get(at(case)).context["ruling"].initial["seen"],
        "reason": "Fair.",
    } | fields


def confirm(client, case, preview, data):
    data = data | {"confirm": preview.context["ruling"].digest}
    return client.post(at(case, "rule"), data, follow=True)


def test_the_queue_sorts_filters_and_leads_from_case_to_case(world, desk, reviewer):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            listed(reviewer, "conflicts")
        return len(captured)

    desk.send(A, *claims_of(A))
    desk.send(B, *claims_of(B, "ALDERS"))
    queries()
    for_one = queries()
    desk.send(C, *claims_of(C, "BRAMBLE", "CLOVER"))
    assert queries() == for_one

    alders, bramble, clover = desk.cases()
    me, past = world.member(Role.REVIEWER).user, timezone.now() - timedelta(days=9)
    with scopes_disabled():
        Conflict.objects.filter(pk=clover.pk).update(deadline=past, opened_at=past)
        Conflict.objects.filter(pk=bramble.pk).update(priority=3, assignee=me)
    expected = [
        ({}, "CAB"),
        ({"sort": "priority"}, "BAC"),
        ({"sort": "size"}, "ACB"),
        ({"state": "any"}, "CBA"),
        ({"state": "closed"}, ""),
        ({"kind": "overclaim"}, ""),
        ({"publisher": world.account(C).pk}, "CB"),
        ({"assignee": "me"}, "B"),
        ({"assignee": "nobody", "overdue": "no"}, "A"),
        ({"overdue": "yes"}, "C"),
        ({"age": 7}, "C"),
        ({"q": "bram"}, "B"),
        ({"q": f"Case {alders.pk}"}, "A"),
        ({"q": desk.claim(A, "CLOVER").work.number.lower()}, "C"),
        ({"q": "9" * 99}, ""),
    ]
    for query, initials in expected:
        assert "".join(t[0] for t in listed(reviewer, "conflicts", **query)) == initials, query
    for junk in ({"sort": "title"}, {"q": "\0"}, {"age": "9" * 30}, {"assignee": "x"}):
        assert reviewer.get("/admin/conflicts/", junk).context["cl"].problems
        assert reviewer.get(at(alders), junk).status_code == 200

    page = follow(reviewer, reviewer.get("/admin/conflicts/?sort=size"), "ALDERS")
    page = follow(reviewer, page, "Next case")
    assert [page.context[each] for each in ("previous", "case", "next")] == [
        alders,
        clover,
        bramble,
    ]


def test_staff_write_attach_and_handle_and_a_viewer_only_reads(world, desk, reviewer, clerk):
    case, me = desk.rivals(), world.member(Role.REVIEWER).user
    reviewer.post(at(case, "message"), {"text": "Send <b>contracts</b>."})
    reviewer.post(at(case, "note"), {"text": "Chase them."})
    reviewer.post(at(case, "attach"), {"file": ContentFile(b"<p>Signed</p>", "deed.html")})
    assert "This field is required" in text_of(reviewer.post(at(case, "note"), {"text": " "}))
    empty = reviewer.post(at(case, "attach"), {"file": ContentFile(b"", "none.txt")})
    assert "file is empty" in text_of(empty)

    day = timezone.localdate(case.deadline)
    shown = {"initial-assignee": "", "initial-priority": 1, "initial-deadline": day}
    form = shown | {"assignee": "", "priority": 1, "deadline": day}
    refused = reviewer.post(at(case, "handle"), form | {"priority": 0, "deadline": "2001-01-01"})
    assert "within the next ten years" in text_of(refused)
    assert desk.cases()[0].priority == 1
    reviewer.post(at(case, "handle"), form | {"priority": 3, "assignee": me.pk})
    reviewer.post(at(case, "handle"), form | {"deadline": day + timedelta(days=1)})  # A stale page.
    (case,) = desk.cases()
    assert (case.priority, case.assignee_id) == (3, me.pk)
    assert timezone.localdate(case.deadline) == day + timedelta(days=1)

    page = clerk.get(at(case))
    for words in (
        "Send <b>contracts</b>.",
        "Chase them.",
        "The same title, writers and derivation",
    ):
        assert words in text_of(page)
    assert "<form" not in page.text.partition("<main")[2].partition("</main")[0]
    download = follow(clerk, page, "deed.html")
    assert download["Content-Disposition"] == 'attachment; filename="deed.html"'
    assert (download["Content-Type"], download.getvalue()) == (
        "application/octet-stream",
        b"<p>Signed</p>",
    )
    with world.acting_as(B) as member:
        kinds = [each.kind for each in timeline(case, member)]
    assert kinds == ["opened", "message", "evidence", "deadline"]


def test_a_split_by_territory_is_previewed_confirmed_and_reopened(desk, reviewer):
    case = desk.rivals()
    a, b = desk.claim(A).pk, desk.claim(B).pk
    data = draft(reviewer, case, decision="shares")
    world = {f"region0-MR-{a}": "70.5", f"region0-MR-{b}": "29.5"}
    germany = {"exception0": GERMANY, f"exception0-MR-{a}": 0, f"exception0-MR-{b}": 100}
    for wrong, cure in (
        ({}, "at least one right"),
        ({f"region0-MR-{a}": 70}, "Give every side a share"),
        (world | {f"region0-MR-{b}": 40}, "10.50% too much. Lower them"),
        (world | {f"region0-MR-{b}": "NaN"}, "Enter a number"),
        (world | germany | {"exception0": ""}, "Give a territory and its shares"),
    ):
        assert cure in text_of(reviewer.post(at(case, "rule"), data | wrong))

    data |= world | germany
    preview = reviewer.post(at(case, "rule"), data)
    for words in (
        "NETTLE MUSIC Registered with changes AC",
        "World except Germany",
        "NETTLE MUSIC Claims 100% · 70.50% cut · 29.50% paid",
    ):
        assert words in text_of(preview)
    assert "exception1" in preview.context["ruling"].fields
    assert desk.states() == ["rival_claim open"]

    ruled = follow(reviewer, confirm(reviewer, case, preview, data), case.title)
    assert "The society ruled: split" in text_of(ruled)
    assert (desk.paid(FRANCE), desk.paid(GERMANY)) == ({A: 70.5, B: 29.5}, {B: 100})
    assert "This case is closed" in text_of(confirm(reviewer, case, preview, data))
    reviewer.post(at(case, "reopen"), {"reason": "New evidence."})
    assert (desk.states(), desk.paid()) == (["rival_claim open"], {})


def test_only_what_was_previewed_is_ruled_and_only_on_the_case_as_it_was_read(desk, reviewer):
    case = desk.rivals()
    data = draft(reviewer, case, decision="accept")
    preview = reviewer.post(at(case, "rule"), data)
    assert "Accept NETTLE MUSIC" in text_of(preview)
    other = confirm(reviewer, case, preview, data | {"decision": "different_works"})
    assert "You changed the ruling" in text_of(other)

    for change in (
        lambda: desk.do(A, post_message, conflict=case, text="Wait: we have a contract."),
        lambda: desk.send(B, claim_of(B, share=80, rev=True)),
    ):
        data = draft(reviewer, case, decision="accept")
        preview = reviewer.post(at(case, "rule"), data)
        change()
        refused = confirm(reviewer, case, preview, data)
        assert "This case changed while you were reading it" in text_of(refused)
        assert refused.context["ruling"]["reason"].value() == "Fair."
    assert desk.states() == ["rival_claim open"]


def test_all_cases_between_two_publishers_are_counted_and_then_ruled(world, desk, reviewer):
    def post(**more):
        pair = {"favoured": world.account(B).pk, "other": world.account(A).pk}
        data = pair | {"decision": "uphold", "reason": "Sold."} | more
        return reviewer.post("/admin/conflicts/together/", data, follow=True)

    desk.send(A, *claims_of(A))
    desk.send(C, *claims_of(C, "CLOVER"))
    desk.send(B, *claims_of(B, "ALDERS", "CLOVER"))
    assert "two different publishers" in text_of(post(other=world.account(B).pk))
    assert "Select a valid choice" in text_of(post(other=world.account(A, OTHER_SOCIETY).pk))
    counted = post()
    assert "1 case would be ruled on" in text_of(counted)
    assert "A third publisher has a side in 1 other case" in text_of(counted)

    desk.send(B, *claims_of(B, "BRAMBLE"))
    counted = post(confirm=counted.context["survey"]["digest"])
    assert "Look again, then confirm" in text_of(counted)
    assert all(case.is_open for case in desk.cases())
    done = text_of(post(confirm=counted.context["survey"]["digest"]))
    assert "Ruled on 2 cases." in done
    assert "1 case left open" in done
    assert [desk.last_event(who, "ALDERS").status for who in (A, B)] == ["RC", "AS"]


def test_the_conflict_settings_are_saved_and_applied(world, desk, clerk):
    desk.rivals()
    admin, address = world.browser(Role.SOCIETY_ADMIN), "/admin/settings/conflicts/"
    data = {
        "deadline_days": 30,
        "reminder_days": 5,
        "rights": ["MR"],
        "countries": [GERMANY, FRANCE],
    }
    assert "at least one right" in text_of(admin.post(address, data | {"rights": []}))
    assert "fewer days" in text_of(admin.post(address, data | {"reminder_days": 10**30}))
    saved = admin.post(address, data, follow=True).context["sections"][-1].initial
    assert saved == data | {"countries": [FRANCE, GERMANY]}
    assert "<dd>France and Germany</dd>" in clerk.get("/admin/settings/").text
    assert "The mechanical right, in France and Germany" in text_of(clerk.get("/admin/conflicts/"))
