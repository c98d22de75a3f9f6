from datetime import timedelta

from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.sheets import exporting
from ingest.sheets.models import SheetExport
from tests.catalogue.works import a_typed_work, add_works
from tests.world import Role


def test_a_large_choice_is_written_by_a_worker_and_forgotten_after_a_week(world, monkeypatch):
    monkeypatch.setattr(exporting, "MOST_AT_ONCE", 1)
    add_works(world, *map(a_typed_work, ("Tide One", "Tide Two", "Other")))
    browser = world.browser(Role.PUBLISHER_VIEWER)
    page = browser.post("/catalogue/sheets/?q=tide", {"form": "csv"}).url
    assert browser.get(f"{page}file/").status_code == 404
    run_until_idle()
    assert "2 works are ready" in browser.get(page).text
    lines = browser.get(f"{page}file/").getvalue().decode().splitlines()
    assert [line.split(",")[1] for line in lines] == ["Title", "Tide One", "Tide Two"]

    with world.acting_as(Role.EDITOR):
        path = SheetExport.objects.get().path
        for days, is_kept in ((6, True), (8, False)):
            SheetExport.objects.update(asked_at=timezone.now() - timedelta(days))
            exporting.forget_old_exports()
            assert (SheetExport.objects.exists(), default_storage.exists(path)) == (
                is_kept,
                is_kept,
            )
