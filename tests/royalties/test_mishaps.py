"""Statements that are interrupted, choices that change, and works that come and go."""

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.archives.tables import tables_of
from ingest.jobs.models import Job
from ingest.pipeline.inline import run_until_idle
from ingest.statements import loading
from ingest.statements.receiving import remove_statement
from tests.api.described import Described
from tests.builders.statements import a_statement, paid
from tests.catalogue.works import a_typed_work, add_works
from tests.conflicts.desk import A, B, claim_of
from tests.portal.pages import text_of
from tests.review.steps import NO_COMPOSER, lyrics, set_edits
from tests.royalties.books import ISWC, JULY, furnish, load, stand
from tests.royalties.test_statements import to_do, totals
from tests.world import Role
from works.catalogue.storing import Origin, remove_works
from works.conflicts.models import Conflict
from works.royalties.matching import find_matches
from works.royalties.models import Line, PaidWork, Statement, WorkTotal, WriterPart
from works.standings.models import Standing

pytestmark = pytest.mark.usefixtures("unscoped")
OTHER_ISWC = "T0000000010"


@pytest.fixture
def works(world):
    return furnish(world)


@pytest.fixture
def api(world):
    return Described(world, Role.EDITOR)


def choose(api, work, **which):
    given = {"work": work.id} if work else {}
    api.post(f"royalties/paid-works/{PaidWork.objects.get(**which).pk}/match/", **given)


def is_gone(statement):
    rows = (model.objects.exists() for model in (Line, WorkTotal, WriterPart))
    return not (any(rows) or default_storage.exists(statement.path))


def test_a_load_that_always_fails_leaves_nothing_and_one_that_recovers_counts_once(
    world, api, monkeypatch
):
    def retry():
        Job.objects.update(free_at=timezone.now())
        run_until_idle()

    with monkeypatch.context() as patch:
        patch.setattr(loading, "share_out", lambda _: 1 / 0)
        failed = load(world, JULY)
        for _ in range(5):
            retry()
        shown = api.get(f"statements/{failed.pk}/")
        assert (shown["state"], "a fault of ours" in shown["problem"]) == ("refused", True)
        assert is_gone(failed)
        load(world, JULY)
    retry()
    assert (Line.objects.count(), totals(api, "right")["Performing"]) == (7, "181.0001")


def test_a_statement_removed_while_it_loads_never_counts(world, api, monkeypatch):
    describe = loading._describe

    def remove_first(statement, *rest):
        remove_statement(statement=Statement.objects.get(), by=Job.objects.get().member)
        describe(statement, *rest)

    monkeypatch.setattr(loading, "_describe", remove_first)
    statement = load(world, JULY)
    assert (statement.state, is_gone(statement), totals(api)) == ("removed", True, {})


def test_two_statements_of_one_distribution_are_flagged_while_both_count(world, api):
    first, second = (load(world, a_statement(paid(each)), each) for each in "12")
    assert [len(each["warnings"]) for each in api.listed("statements/")] == [1, 1]
    api.client.delete(f"/api/v1/statements/{first.pk}/")
    assert api.get(f"statements/{second.pk}/")["warnings"] == []


def test_the_latest_choice_holds_for_every_line_of_a_tunecode(world, works, api):
    lines = paid("1", "A", "C1"), paid("2", "B", "C1", iswc=OTHER_ISWC)
    load(world, a_statement(*lines))
    choose(api, works[0], title="A")
    assert totals(api) == {"Harbour Lights": "3.0000"}
    choose(api, works[2], title="B")
    assert totals(api) == {"Paper Compass": "3.0000"}
    choose(api, None, title="A")
    load(world, a_statement(paid("4", "C", "C1", iswc=ISWC)))
    assert (set(totals(api)), to_do(api, "unmatched")) == ({"A", "B", "C"}, [])
    assert list(totals(api, "writer").values()) == ["7.0000"]


def test_a_choice_for_one_tunecode_settles_no_other_with_that_iswc(world, works, api):
    add_works(world, a_typed_work("Kiln Song Too", iswc=ISWC))
    load(world, a_statement(paid("1", "A", "C1", iswc=ISWC), paid("2", "B", "C2", iswc=ISWC)))
    choose(api, works[1], title="A")
    assert totals(api) == {"B": "2.0000", "Kiln Song": "1.0000"}
    load(world, a_statement(paid("-1", "C", ISWC, "ADJ"), distribution="2026101"))  # For either.
    assert totals(api) == {"B": "2.0000", "Kiln Song": "1.0000", "C": "-1.0000"}


