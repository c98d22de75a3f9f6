import io
from dataclasses import replace
from datetime import date
from itertools import cycle
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from ingest.edits.typed import problems_of
from ingest.formats.sheet.reading import read_rows
from ingest.jobs.models import Job
from ingest.jobs.running import Turn
from ingest.sheets import checking, importing
from tests.builders import SENDER, ipi_of
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works, set_up
from tests.sheets.imports import IMPORTS, Import, as_csv, catalogue, exported
from tests.world import Role
from works.catalogue.models import CatalogueWork
from works.catalogue.services import save_work
from works.domain.identifiers import iswc_from
from works.domain.work import Recording, RelatedWork, Remark, Title, Writer

SAMPLES = Path(__file__).parents[3] / "shared/samples"
SORREL, ISWC = ipi_of("SORREL"), iswc_from("900000001")
BY_ROW = "Title,Writer last name,Writer first name,IPI,PRO,Role,Share,Controlled"
ADA = f"Sorrel,Ada,{int(SORREL)},PRS,CA"


@pytest.fixture(autouse=True)
def small_batches(monkeypatch, world):
    monkeypatch.setattr(checking, "BATCH", 2)
    monkeypatch.setattr(importing, "BATCH", 2)
    set_up(world)


def lines(*rows):
    return "\n".join(rows)


def edit(world, title, **changes):
    work = replace(catalogue(world)[title], **changes)
    with world.acting_as(Role.EDITOR) as by:
        revision = CatalogueWork.objects.get(number=work.submitter_work_number).revision
        save_work(work=work, revises=revision, by=by, at=timezone.now())


def test_an_untidy_sheet_is_mapped_once_asked_about_and_imported_through_the_agreements(world):
    add_agreements(
        world,
        a_deal(
            "A1", "OG", ("Sorrel", 50, 0, 0), (SENDER, 25, 50, 50), ("Teasel Music", 25, 50, 50)
        ),
        a_deal(
            "A2", "PG", (SENDER, 0, 0, 0), ("Distel Verlag", 100, 100, 100), territories=["0276"]
        ),
    )
    data = lines(
        "Werke 2025;;",
        "",
        "Stück;Writer;IPI;PRO;Role;Share;Controlled;Length;Released;Notiz",
        f"Café Müller;Ada Sorrel;{int(SORREL)};52;Composer;0,5;ja;03:30:00;01.02.2024;x",
        ";;;",
        ";Zoë van Beispiel;;GEMA;Lyricist;0,5;nein",
    ).encode("cp1252")
    sheet = Import(world, data)
    assert sheet.state == "needs_columns"
    assert sheet.post("columns", columns=["title"] * 10).status_code == 400

    sheet.name_columns("title", *[each["field"] for each in sheet.about["columns"][1:]])
    assert sheet.state == "needs_answers"
    assert sheet.post("confirmation").status_code == 409
    assert sheet.post("answers", answers={}).status_code == 400
    answers = {
        "writer.full_name:names": "first_last",
        "writer.contribution:shares": "fraction",
        "duration:times": "minutes",
        "recording.release_date:dates": "day_first",
    }
    assert [each["key"] for each in sheet.about["questions"]] == list(answers)
    assert sheet.answer(answers).counts == {"new": 1}
    assert catalogue(world) == {}

    sheet.confirm()
    work = catalogue(world)["Café Müller"]
    writers = [(w.last_name, w.pr_society, w.contribution, w.controlled) for w in work.writers]
    assert writers == [("Sorrel", "052", 5000, True), ("van Beispiel", "035", 5000, False)]
    assert (work.duration, work.recordings[0].release_date) == (210, date(2024, 2, 1))
    assert {p.name for p in work.publishers} == {SENDER, "Teasel Music", "Distel Verlag"}
    again = Import(world, data)
    assert again.state == "needs_answers"
    assert again.answer(answers).counts == {"unchanged": 1}


