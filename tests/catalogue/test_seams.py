"""Where files, agreements, sheets and sending meet."""

from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.sending import previewing
from tests.answers.steps import ISWC, OTHER_ISWC, from_a_society, import_answers, import_works
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, an_agreement, ipi_of, zipped
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works, set_up
from tests.portal.pages import queries, text_of
from tests.review.steps import set_edits
from tests.sending.steps import check, edits_failed, exports_of, lines_of, send, sent
from tests.sheets.imports import Import, catalogue
from tests.world import SOCIETY, Role
from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.parties import add_party, edit_party, remove_party
from works.catalogue.services import remove_work
from works.tenants.errors import AlreadyDecided
from works.tenants.models import Account

pytestmark = pytest.mark.usefixtures("unscoped")
SIGNED = ("OG", ("Sorrel", 50, 0, 0), (SENDER, 50, 100, 100))


def sub_publishing(share=100):
    parties = (SENDER, *[100 - share] * 3), ("Distel", *[share] * 3)
    return a_deal("DE", "PG", *parties, territories=["0276"])


def numbered(terms, *numbers):
    for party, number in zip(terms.parties, numbers, strict=True):
        party.party_number = number
    return terms


def correct(world, name, **details):
    with world.acting_as(Role.EDITOR) as by:
        row = CatalogueParty.objects.get(last_name=name)
        edit_party(row=row, details=details, revises=row.revision, by=by)


def chain(work):
    return [(each.name, each.controlled) for each in work.publishers]


def test_editing_a_party_that_was_removed_meanwhile_is_refused(world):
    with world.acting_as(Role.EDITOR) as by:
        row = add_party(kind="writer", details={"last_name": "Sorrel"}, by=by)
        remove_party(row=CatalogueParty.objects.get(pk=row.pk), by=by)

        with pytest.raises(AlreadyDecided, match="removed"):
            edit_party(row=row, details={"first_name": "Ada"}, revises=row.revision, by=by)


def test_an_agreement_applies_under_every_number_of_its_parties(world):
    add_works(world, a_typed_work("Before"))
    shared = ("Sorrel", 50, 0, 0), (SENDER, 25, 50, 50), ("Teasel", 25, 50, 50)

    add_agreements(world, numbered(a_deal("A1", "OG", *shared), "W7", "P1", "P2"))
    run_until_idle()
    add_agreements(world, numbered(sub_publishing(), "P1", "P3"))
    run_until_idle()
    add_works(world, a_typed_work("By name", a_writer(ipi_name_number="")))

    assert CatalogueParty.objects.filter(ipi_name_number=SENDER_IPI).count() == 2
    for work in catalogue(world).values():
        assert chain(work)[1:] == [("Distel", True), ("Teasel", False)]
        assert work.publishers[0].controlled
    assert sent(world, SOCIETY).submission.counts == {"AS": 4}


def test_an_imprint_that_a_file_registers_for_is_claimed_in_new_works_too(world):
    set_up(world)
    imprint = {"party_number": "IMP", "ipi_name_number": ipi_of("IMPRINT")}
    agreement = an_agreement()
    *rows, acquirer = agreement.rows
    acquirer = acquirer._replace(values=acquirer.values | imprint | {"last_name": "IMPRINT"})
    work = a_work().set("SPU", name="IMPRINT", **imprint).set("SPT", party_number="IMP")
    work = work.set("PWR", publisher_party_number="IMP", publisher_name="IMPRINT")
    import_works(world, a_file(replace(agreement, rows=(*rows, acquirer)), work))

    (new,) = add_works(world, a_typed_work("New", a_writer("FENNEL", first_name="")))

    assert chain(new.work) == [("IMPRINT", True)]


@pytest.mark.parametrize("has_spread", [False, True])
def test_a_check_is_void_once_its_agreements_or_parties_change(world, has_spread):
    add_agreements(world, a_deal("A1", *SIGNED))
    add_works(world, a_typed_work())

    def remove():
        with world.acting_as(Role.EDITOR) as by:
            remove_work(row=CatalogueWork.objects.get(), by=by, at=timezone.now())

    for change, why in (
        (lambda: add_agreements(world, sub_publishing()), "Harbour Lights"),
        (lambda: add_agreements(world, a_deal("A1", *SIGNED, advance_given="Y")), "Agreement A1"),
        (lambda: correct(world, "Sorrel", pr_society="021"), "A1|Harbour Lights"),
        (remove, "Harbour Lights"),
    ):
        dispatch = check(world, SOCIETY)
        change()
        if has_spread:
            run_until_idle()
        with pytest.raises(AlreadyDecided, match=why):
            send(world, dispatch)


