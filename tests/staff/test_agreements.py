from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from ingest.pipeline.inline import run_submissions
from tests.builders import a_work, an_agreement
from tests.review.steps import approve_by_hand, told
from tests.staff.pages import follow, listed, text_of
from tests.world import OTHER_SOCIETY, Role
from works.agreements.models import Agreement

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def reviewer(world):
    return world.browser(Role.REVIEWER)


def in_days(days):
    return f"{timezone.localdate() + timedelta(days):%Y%m%d}"


def citing(number, agreement):
    return a_work(number, f"LANTERN {number}").set("PWR", submitter_agreement_number=agreement)


def approvals():
    return dict(Agreement.objects.values_list("submitter_number", "approval"))


def test_the_list_is_filtered_and_searched(world, clerk):
    ends = {"SOON": in_days(90), "LATER": in_days(91), "OVER": in_days(-1)}
    world.send(*(an_agreement(number, end_date=end) for number, end in ends.items()))
    world.send(an_agreement("ABROAD"), to=OTHER_SOCIETY)
    approve_by_hand(world)
    rival = world.send(an_agreement("NEW"), by=Role.OTHER_PUBLISHER).account_id
    for query, numbers in [
        ({}, ["NEW", "OVER", "LATER", "SOON"]),
        ({"standing": "pending"}, ["NEW"]),
        ({"standing": "ends_soon"}, ["SOON"]),
        ({"standing": "ended"}, ["OVER"]),
        ({"publisher": rival, "type": "OG"}, ["NEW"]),
        ({"type": "PS"}, []),
        ({"q": "fennel later"}, ["LATER"]),
    ]:
        assert listed(clerk, "agreements", **query) == numbers, query
    for address, query, words in [
        ("agreements", {"age": "9" * 30}, "Days old"),
        ("claims", {"agreement": Agreement.objects.get(submitter_number="ABROAD").pk}, "no such"),
        ("claims", {"agreement": "\0"}, "Agreement:"),
    ]:
        assert words in text_of(clerk.get(f"/admin/{address}/", query))


def test_a_revision_says_what_it_changes_and_its_refusal_needs_a_note(world, reviewer, clerk):
    world.send(an_agreement())
    approve_by_hand(world)
    revised = an_agreement(end_date="20900101").set("TER", tis_code="0276")
    sent, agreement = world.send(revised), Agreement.objects.get()
    address, seen = f"/admin/agreements/{agreement.pk}/", {"seen": agreement.latest_id}
    shown = text_of(clerk.get(address))
    assert "What the revision changes End changed from “No end date” to “1" in shown
    assert "Territories removed: World except Germany" in shown
    assert "Decide the revision" not in shown

    assert "Tell the publisher why" in text_of(reviewer.post(f"{address}refuse/", seen))
    done = reviewer.post(f"{address}refuse/", seen | {"note": "<b>Unsigned"}, follow=True)
    assert ("1 agreement refused." in done.text, "&lt;b&gt;Unsigned" in done.text) == (True, True)
    run_submissions()
    assert told(sent) == {"A1": "RJ"}
    assert "Agreement: refused" in text_of(clerk.get("/admin/audit-log/?about=agreement"))


def test_a_version_that_came_after_the_page_is_not_approved(world, reviewer):
    approve_by_hand(world)
    world.send(an_agreement())
    address = f"/admin/agreements/{Agreement.objects.get().pk}/"
    seen = reviewer.get(address).context["form"].initial
    world.send(an_agreement(end_date="20900101"))
    assert "decided or revised" in text_of(reviewer.post(f"{address}approve/", seen, follow=True))
    assert approvals() == {"A1": "pending"}


def test_a_selection_is_shown_and_then_decided(world, reviewer):
    approve_by_hand(world)
    world.send(*map(an_agreement, ("A1", "A2", "B1")))
    rows = {"row": [each.pk for each in Agreement.objects.exclude(submitter_number="B1")]}
    asked = reviewer.post("/admin/agreements/approve/", rows)
    assert "Approve 2 agreements" in text_of(asked)
    assert set(approvals().values()) == {"pending"}
    reviewer.post(
        "/admin/agreements/approve/", rows | {"seen": asked.context["form"]["seen"].value()}
    )
    everything = {"whole_filter": 1, "newest": 10**9, "seen": 10**9, "note": "Unsigned."}
    reviewer.post("/admin/agreements/refuse/?type=OG", everything)
    assert approvals() == {"A1": "approved", "A2": "approved", "B1": "refused"}


def test_works_and_agreements_lead_to_each_other(world, clerk):
    world.send(
        an_agreement("KEPT"), an_agreement("GONE"), citing("W1", "KEPT"), citing("W2", "GONE")
    )
    world.send(an_agreement("GONE", end_date=in_days(-1)))
    world.send(an_agreement("GONE"), by=Role.OTHER_PUBLISHER)
    lapsed = follow(clerk, clerk.get("/admin/agreements/"), "Claims whose agreement has ended")
    assert [str(row) for row in lapsed.context["cl"].result_list] == ["W2"]

    work = follow(clerk, lapsed, "LANTERN W2")
    (agreement,) = work.context["claims"][0].agreements
    assert agreement.account == world.account()
    works = follow(clerk, follow(clerk, work, "GONE"), "All its works")
    assert [str(row) for row in works.context["cl"].result_list] == ["W2"]


@pytest.mark.parametrize("address", ["agreements/", "claims/"])
def test_a_list_takes_as_many_queries_for_many_as_for_one(world, reviewer, address):
    counts = []
    for numbers in (["A"], ["B", "C", "D"]):
        world.send(*map(an_agreement, numbers), *(citing(each, each) for each in numbers))
        world.send(*(an_agreement(each, end_date=in_days(-1)) for each in numbers))
        reviewer.get(f"/admin/{address}")
        with CaptureQueriesContext(connection) as asked:
            rows = reviewer.get(f"/admin/{address}").context["cl"].result_list
        counts.append(len(asked))
    assert (len(rows), counts[0]) == (4, counts[1])