def test_every_error_has_its_cell_and_the_marked_sheet_can_be_sent_again(world):
    sheet = Import(
        world,
        lines(
            f"{BY_ROW},ISWC",
            f"Good,{ADA},100%,Yes,",
            "Bad,Sorrel,Ada,12345678901,Nowhere,CA,lots,Yes,T1",
            f"Short,{ADA},60%,Yes,",
            "No role,Tansy,Bo,,PRS,,100%,Yes,",
            f"Nul\0,{ADA},100%,Yes,",
        ),
    )
    assert sheet.counts == {"new": 1, "error": 4}
    assert {(f"{f['column']}{f['row']}", f["edit"]) for f in sheet.faults()} == {
        *((cell, "") for cell in ("D3", "E3", "G3", "I3", "A6")),
        ("G4", "NWRT011"),
        *(("F5", edit) for edit in ("SWRF007", "NWRT015")),
    }
    rows = [row.cells for row in read_rows(io.BytesIO(sheet.marked()))]
    assert [bool(row[0]) for row in rows] == [True, False, True, True, True, True]
    assert rows[3][0].startswith("Share: The writers' shares total 60%")
    assert b"FFC7CE" in ZipFile(io.BytesIO(sheet.marked())).read("xl/styles.xml")

    sheet.confirm()
    assert list(catalogue(world)) == ["Good"]
    rows[3][7] = "100%"
    assert Import(world, as_csv(*rows[:4])).counts == {"unchanged": 1, "new": 1, "error": 1}


def test_an_update_keeps_what_the_sheet_has_no_column_for_and_can_be_undone(world):
    recordings = [Recording(isrc=f"GBAAA250000{n}", album_title="An album") for n in (1, 2)]
    add_works(
        world,
        a_typed_work("One", iswc=ISWC, duration=100, recordings=recordings),
        *(a_typed_work(title) for title in ("Two", "Three")),
        a_typed_work("One", a_writer("Tansy")),
    )
    with world.acting_as(Role.EDITOR):
        CatalogueWork.objects.filter(credits="Ada Tansy").update(is_removed=True)
    before = catalogue(world)
    rows = [f"{title},{ADA},100%,Yes,,3:30," for title in ("One", "Two", "Three", "Four", "Five")]
    rows[0] += "GB-AAA-25-00002"
    sheet = Import(world, lines(f"{BY_ROW},ISWC,Duration,ISRC", *rows))
    assert sheet.counts == {"changed": 3, "new": 2}
    assert sheet.works()[0]["changes"] == [{"field": "Duration", "before": "1:40", "after": "3:30"}]

    edit(world, "Two", duration=1)
    assert sheet.confirm().counts == {"changed": 2, "new": 2, "skipped": 1}
    assert catalogue(world)["One"] == replace(before["One"], duration=210)
    assert catalogue(world)["Two"].duration == 1

    edit(world, "Three", duration=2)
    edit(world, "Five", duration=3)
    assert sheet.undo().counts == {"undone": 2, "left": 2, "skipped": 1}
    assert [each["title"] for each in sheet.works(outcome="left")] == ["Three", "Five"]
    assert catalogue(world)["One"] == before["One"]
    assert {t: w.duration for t, w in catalogue(world).items()} == {
        "One": 100,
        "Two": 1,
        "Three": 2,
        "Five": 3,
    }
    assert sheet.post("undoing").status_code == 409


def test_a_sheet_that_was_previewed_twice_adds_its_works_once_and_no_number_is_taken_twice(world):
    rows = [f",{title},{ADA},100%,Yes" for title in "AB"] + [f"BRS0000001,C,{ADA},100%,Yes"]
    first, second = (Import(world, lines(f"Work number,{BY_ROW}", *rows)) for _ in range(2))
    assert (first.confirm().counts, second.confirm().counts) == ({"new": 3}, {"skipped": 3})
    assert catalogue(world)["C"].submitter_work_number == "BRS0000001"


def test_a_work_is_known_without_its_zeros_and_never_by_a_guess_between_two(world):
    add_works(
        world, a_typed_work("Bond", number="007"), a_typed_work("Intro"), a_typed_work("Intro")
    )
    sheet = Import(
        world, lines("Work ID,Title,Duration", "7,Bond,1:00", ",Intro,1:00", ",Bond,2:00")
    )
    assert [each["outcome"] for each in sheet.works()] == ["changed", "error", "error"]
    assert [each["message"][:17] for each in sheet.faults()] == [
        "It could be work ",
        "Row 2 is work 007",
    ]