def test_lines_are_matched_in_any_case_and_by_their_fellows_but_never_by_zeros(world, works, api):
    add_works(world, a_typed_work("Low Tide", number="Tide-1"))
    lines = [
        paid("10", "KILN", "C1", iswc=ISWC),
        paid("-1", "KILN", "C1", "ADJ"),
        paid("5", "TIDE", "C2", publisher_song_code="TIDE-1"),
        paid("2", "ONE", "000000", iswc="T0000000000"),
        paid("3", "TWO", "000000", iswc="T0000000000"),
    ]
    load(world, a_statement(*lines))
    assert totals(api) == {
        "Kiln Song": "9.0000",
        "Low Tide": "5.0000",
        "TWO": "3.0000",
        "ONE": "2.0000",
    }


def test_a_work_code_means_nothing_at_another_society(world, works):
    for society in ("052", "021"):
        load(world, a_statement(paid("1", "COMPASS", "C1"), society_code=society))
    stand(world, works[2], "registered", society_work_number="C1")
    with world.acting_as(Role.EDITOR):
        matched = find_matches(list(PaidWork.objects.all()))
    assert [(each.society_code, each.work_id) for each in matched] == [("052", works[2].id)]


def test_a_removed_work_still_pays_its_writers(world, works, api):
    load(world, a_statement(paid("10")))
    before = totals(api, "writer")
    with world.acting_as(Role.EDITOR) as by:
        origin = Origin("Removed", by.user_id, timezone.now())
        remove_works(publisher_id=by.tenant_id, ids=[works[0].id], origin=origin)
    later = load(world, a_statement(paid("10"), distribution="2026101"))
    assert totals(api, "writer", statement=later.pk) == before
    assert to_do(api, "unregistered") == []


def test_reconciliation_minds_who_paid_and_which_distribution(world, works, api):
    load(world, a_statement(paid("1"), paid("2", "KILN", "C1", iswc=ISWC), society_code="044"))
    stand(world, works[0], "rejected", society="044")
    stand(world, works[1], "pending", was_registered=True)
    assert to_do(api, "unregistered") == ["Harbour Lights"]
    rejection = Standing.objects.get(outcome="rejected")
    page = world.browser(Role.EDITOR).get("/royalties/to-do/")
    assert f'href="/board/{rejection.pk}/">See why' in page.text

    small = load(world, a_statement(paid("1"), distribution="202608A", society_code="044"))
    assert to_do(api, "stopped", statement=small.pk) == []
    taken_back = paid("-2", "KILN", "C1", "ADJ")
    load(world, a_statement(paid("1"), taken_back, distribution="2026101", society_code="044"))
    assert to_do(api, "stopped") == ["Kiln Song"]


def test_conflicts_lead_to_their_cases_and_failures_are_sorted_by_earnings(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    result = world.send(claim_of(A), lyrics("L1", "POOR"), lyrics("L2", "RICH")).results.first()
    world.send(claim_of(B), by=B)
    (disputed,) = add_works(world, a_typed_work("Disputed", number="D1"))
    add_works(world, a_typed_work("Rich", number="L2"))
    stand(world, disputed, "in_conflict", result_id=result.pk)
    lines = (paid("7", n, n, publisher_song_code=n) for n in ("D1", "L2"))
    load(world, a_statement(*lines))

    editor = world.browser(Role.EDITOR)
    page = editor.get("/royalties/to-do/?kind=in_conflict")
    assert f'/{Conflict.objects.get().pk}/">Open the case' in page.text
    page = editor.get("/fix/?earned=GBP")
    assert "have earned 7.00 00 GBP" in text_of(page)
    page = editor.get(f"/fix/causes/{world.account().pk}/{NO_COMPOSER}/?earned=GBP")
    assert [(e.title, e.earned) for e in page.context["page"].rows] == [
        ("RICH", 70000),
        ("POOR", 0),
    ]


@pytest.mark.parametrize(
    ("role", "count"), [(Role.EDITOR, 6), (Role.OTHER_PUBLISHER, 0), (Role.SOCIETY_ADMIN, 0)]
)
def test_statements_are_in_no_export_but_their_publishers(world, role, count):
    load(world, JULY)
    with world.acting_as(role) as by:
        ours = [t for t in tables_of(by.tenant) if t.model.__module__ == Line.__module__]
        assert sum(table.keys().exists() for table in ours) == count
