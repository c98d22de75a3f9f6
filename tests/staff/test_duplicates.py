from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.builders import SENDER, a_work
from tests.conflicts.desk import A, B, claim_of
from tests.staff.pages import follow, listed, text_of
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.conflicts.models import Conflict
from works.registry.models import Claim, Duplicate, Regrouping, Work

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def reviewer(world):
    return world.browser(Role.REVIEWER)


@pytest.fixture
def pairs(world):
    """Two numbers of one publisher for one work, and then a rival's misspelling of another."""
    twins = [a_work(number, "<I>JIG") for number in ("J1", "J2")]
    world.send(claim_of(A, title="HARBOUR LIGHTS"), *twins)
    world.send(claim_of(B, title="HARBOR LIGHTS"), by=B)
    return list(Duplicate.objects.order_by("-score"))


def queries_for(client, address):
    with CaptureQueriesContext(connection) as asked:
        assert client.get(address).status_code == 200
    return [query["sql"] for query in asked]


def test_the_queue_is_best_first_filtered_and_of_fixed_cost(world, pairs, clerk):
    twins, close = pairs
    Duplicate.objects.filter(pk=close.pk).update(created_at=timezone.now() - timedelta(8))
    for query, titles in [
        ({}, ["<I>JIG", "HARBOR LIGHTS"]),
        ({"age": 7}, ["HARBOR LIGHTS"]),
        ({"likeness": "same_account"}, ["<I>JIG"]),
        ({"publisher": world.account(B).pk}, ["HARBOR LIGHTS"]),
        ({"q": "harbour"}, ["HARBOR LIGHTS"]),
        ({"q": twins.older.number}, ["<I>JIG"]),
        ({"state": "merged"}, []),
    ]:
        assert listed(clerk, "duplicates", **query) == titles, query
    for junk in ("age=-1", "state=%00", f"age={'9' * 30}", "likeness=x"):
        assert clerk.get(f"/admin/duplicates/?{junk}").context["cl"].problems
        assert clerk.get(f"/admin/duplicates/{twins.pk}/?{junk}").status_code == 200

    queue = clerk.get("/admin/duplicates/")
    assert "The same writers and a close title" in text_of(queue)
    page = follow(clerk, queue, "JIG")
    assert "<I>" not in queue.text + page.text
    assert "Merge them" not in page.text
    one, both = (queries_for(clerk, f"/admin/duplicates/{query}") for query in ("?age=7", ""))
    assert len(one) == len(both)
    assert not any("COUNT(" in sql for sql in both)


def test_a_reviewer_works_through_the_queue_and_undoes_a_merge(pairs, reviewer):
    twins, close = pairs
    old, new = close.older, close.newer
    address = f"/admin/duplicates/{twins.pk}/different/"
    assert "over 2,000 characters" in text_of(reviewer.post(address, {"reason": "x" * 2001}))
    page = reviewer.post(f"{address}?age=0", {"reason": "Two tunes."}, follow=True)
    assert page.redirect_chain == [(f"/admin/duplicates/{close.pk}/?age=0", 302)]
    assert [row.label for row in page.context["compared"].rows if row.differs] == [
        "Title",
        "Publishers",
    ]
    assert f"{old.number} survives" in text_of(page)
    assert "A conflict will open" in text_of(page)
    assert not Conflict.objects.exists()

    page = reviewer.post(f"/admin/duplicates/{close.pk}/merge/", follow=True)
    assert f"Claims on {old.number} are in conflict" in text_of(page)
    assert "No pair awaits a decision" in text_of(page)
    again = reviewer.post(f"/admin/duplicates/{close.pk}/different/", follow=True)
    assert "already been decided" in text_of(again)
    assert "Two tunes." in text_of(reviewer.get(f"/admin/duplicates/{twins.pk}/"))

    assert "HARBOR LIGHTS" not in listed(reviewer, "works")
    assert listed(reviewer, "works", q=new.number) == ["HARBOUR LIGHTS"]
    assert listed(reviewer, "works", status="in_conflict") == ["HARBOUR LIGHTS"]
    survivor = reviewer.get(f"/admin/works/{new.pk}/", follow=True)
    assert survivor.context["work"] == old
    for words in (f"Former number{new.number}", "Staff merged two works", "Rival claim: World"):
        assert words in text_of(survivor)

    decided = follow(reviewer, reviewer.get("/admin/duplicates/?state=merged"), "HARBOR LIGHTS")
    sides = decided.context["compared"].sides
    assert [[str(each.account) for each in side.claims] for side in sides] == [[RIVAL], [SENDER]]
    undo = follow(reviewer, decided, "Undo the merge").request["PATH_INFO"]
    assert reviewer.post(undo, follow=True).context["work"] == new
    assert listed(reviewer, "duplicates") == ["HARBOR LIGHTS"]
    assert "already been undone" in text_of(reviewer.post(undo, follow=True))
    assert "Possible duplicate: marked different" in text_of(reviewer.get("/admin/audit-log/"))


def test_works_are_merged_by_number_and_split_again(world, reviewer):
    world.send(claim_of(A, "FENNEL", 50, title="MORNING"))
    world.send(claim_of(B, "SORREL", 50, other="FENNEL", title="EVENING"), by=B)
    world.send(*(a_work(f"X{n}", f"ABROAD {n}") for n in range(3)), to=OTHER_SOCIETY)
    kept, gone = (Work.objects.get(title=title) for title in ("MORNING", "EVENING"))
    merge = f"/admin/works/{gone.pk}/merge/"
    for number, words in [
        ("R000000003", "No work has this number"),  # The other society has.
        (gone.number, "names the same work"),
        ("\0", "Null characters"),
        (kept.number.lower(), "no conflict opens"),
    ]:
        assert words in text_of(reviewer.get(merge, {"number": number}))
    merge += f"?number={kept.number}"
    assert "Compare them again" in text_of(reviewer.post(merge, {"seen": "R000000009"}))
    assert reviewer.post(merge, {"seen": kept.number}, follow=True).context["work"] == kept
    assert not Conflict.objects.exists()
    assert "already been merged" in text_of(reviewer.get(merge, follow=True))

    split = f"/admin/works/{kept.pk}/split/"
    first, second = Claim.objects.filter(work=kept).order_by("pk")
    for claims, words in [
        ([], "Tick the claims"),
        ([first.pk, second.pk], "but not all of them"),
        (["9" * 30], "no longer a live claim"),
    ]:
        assert words in text_of(reviewer.post(split, {"claims": claims}))
    page = reviewer.post(split, {"claims": [second.pk]}, follow=True)
    assert [each.claim for each in page.context["claims"]] == [second]
    assert "Staff found it to be a different work" in text_of(page)
    assert "Nothing to split off" in text_of(reviewer.get(split))

    done, pair = Regrouping.objects.get(kind="split"), Duplicate.objects.get()
    assert reviewer.get(f"/admin/works/{gone.pk}/undo-{done.pk}/").status_code == 404
    page = reviewer.post(f"/admin/works/{done.target_id}/undo-{done.pk}/", follow=True)
    assert [each.claim for each in page.context["claims"]] == [first, second]
    assert f"now leads to {kept.number}" in text_of(reviewer.get(f"/admin/duplicates/{pair.pk}/"))
