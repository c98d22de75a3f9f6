"""Where ISWCs meet CWR and the registry's merges and splits."""

import pytest
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from tests.builders import a_work, checked, ipi_of
from tests.builders.cwr3 import an_iswc_request
from tests.builders.iswc import a_submission, apart_from
from tests.iswc.agency import FENNEL, FOREIGN, ask, bytes_of, decide, nth, open_agency
from tests.pipeline.outcomes import a_revision, a_withdrawal, ack_lines, findings, replies
from tests.world import Role
from works.iswc.configuring import configure
from works.iswc.models import Allocation, IswcCase
from works.iswc.selectors import work_with
from works.registration.agency.cases import prefer_iswc
from works.registration.regrouping import merge_duplicate, merge_works, split_work, undo_regrouping
from works.registry.models import Claim, Duplicate, Work

pytestmark = pytest.mark.usefixtures("unscoped")


def iswcs_in(submission, record_type):
    return [line[95:106].strip() for line in ack_lines(submission) if line.startswith(record_type)]


def staff(world):
    return {"by": world.member(Role.REVIEWER), "at": timezone.now()}


def resolved(iswc):
    return work_with(Work.objects.first().society_id, iswc).number[-1]


def test_a_later_registration_joins_the_work_and_a_differing_iswc_goes_to_staff(world):
    open_agency(world)
    ask(world, a_submission("W1", "WORKING TITLE", FENNEL), a_submission("W2", "SECOND", FENNEL))
    world.send(a_work("N1", "SECOND"), by=Role.OTHER_PUBLISHER)
    sent = world.send(a_work("W1", "FINAL TITLE", iswc=FOREIGN))
    assert "Staff will look at it" in findings(sent)[0][-1]
    assert list(
        Work.objects.order_by("pk").values_list("iswc", "claims__submitter_work_number")
    ) == [
        (nth(1), "W1"),
        (nth(2), "N1"),
    ]
    world.send(a_revision("W1", "FINAL TITLE", iswc=FOREIGN))
    assert IswcCase.objects.get().stated_iswc == FOREIGN
    work = decide(world, "prefer").work
    world.send(a_withdrawal("W1"))
    work.refresh_from_db()
    assert (work.iswc, resolved(nth(1))) == (FOREIGN, "1")


def test_an_eligible_work_gets_its_iswc_in_the_ack_or_once_staff_have_acted(world):
    open_agency(world, in_registration="ack")
    unidentified = a_work("W3", "NAMELESS").with_writer(ipi_name_number="", controlled=False)
    sent = world.send(a_work(), a_work("W2", "BROUGHT", iswc=FOREIGN), unidentified, a_work("W4"))
    assert iswcs_in(sent, "NWR") == [nth(1), FOREIGN, "", ""]  # The last may be the first again.
    assert "No ISWC was allocated" in findings(sent)[-1][-1]
    run_until_idle()
    assert len(replies(sent)) == 1
    merge_duplicate(duplicate=Duplicate.objects.get(), **staff(world))
    run_until_idle()
    notified = [bytes_of(each) for each in replies(sent) if b"GRHISW" in bytes_of(each)]
    assert [nth(1).encode() in each for each in notified] == [True]
    assert Allocation.objects.count() == 1


def test_or_later_in_an_isw_file_which_waits_for_a_block_and_reaches_the_catalogue(world):
    open_agency(world, size=1, in_registration="later")
    sent = world.send(a_work(), a_work("W2", "SECOND"))
    assert iswcs_in(sent, "NWR") == ["", ""]
    run_until_idle()
    assert iswcs_in(sent, "ISW") == [nth(1)]
    configure(by=world.member(Role.SOCIETY_ADMIN), last_iswc=900_000_009)
    run_until_idle()
    assert (iswcs_in(sent, "ISW"), len(replies(sent))) == ([nth(2)], 3)
    listed = world.api(Role.EDITOR).get("/api/v1/catalogue/").json()["results"]
    assert sorted(each["iswc"] for each in listed) == [nth(1), nth(2)]


def answered(reply):
    """The records of a reply, which must pass `check`."""
    data = bytes_of(reply)
    assert [(each.edit, each.problem) for each in checked(data).findings] == []
    lines = data.decode().split("\r\n")[2:-3]
    return " ".join(
        line[133:147].replace(" ", "") if line[:3] == "ISA" else line[:3] for line in lines
    )


def test_an_isr_is_answered_with_an_isa(world):
    open_agency(world, in_registration="ack")
    isr = {"version": "3.0", "name": "CW240001BRS_008_V3-0-0.ISR"}
    (isa,) = replies(world.send(an_iswc_request(), **isr))
    assert (isa.name[-4:], answered(isa)) == (".ISA", f"{nth(1)}PFA WRI")
    unknown = an_iswc_request("W3", "UNHEARD", iswc=FOREIGN)
    why, isa = replies(world.send(an_iswc_request("W2"), unknown, **isr))
    assert answered(isa) == f"{nth(1)}PFA WRI RJ WRI"
    assert answered(why) == f"ACK {nth(1)}PFA ACK MSG"
    mixed = world.send(a_work("W4", "FOURTH"), an_iswc_request("W5", "FIFTH"), version="3.0")
    assert list(map(answered, replies(mixed))) == [
        f"ACK ACK {nth(3)}PFA",
        f"ACK WRK SPU SPT SWR SWT PWR {nth(2)}PFA",
    ]