def _stated(world):
    """As from a CWR file: a sub-publisher, shares that miss 100%, and values that no edit allows."""
    deal = a_deal("A2", "PG", (SENDER, 0, 0, 0), ("Distel", 100, 100, 100), territories=["0276"])
    add_agreements(world, deal)
    (stored,) = add_works(
        world, a_typed_work("Stated", a_writer("Sorrel", 60), a_writer("Tansy", 40))
    )
    writers = [replace(w, contribution=0, pr_share=w.pr_share - 1) for w in stored.work.writers]
    writers[1].ipi_name_number, writers[1].pr_society = "12345678901", "999"
    writers += [Writer(controlled=False, unknown_indicator="Y")]
    add_works(world, replace(stored.work, chains_are_derived=False, writers=writers))


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_export_then_import_changes_nothing(world, form):
    _stated(world)
    odd = a_typed_work(
        "=SUM(A1)  '東京'",
        *(a_writer(name, 33.33) for name in ("-Minus", "Ünal", "Ünal")),
        number="0012",
        duration=3900,
        copyright_date=date(1850, 2, 1),
        other_titles=[Title(title="@home"), Title(title="東京", title_type="OL", native=True)],
        recordings=[
            Recording(media_type="CD"),
            Recording(release_date=date(2024, 2, 1), ean="0" * 13),
        ],
        related_works=[RelatedWork(relation=kind, title=kind) for kind in ("whole", "original")],
        remarks=[Remark(society_code="052", type_of_right="ALL", note="Kept")],
    )
    add_works(world, odd, a_typed_work("Half a percent", a_writer("A", 0.5), a_writer("B", 99.5)))
    sheet = Import(world, exported(world, form))
    assert (sheet.counts, sheet.about["questions"]) == ({"unchanged": 3}, [])
    assert sheet.post("confirmation").status_code == 409


def test_stated_chains_outlive_an_edit_and_give_way_only_when_asked(world):
    _stated(world)
    before, text = catalogue(world)["Stated"], exported(world, "csv").decode()
    Import(world, text.replace(",Stated,", ",Renamed,")).confirm()
    assert catalogue(world)["Renamed"] == replace(before, title="Renamed")

    text = text.replace(",60%,", ",70%,").replace(",40%,", ",30%,")
    assert "stated by hand" in Import(world, text).faults()[0]["message"]
    Import(world, text.replace("As stated", "Derived")).confirm()
    assert [each.contribution for each in catalogue(world)["Stated"].writers] == [7000, 3000, 0]


def test_publisher_columns_leave_chains_derived_unless_they_say_something_else(world):
    data = lines(
        f"{BY_ROW},Publisher,PR share,Publisher PR share,SAAN",
        f"Usual,{ADA},50%,Yes,{SENDER.title()},25%,25%",
        "Usual,Tansy,Bo,,,CA,50%,No,Elsewhere Music",
        f"Unusual,{ADA},100%,Yes,,75%,25%",
        f"Cited,{ADA},100%,Yes,,,,S123",
        f"Shared,{ADA},50%,Yes",
        f"Shared,{ADA},50%,No,Elsewhere Music",
        f"Wrong,{ADA},100%,Yes,,75%,50%",
    )
    sheet = Import(world, data).confirm()
    assert [(each["row"], each["heading"]) for each in sheet.faults()][:1] == [
        (8, "Publisher PR share")
    ]
    works = catalogue(world)
    assert {
        title: (
            work.chains_are_derived,
            [(p.name, p.pr_share, p.controlled) for p in work.publishers],
        )
        for title, work in works.items()
    } == {
        "Usual": (True, [(SENDER, 2500, True), ("Elsewhere Music", 2500, False)]),
        "Unusual": (False, [(SENDER, 2500, True)]),
        "Cited": (False, [(SENDER, 5000, True)]),
        "Shared": (False, [(SENDER, 2500, True), ("Elsewhere Music", 2500, False)]),
    }
    assert works["Cited"].writers[0].publishers[0].society_agreement_number == "S123"
    assert [problems_of(work) for work in works.values()] == [[]] * 4
    assert Import(world, data).counts == {"unchanged": 4, "error": 1}


