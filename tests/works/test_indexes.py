import pytest
from django.apps import apps
from django.db import connection

from cwrportal.staff.iswc.lists import Numbered
from tests.catalogue.works import a_typed_work, add_works
from works.catalogue.selectors import catalogue_works, matching
from works.db import statistics, text_index, unchecked
from works.iswc.models import Description
from works.iswc.numbered import allocations, numbered_works
from works.registry.models import Work

pytestmark = pytest.mark.usefixtures("unscoped")


def found(query):
    return sorted(matching(catalogue_works(), query).values_list("title", flat=True))


@pytest.mark.parametrize("most", [(0, 0), (0, 9), (9, 9)], ids=["by scan", "sifted", "by index"])
def test_a_search_finds_the_same_before_and_after_its_rows_are_indexed(world, monkeypatch, most):
    monkeypatch.setattr(text_index, "MOST_CANDIDATES", most[0])
    monkeypatch.setattr(text_index, "MOST_SIFTED", most[1])
    add_works(world, a_typed_work("River Tide", number="A"), a_typed_work("Driver", number="B"))
    text_index.catch_up()
    add_works(world, a_typed_work("River Mist", number="A"), a_typed_work("Rivet Over", number="C"))
    for _ in ("waiting", "indexed"):
        assert [found(each) for each in ("river", "iver mi", "tide", "ov")] == [
            ["Driver", "River Mist"],
            ["River Mist"],
            [],
            ["Rivet Over"],
        ]
        text_index.catch_up()
    assert not text_index.catch_up()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has no such list.")
def test_new_text_is_sorted_into_postgresql_s_index_by_the_schedule(world):
    def pages_pending():
        with connection.cursor() as cursor:
            cursor.execute("SELECT gin_clean_pending_list('works_cataloguework_trigrams')")
            return cursor.fetchone()[0]

    add_works(world, a_typed_work("River Tide", number="A"))
    assert pages_pending()
    add_works(world, a_typed_work("River Mist", number="B"))
    text_index.merge_pending()

    assert (pages_pending(), found("river")) == (0, ["River Mist", "River Tide"])


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has fixed figures.")
@pytest.mark.parametrize("is_due", [False, True])
def test_statistics_are_refreshed_once_enough_has_changed(db, monkeypatch, is_due):
    monkeypatch.setattr(statistics, "MOST_CHANGES", 0 if is_due else 10**9)
    monkeypatch.setattr(statistics, "FEWEST_CHANGES", 10**9)

    def analyses():
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_stat_clear_snapshot()")
            cursor.execute("SELECT pg_stat_get_analyze_count('works_claim'::regclass)")
            return cursor.fetchone()[0]

    before = analyses()
    statistics.refresh_statistics()

    assert analyses() - before == is_due


def test_only_postgresql_leaves_foreign_keys_unchecked_and_only_those_listed(db):
    left = set()
    with connection.cursor() as cursor:
        for model in apps.get_models():
            table = model._meta.db_table
            checked = connection.introspection.get_relations(cursor, table)
            keys = [each for each in model._meta.local_fields if getattr(each, "db_constraint", 0)]
            left |= {f"{table}.{each.column}" for each in keys if each.column not in checked}

    assert left == (unchecked.UNCHECKED if connection.vendor == "postgresql" else set())


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL keeps its own statistics.")
def test_sqlite_looks_rows_up_by_their_ids_rather_than_read_all_of_a_tenants(db):
    plan = Work.objects.filter(society=1, pk__in=range(500)).explain()
    assert "PRIMARY KEY" in plan


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL keeps its own statistics.")
def test_the_list_of_iswcs_is_neither_sorted_nor_searched_row_by_row(db):
    assert (
        "TEMP B-TREE" not in numbered_works().filter(society=1).order_by(*Numbered.order).explain()
    )
    assert "PRIMARY KEY" in Description.objects.filter(society=1, pk__in=range(500)).explain()
    assert "(work_id=?)" in allocations().filter(society=1, work=1).explain()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite compiles nothing.")
def test_postgresql_compiles_no_query(db):
    with connection.cursor() as cursor:
        cursor.execute("SELECT setting, source FROM pg_settings WHERE name = 'jit'")
        assert cursor.fetchall() == [("off", "session")]