def test_a_check_never_takes_a_work_that_a_change_has_yet_to_reach(world, monkeypatch):
    add_works(world, a_typed_work(number="W1"))
    monkeypatch.setattr("ingest.catalogue.tasks.refresh_some", lambda **_: None)
    monkeypatch.setattr("ingest.catalogue.tasks.start_job", lambda *_, **__: None)
    correct(world, "Sorrel", ipi_name_number=ipi_of("CORRECTED"))
    with monkeypatch.context() as patched:
        patched.setattr(previewing, "BATCHES_CAUGHT_UP", 0)
        (behind,) = exports_of(world, check(world, SOCIETY))

    assert "Ada Sorrel was edited" in edits_failed(world, behind)["W1"][0]
    assert ipi_of("CORRECTED") in lines_of(sent(world, SOCIETY), "SWR")[0]


def test_the_first_agreement_in_a_file_counts_for_every_batch_of_its_check(world, settings):
    settings.CHUNK_TRANSACTIONS = 1
    (derived,) = add_works(
        world, a_typed_work("Cites nothing known", a_writer("Tansy"), number="W1")
    )
    derived.work.writers[0].publishers[0].submitter_agreement_number = "UNKNOWN"
    add_agreements(world, a_deal("A1", *SIGNED))
    stated = replace(derived.work, chains_are_derived=False)
    add_works(world, stated, a_typed_work(number="W2"), replace(stated, submitter_work_number="W3"))

    (export,) = exports_of(world, check(world, SOCIETY))

    assert edits_failed(world, export) == {"W1": ["PWRF003"], "W3": ["PWRF003"]}


def test_an_import_is_undone_though_agreements_and_parties_have_changed_since(world):
    add_works(world, a_typed_work("Old", number="W1"))
    rows = [f"{each},Sorrel,Ada,PRS,CA,100%,Yes" for each in ("W1,Renamed", "W2,New")]
    headings = "Work number,Title,Last name,First name,PRO,Role,Share,Controlled"
    sheet = Import(world, "\n".join([headings, *rows])).confirm()
    add_agreements(world, sub_publishing())
    correct(world, "Sorrel", ipi_name_number=ipi_of("CORRECTED"))
    run_until_idle()

    assert sheet.undo().counts == {"undone": 2}
    (old,) = catalogue(world).values()
    assert (old.title, old.writers[0].ipi_name_number) == ("Old", ipi_of("CORRECTED"))
    assert chain(old)[1:] == [("Distel", True)]


@pytest.mark.parametrize(
    ("answer", "controlled"),
    [("first", [True, False, False]), ("unpublished", [True, True, False])],
)
def test_a_sheet_with_no_column_for_it_can_say_whose_writers_are_whose(world, answer, controlled):
    set_up(world)
    rows = [
        "Title,Last name,PRO,MRO,Role,Share,Publisher",
        "One,Sorrel,APRA AMCOS,APRA/AMCOS,CA,50%,",
        ",Tansy,Buma/Stemra,,CA,25%,",
        ",Sen,MCPS-PRS,,CA,25%,Teasel",
        "Two,Sen,PRS,,CA,60%,Teasel",
    ]
    sheet = Import(world, "\n".join(rows)).answer({"controlled": answer}).confirm()

    writers = catalogue(world)["One"].writers
    assert [each.controlled for each in writers] == controlled
    assert [*(w.pr_society for w in writers), writers[0].mr_society] == ["008", "023", "052", "012"]
    assert [each["message"][:29] for each in sheet.faults()][-1:] == [
        "The writers' shares total 60%"
    ]
    again = Import(world, "\n".join(rows))
    page = world.browser(Role.EDITOR).get(reverse("portal:import", args=[again.id]))
    assert (again.state, f'"{answer}" required checked' in page.text) == ("needs_answers", True)


