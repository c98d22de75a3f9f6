import io

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ingest.formats.sheet.reading import read_rows
from ingest.parties.recovery import load_until_idle
from tests.parties.lists import a_list, load, publisher, writer
from tests.staff.pages import follow, listed, text_of
from tests.world import Role

PARTIES, NEW = "/admin/parties/", "/admin/party-lists/new/"
IVY = writer("Fennel", "Ivy")


def test_an_admin_loads_a_list_and_follows_it(world):
    admin = world.browser(Role.SOCIETY_ADMIN)
    form = follow(admin, admin.get(PARTIES), "Load a list")
    assert "A load replaces the whole list" in text_of(form)
    template = follow(admin, form, "Download the template").getvalue()
    assert next(read_rows(io.BytesIO(template))).cells[0] == "IPI name number"
    data = a_list(IVY, publisher("<b>Bramble</b>"))
    page = admin.post(NEW, {"file": ContentFile(data, "members.csv")}, follow=True)
    assert "Checking every row" in text_of(page)
    load_until_idle()
    page = admin.get(page.request["PATH_INFO"])
    assert "In use, with 2 parties" in text_of(page)
    assert follow(admin, page, "Download").getvalue() == data
    assert "<b>Bramble</b> Publisher" in text_of(admin.get(PARTIES)).replace(">P", "> P")
    assert listed(admin, "parties", q="ivy fennel") == ["Ivy Fennel"]


def test_a_missing_or_empty_file_is_asked_for_again(world):
    admin = world.browser(Role.SOCIETY_ADMIN)
    assert "Choose the file" in text_of(admin.post(NEW))
    assert "The file is empty" in text_of(admin.post(NEW, {"file": ContentFile(b"", "a.csv")}))


def test_a_refused_list_shows_what_to_correct(world, clerk):
    load(world, a_list(IVY), name="good.csv")
    load(world, a_list(*[IVY._replace(pr_society="PRZ")] * 201), name="bad.csv")
    page = text_of(follow(clerk, clerk.get(PARTIES), "bad.csv"))
    assert "Row 2, pr_society: PRZ No society in CISAC's list has this code or name." in page
    assert "good.csv is in use" in page
    assert "And 1 more." in page
    assert listed(clerk, "party-lists") == ["bad.csv", "good.csv"]


def test_a_viewer_is_told_what_no_list_means_and_who_can_load_one(clerk):
    page = text_of(clerk.get(PARTIES))
    assert ("not checked" in page, "admin can load" in page) == (True, True)
    assert "Load a list" not in page


def test_the_lists_take_a_fixed_number_of_queries_and_count_nothing(world, clerk):
    counts = []
    for size in (1, 60):
        load(world, a_list(*(writer(f"WRITER {n}") for n in range(size))))
        with CaptureQueriesContext(connection) as queries:
            first = clerk.get(PARTIES)
            clerk.get("/admin/party-lists/")
        counts.append(len(queries))
        assert not any("COUNT(" in each["sql"] for each in queries)
    assert counts[0] == counts[1]
    assert len(follow(clerk, first, "Next").context["cl"].result_list) == 10
