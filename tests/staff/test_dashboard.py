from datetime import date, timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from cwrportal.staff.dashboard.periods import PERIODS
from ingest.review.decisions import waive
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission
from tests.builders import SENDER, a_work, an_agreement
from tests.conflicts.desk import A, B, claim_of
from tests.review.steps import NO_COMPOSER, approve_by_hand, decide, lyrics, set_edits
from tests.staff.pages import text_of
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.agreements.models import Agreement
from works.conflicts.models import Conflict

pytestmark = pytest.mark.usefixtures("unscoped")


def greedy(number):
    return a_work(number, "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)


@pytest.fixture
def busy(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    approve_by_hand(world)
    old = world.send(greedy("OLD"), lyrics("L0"), an_agreement("A0"))
    Submission.objects.filter(pk=old.pk).update(received_at=F("received_at") - timedelta(30))
    EditFailure.objects.update(created_at=timezone.now() - timedelta(31))
    Agreement.objects.update(updated_at=timezone.now() - timedelta(8))
    world.send(a_work(), greedy("G1"), greedy("G2"), *map(lyrics, ("L1", "L2", "L3")))
    world.send(an_agreement("A1"), greedy("N1"), by=Role.OTHER_PUBLISHER)
    world.send(a_work("STRANGER"), sender_ipi="00000000199")
    world.send(greedy("TRIAL"), check_only=True)
    world.send(greedy("ABROAD"), to=OTHER_SOCIETY)
    decide(world, waive, where={"number": "L1"}, reason="A poem.")


def test_the_figures_are_those_of_the_period(busy, clerk):
    shown = clerk.get("/admin/").context
    assert [each.number for each in shown["totals"]] == [3, 9, 2, 0, 3, 4]
    assert [(each.name, each.number) for each in shown["publishers"]] == [(SENDER, 3), (RIVAL, 1)]
    assert {("NWRT004", 3), (NO_COMPOSER, 3)} <= {(e.name, e.number) for e in shown["edits"]}
    ages = [[each.number for each in figures] for _, figures in shown["ages"].rows]
    assert [each[:4] for each in ages] == [[3, 1, 0, 2], [1, 0, 0, 1], [1, 0, 0, 1], [1, 0, 0, 0]]
    assert not any(any(each[4:]) for each in ages)
    assert clerk.get("/admin/?period=weeks").context["totals"][0].number == 4


@pytest.mark.parametrize("period", ["days", "months"])
def test_each_figure_leads_to_a_list_of_that_many(busy, clerk, period):
    shown = clerk.get("/admin/", {"period": period}).context
    cells = [each for chart in ("outcomes", "ages") for _, row in shown[chart].rows for each in row]
    for figure in (*shown["totals"], *shown["publishers"], *(c for c in cells if c.number)):
        found = clerk.get(figure.url).context["cl"]
        assert (found.problems, len(found.result_list)) == ([], figure.number), figure
    for edit in shown["edits"]:
        assert sum(number for _, number in clerk.get(edit.url).context["files"]) == edit.number


def test_the_statuses_of_cwr_3_are_counted_with_those_of_2(world, clerk):
    sent = world.send(*(a_work(f"W{n}", f"SONG {n}") for n in range(6)))
    codes = ["AS", "SR", "CR", "RJ", "NA", "WA"]
    for position, code in enumerate(codes):
        sent.results.filter(position=position).update(status=code)
    Submission.objects.update(counts=dict.fromkeys(codes, 1))
    shown = clerk.get("/admin/").context
    figures = [*shown["totals"][2:], *shown["publishers"], *shown["outcomes"].rows[-1][1]]
    assert [each.number for each in figures] == [2, 1, 0, 3, 3, 2, 1, 0, 3]
    for figure in figures[:5]:
        assert len(clerk.get(figure.url).context["cl"].result_list) == figure.number


def test_conflicts_and_duplicates_are_counted_by_age_and_lead_to_their_queues(world, clerk):
    world.send(claim_of(A), a_work("J1", "JIG"), a_work("J2", "JIG"))
    world.send(claim_of(B), by=B)
    assert clerk.get("/admin/").context["overdue"].number == 0
    Conflict.objects.update(opened_at=timezone.now() - timedelta(8), deadline=timezone.now())
    shown = clerk.get("/admin/").context
    rows = [figures[1:3] for _, figures in shown["ages"].rows]
    assert [[each.number for each in row] for row in rows] == [[1, 1], [0, 1], [0, 1], [0, 0]]
    assert shown["overdue"].number == 1
    for figure in (shown["overdue"], *rows[0], *rows[2]):
        found = clerk.get(figure.url).context["cl"]
        assert (found.problems, len(found.result_list)) == ([], figure.number), figure


def test_it_takes_fixed_queries_and_reads_no_large_table(world, clerk):
    counts = []
    for by in (Role.EDITOR, Role.OTHER_PUBLISHER):
        world.send(a_work(), greedy("G1"), by=by)
        clerk.get("/admin/")
        with CaptureQueriesContext(connection) as asked:
            clerk.get("/admin/")
        counts.append(len(asked))
    assert counts[0] == counts[1]
    large = ("transactionresult", "ingest_finding", "works_claim", "works_work", "listedparty")
    assert [query["sql"] for query in asked if any(name in query["sql"] for name in large)] == []


@pytest.mark.parametrize(
    ("period", "first"),
    [("days", date(2024, 2, 1)), ("weeks", date(2023, 12, 4)), ("months", date(2023, 4, 1))],
)
def test_a_period_is_cut_into_steps_with_no_gap(period, first):
    today = date(2024, 3, 1)
    spans = PERIODS[period].spans(today)
    days = [s.first + timedelta(n) for s in spans for n in range((s.last - s.first).days + 1)]
    assert days == [first + timedelta(n) for n in range((today - first).days + 1)]


def test_an_empty_dashboard_and_junk_are_answered_in_words(clerk):
    shown = text_of(clerk.get("/admin/?period=%00"))
    for words in ("no such period", "Nothing is waiting", "No transaction came in this period"):
        assert words in shown
    for query in ("edit=%00", "edit=NWRT004&period=ever", ""):
        assert clerk.get(f"/admin/failed-edit/?{query}").status_code == 404