def test_merged_works_keep_one_preferred_iswc_and_the_others_still_resolve(world):
    open_agency(world)
    ask(world, a_submission("W1", "FIRST", FENNEL), a_submission("W2", "SECOND", FENNEL))
    world.send(a_work("W3", "THIRD", iswc=FOREIGN))
    first, second, third = Work.objects.order_by("pk")
    merges = [merge_works(source=each, target=first, **staff(world)) for each in (second, third)]
    world.send(a_revision("W3", "THIRD", iswc=nth(1)))
    assert list(map(resolved, (nth(1), nth(2), FOREIGN))) == ["1"] * 3
    assert ask(world, a_submission("W2", "SECOND", FENNEL), find=True) == [nth(1)]
    world.send(a_work("N1", "RETITLED", iswc=nth(2)), by=Role.OTHER_PUBLISHER)
    assert (Work.objects.count(), IswcCase.objects.count()) == (3, 0)
    prefer_iswc(work=first, iswc=FOREIGN, **staff(world))
    assert ask(world, a_submission("W1", "FIRST", FENNEL)) == [FOREIGN]
    for merge in merges:
        undo_regrouping(regrouping=merge, **staff(world))
    assert list(Work.objects.order_by("pk").values_list("iswc", flat=True)) == [
        nth(1),
        nth(2),
        None,
    ]


def test_a_split_leaves_an_iswc_with_the_work_that_it_was_allocated_for(world):
    open_agency(world)
    ask(world, a_submission("W1", "SHARED", FENNEL))
    world.send(a_work("W1", "SHARED"))
    world.send(a_work("N1", "SHARED", iswc=nth(1)), by=Role.OTHER_PUBLISHER)
    own = Claim.objects.get(submitter_work_number="W1")
    split_work(work=own.work, claims=[own], **staff(world))
    world.send(a_revision("N1", "SHARED", iswc=nth(1)), by=Role.OTHER_PUBLISHER)
    assert list(Work.objects.order_by("pk").values_list("iswc", flat=True)) == [None, nth(1)]
    assert ask(world, a_submission("N1", "SHARED", FENNEL), by=Role.OTHER_PUBLISHER) == [nth(2)]


def test_in_cwr_3_an_answer_that_had_to_wait_comes_in_a_later_isa(world):
    open_agency(world, size=2, in_registration="later")
    twin = a_submission("W2", "PAPER LANTERNS", FENNEL, **apart_from(nth(1)))
    ask(world, a_submission("W1", "PAPER LANTERNS", FENNEL), twin)
    sent = world.send(a_work("W3", "THIRD"), an_iswc_request("W4"), version="3.0")
    assert sent.counts == {"SR": 1, "RA": 1}
    decide(world, "same", work_id=Work.objects.get(iswc=nth(2)).pk)
    configure(by=world.member(Role.SOCIETY_ADMIN), last_iswc=900_000_009)
    run_until_idle()
    assert list(map(answered, replies(sent)[2:])) == [f"{nth(2)}PFA WRI", f"{nth(3)}PFA WRI"]


def test_an_iswc_outlives_the_claims_that_gave_it(world):
    open_agency(world, size=3)
    rival = {"by": Role.OTHER_PUBLISHER}
    world.send(a_work("W1", "LEFT", iswc=FOREIGN), a_work("W2", "SHARED", iswc=nth(1)))
    world.send(a_work("N2", "SHARED"), **rival)
    world.send(a_withdrawal("W1"), a_withdrawal("W2"))
    left, shared = a_submission("N1", "LEFT", FENNEL), a_submission("N2", "SHARED", FENNEL)
    cited = {"agencyWorkCodes": [{"agency": "008", "workCode": "R000000001"}]}
    retitled = a_submission("N3", "RETITLED", FENNEL, additionalIdentifiers=cited)
    assert ask(world, left, shared, retitled, find=True, **rival) == [FOREIGN, nth(1), FOREIGN]
    other = a_submission("N4", "SHARED", FENNEL, **apart_from(nth(1)))
    assert ask(world, other, left, shared, **rival) == [nth(2), FOREIGN, nth(1)]
    assert Work.objects.get(number="R000000002").iswc == nth(1)


def test_a_twin_of_a_withdrawn_work_goes_to_staff_rather_than_get_a_second_iswc(world):
    open_agency(world)
    world.send(a_work("W1", "LEFT", iswc=FOREIGN))
    world.send(a_withdrawal("W1"))
    world.send(a_work("N1", "LEFT"), by=Role.OTHER_PUBLISHER)
    assert ask(world, a_submission("N1", "LEFT", FENNEL), by=Role.OTHER_PUBLISHER) == [962]
    page = world.browser(Role.REVIEWER).get(f"/admin/iswc-cases/{IswcCase.objects.get().pk}/")
    assert page.text.count(ipi_of("FENNEL")) == 3  # As asked, and on both works.
    case = decide(world, "same", work_id=Work.objects.get(iswc=FOREIGN).pk)
    assert (case.iswc, Allocation.objects.count()) == (FOREIGN, 0)