def test_control_roles_and_shares_are_asked_for_when_no_column_gives_them(world):
    add_works(world, a_typed_work())
    sheet = Import(world, lines("Title,Last name,First name", "A,Sorrel,Ada", ",Tansy,Bo"))
    sheet.answer({"controlled": "known", "role": "C", "split": "even"}).confirm()
    writers = catalogue(world)["A"].writers
    assert [(w.controlled, w.designation, w.ipi_name_number) for w in writers] == [
        (True, "C", SORREL),
        (False, "C", ""),
    ]


@pytest.mark.skipif(not SAMPLES.exists(), reason="The samples are not in the repository.")
def test_the_sample_of_django_music_publisher_imports_and_then_changes_nothing(world, monkeypatch):
    monkeypatch.setattr(checking, "BATCH", 500)
    data = (SAMPLES / "dataimport.csv").read_bytes()
    assert Import(world, data).confirm().counts == {"new": 20}
    assert Import(world, data).counts == {"unchanged": 20}
    template = Import(world, (SAMPLES / "work_import_template.csv").read_bytes() + b"\nA,B")
    assert all(each["field"] for each in template.about["columns"])


def test_limits_are_named_and_a_refused_sheet_can_be_discarded(world, settings):
    settings.SHEET_ROWS, settings.SHEET_SIZE = 2, 100
    sheet = Import(world, "Title,ISWC\nA\nB\nC")
    assert (sheet.state, sheet.about["job"]["problem"][:40]) == (
        "stopped",
        "There are more rows than the limit of 2.",
    )
    assert sheet.api.delete(sheet.about["url"]).status_code == 204
    for data, status, said in ((101, 400, "limit"), (70_000, 413, "limit"), (0, 400, "empty")):
        response = sheet.api.post(IMPORTS, {"file": io.BytesIO(b"x" * data)})
        assert (response.status_code, said in response.text) == (status, True)


def test_the_lists_take_as_many_queries_for_many_as_for_one(world):
    def queries(sheet):
        paths = ["/catalogue/imports/", f"/catalogue/imports/{sheet.id}/"]
        with CaptureQueriesContext(connection) as made:
            pages = [*map(browser.get, paths), *map(sheet.api.get, (IMPORTS, sheet.about["works"]))]
        assert {page.status_code for page in pages} == {200}
        return len([each for each in made if each["sql"].startswith("SELECT")])

    browser = world.browser(Role.EDITOR)
    browser.get("/catalogue/imports/")
    few = queries(Import(world, lines(BY_ROW, f"A,{ADA},100%,Yes")))
    assert (
        queries(Import(world, lines(BY_ROW, *(f"{n},{ADA},{n}%,Yes" for n in (1, 2, 100))))) == few
    )


def test_a_second_worker_checks_from_the_other_end(world, monkeypatch):
    monkeypatch.setattr(Turn, "is_over", property(lambda turn: next(turns)))
    turns = cycle([False, True])
    sheet = Import(world, lines(BY_ROW, *(f"Song {n},{ADA},100%,Yes" for n in range(7))))
    with world.acting_as(Role.EDITOR):
        assert Job.objects.get(kind=checking.HELP).state == "done"
    assert sheet.confirm().counts == {"new": 7}
    assert list(catalogue(world)) == [f"Song {n}" for n in range(7)]


def test_a_namesake_does_not_inherit_an_agreement_nor_a_blank_remove_a_recording(world):
    add_agreements(world, a_deal("A1", "OG", ("Sorrel", 75, 0, 0), (SENDER, 25, 100, 100)))
    recording = Recording(isrc="GBAAA2500001", release_duration=60)
    add_works(world, a_typed_work("???", recordings=[recording]))
    other = f"Sorrel,Ada,{ipi_of('OTHER')},PRS,CA,100%,Yes,"
    sheet = Import(world, lines(f"{BY_ROW},Recording 1 duration", f"???,{other}", f"!!!,{other}"))
    assert sheet.confirm().counts == {"changed": 1, "new": 1}
    assert [each["heading"] for each in sheet.faults(is_error=False)] == ["Title", "IPI"]
    work = catalogue(world)["???"]
    assert (work.publishers[0].pr_share, work.recordings) == (5000, [recording])