def test_the_pages_lead_on_from_a_cwr_file_a_missing_agreement_and_test_mode(world):
    editor = world.browser(Role.EDITOR)
    for data in (a_file(a_work()), zipped(a_file(a_work()))):
        taken = editor.post(reverse("portal:upload_sheet"), {"file": ContentFile(data, "works")})
        assert taken.url == reverse("portal:import_cwr")
    add_works(world, a_typed_work("One"), a_typed_work("Two"))
    set_edits(world, PWRF014="reject")
    page = text_of(editor.get(reverse("portal:dispatch", args=[check(world, SOCIETY).pk])))
    assert "Enter your agreement with each of these, and check again: Ada Sorrel" in page
    assert (page.count("PWRF014"), "And 1 more" in page) == (1, True)

    set_edits(world, PWRF014="off")
    Account.objects.update(is_test=True)
    url = reverse("portal:dispatch", args=[(dispatch := check(world, SOCIETY)).pk])
    assert "register nothing" in text_of(editor.get(url))
    send(world, dispatch)
    assert "Sent as a test" in text_of(editor.get(url))
    Account.objects.update(is_test=False)
    assert sent(world, SOCIETY, only_changed=True).counts == {"NWR": 2}
    assert "Send new and changed works" in text_of(editor.get("/"))


def test_suggestions_take_no_more_queries_as_they_grow(world):
    def add(numbers):
        deals = [
            a_deal(f"S{n}", "OS", (f"S{n}", 50, 0, 0), (f"Sub {n}", 50, 100, 100)) for n in numbers
        ]
        add_agreements(world, *deals)

    editor, route = world.browser(Role.EDITOR), reverse("portal:editor_suggestions")
    urls = [f"{route}?typed=s&kind={k}" for k in ("writers", "publishers", "names", "agreements")]
    add([0])
    before = [queries(editor, url) for url in urls]
    add(range(1, 4))

    assert [queries(editor, url) for url in urls] == before
    assert all(len(editor.get(url).json()["found"]) >= 4 for url in urls)


def test_a_publisher_cites_an_agreement_only_if_it_is_that_of_all_its_writers(world):
    add_agreements(world, a_deal("A1", *SIGNED))
    shared = a_typed_work("Shared", a_writer(percent=50), a_writer("Tansy", 50))
    add_works(world, a_typed_work("Alone"), shared)

    export = sent(world, SOCIETY)

    assert [text[98:112].strip() == "A1" for text in lines_of(export, "SPU")] == [True, False]
    assert ["A1" in text for text in lines_of(export, "PWR")] == [True, True, False]


def test_an_iswc_that_comes_under_another_title_waits_for_a_decision(world):
    add_works(world, a_typed_work("Müller", number="W1"), a_typed_work("Kites", number="W2"))
    given = [("W1", "MUELLER", ISWC), ("W2", "PAPER LANTERNS", OTHER_ISWC)]

    file = from_a_society(*(a_work(n, title, "ISW", iswc=iswc) for n, title, iswc in given))
    _, other = import_answers(world, file).listed

    assert [each.iswc for each in catalogue(world).values()] == [ISWC, ""]
    assert "PAPER LANTERNS" in other.notes[0]


def test_a_check_leads_to_the_terms_when_a_society_wants_a_member(world):
    editor = world.browser(Role.EDITOR)
    add_works(world, a_typed_work("One"))
    set_edits(world, NWRT030="reject")
    url = reverse("portal:dispatch", args=[check(world, SOCIETY).pk])
    page = editor.get(url)
    assert f'href="{reverse("portal:catalogue_terms")}?next={url}"' in page.text
    assert "Correct it and check again" in text_of(page)


def test_works_that_only_wait_for_their_agreement_are_not_said_to_need_correcting(world):
    add_agreements(world, a_deal("A1", *SIGNED))
    add_works(world, a_typed_work("One"))
    set_edits(world, PWRF014="reject")
    url = reverse("portal:dispatch", args=[check(world, SOCIETY).pk])
    page = text_of(world.browser(Role.EDITOR).get(url))
    assert ("Send the agreements now" in page, "Correct it" in page) == (True, False)


def test_writers_with_no_agreement_are_named_though_the_society_only_holds_their_works(world):
    add_works(world, a_typed_work("One"))
    set_edits(world, PWRF014="hold")
    url = reverse("portal:dispatch", args=[check(world, SOCIETY).pk])
    assert "and check again: Ada Sorrel" in text_of(world.browser(Role.EDITOR).get(url))
