"""Importing an outside society's answers."""

from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.answers import outside
from ingest.answers.receiving import receive_answers
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V30
from ingest.pipeline.inline import run_until_idle
from tests.answers.steps import (
    ISWC,
    OTHER_ISWC,
    OUTSIDE,
    THIRD_ISWC,
    ack,
    fates,
    from_a_society,
    import_answers,
    isw,
    standing,
    work,
)
from tests.builders import a_file, a_work, an_ack, an_agreement
from tests.builders.transactions import Draft, Row
from tests.catalogue.works import a_deal, a_typed_work, add_agreements, add_works
from tests.sending.steps import add, sent
from tests.world import Role
from works.catalogue.models import CatalogueAgreement
from works.standings.selectors import open_offers
from works.tenants.errors import Invalid

SHARED = Path(__file__).parents[3] / "shared"


def have(world, *numbers, **others):
    return add_works(world, *(a_typed_work("Paper Lanterns", number=n, **others) for n in numbers))


def line_30(record_type, **values):
    layout = LAYOUTS[V30][record_type]
    return layout.write(layout.kind(record_type=record_type, **values))


def citing(export):
    return {"creation_date": export.creation_date, "creation_time": export.creation_time}


def test_statuses_messages_numbers_and_iswcs_reach_their_works(world, monkeypatch):
    monkeypatch.setattr(outside, "AT_A_TIME", 2)
    have(world, "W1", "W2", "W3", "W4", "W5")
    have(world, "W6", iswc=THIRD_ISWC)
    rival = a_work("S9", "THEIRS", "EXC").with_publisher("NETTLE MUSIC")
    file = from_a_society(
        ack("W1", recipient_creation_number="S1"),
        ack("W2", "RJ").add("MSG", message_text="Writer not known"),
        Draft((*ack("W3", "CO").rows, *rival.rows)),
        ack("NOBODY"),
        *(isw("W1", ISWC), isw("W4", OTHER_ISWC), isw("W2", "T1234567891")),
        *(isw("W6", "T1231231233"), isw("W5", OTHER_ISWC)),
    ).without("TRL")
    imported = import_answers(world, file)

    assert [fate for _, fate in fates(imported)] == [
        *("changed", "changed", "changed", "unknown", "changed"),
        *["iswc_not_set"] * 4,
    ]
    assert any("may be incomplete" in each["message"] for each in imported.warnings)
    first = standing(world)
    assert (first.society_work_number, first.is_on_file, first.is_changed) == ("S1", True, False)
    assert standing(world, "W2").messages == [["NWRF004", "Writer not known"]]
    theirs = standing(world, "W3").existing_work
    assert (theirs["title"], theirs["parties"][0]["name"]) == ("THEIRS", "NETTLE MUSIC")
    assert [work(world, f"W{n}").iswc for n in range(1, 7)] == [ISWC, "", "", "", "", THIRD_ISWC]

    have(world, "NOBODY")
    again = import_answers(world, file)
    assert (again.pk, fates(again)[3]) == (imported.pk, ("NOBODY", "changed"))
    resaved = import_answers(world, file.as_bytes("\n"))
    assert set(resaved.fates) == {"unchanged", "iswc_not_set"}
    with world.acting_as(Role.EDITOR):
        assert sorted(each.work.number for each in open_offers()) == ["W4", "W5", "W6"]
    assert work(world).revision == 2


def test_an_older_answer_does_not_undo_a_newer_one(world):
    have(world, "W1", "W2")
    later = {"creation_date": "20240305"}
    import_answers(
        world, from_a_society(ack("W1", "CO"), ack("W2", "RJ", **later), made="20240320")
    )
    older = from_a_society(ack("W1", recipient_creation_number="S1"), made="20240310")
    assert fates(import_answers(world, older)) == [("W1", "outdated")]
    assert (standing(world).status, standing(world).society_work_number) == ("CO", "S1")

    import_answers(world, from_a_society(ack("W2"), made="20240401"))  # To the file before.
    assert (standing(world, "W2").status, standing(world, "W2").is_on_file) == ("RJ", True)


def test_only_the_answer_to_the_last_file_ends_the_wait(world):
    have(world, "W1", "W2")
    add(world)
    earlier = sent(world, OUTSIDE, at=timezone.now() - timedelta(days=2))
    last = sent(world, OUTSIDE, only_changed=False)

    import_answers(world, from_a_society(ack("W1", "RA", **citing(earlier))))
    assert (standing(world).is_awaited, standing(world).is_on_file) == (True, True)
    by_place = {"submitter_creation_number": "", "original_transaction_type": "NWR"}
    unnamed = Draft((Row("ACK", citing(last) | by_place | {"transaction_status": "NP"}),))
    import_answers(world, from_a_society(unnamed))
    assert (standing(world).is_awaited, standing(world).status) == (False, "NP")

    whole = citing(last) | {"original_transaction_type": "HDR", "transaction_status": "RJ"}
    refusal = Draft((Row("ACK", whole), Row("MSG", {"message_type": "E", "message_text": "NO"})))
    import_answers(world, from_a_society(refusal))
    assert [standing(world, n).status for n in ("W1", "W2")] == ["NP", "RJ"]
    assert standing(world, "W2").reason == "NO"


def test_an_agreement_gets_the_societys_number(world, unscoped):
    add_agreements(world, a_deal("A1", "OG", ("Sorrel", 50, 0, 0), ("TANSY", 50, 100, 100)))
    answers = [an_ack(an_agreement(n), recipient_creation_number="SA7") for n in ("A1", "A2")]
    imported = import_answers(world, from_a_society(*answers))
    assert fates(imported) == [("A1", "changed"), ("A2", "unknown")]
    assert CatalogueAgreement.objects.get().society_numbers == {OUTSIDE: "SA7"}


def test_ack2_stands_over_ack1_of_the_same_second_and_brings_an_iswc(world):
    have(world, "W1")

    def answer(status, *more, **values):
        header = {"sender_type": "SO", "sender_code": "80", "version": "3.0"}
        about = {"submitter_creation_number": "W1", "original_transaction_type": "WRK"}
        lines = [
            line_30("HDR", creation_date="20240310", **header),
            line_30("ACK", transaction_status=status, **about, **values),
            *more,
        ]
        return "\r\n".join(lines).encode()

    given = line_30("ISA", iswc=ISWC, transaction_status="FA")
    import_answers(world, answer("AS", given, recipient_creation_number="S1"))
    assert fates(import_answers(world, answer("RA"))) == [("W1", "outdated")]
    at = standing(world)
    assert (at.label, at.society_work_number) == ("Registered, not yet payable", "S1")
    assert work(world).iswc == ISWC


def test_the_society_comes_from_the_header_the_name_or_the_user(world):
    hub = from_a_society(ack("W1"), sender_type="AA")
    with pytest.raises(Invalid, match="which society"):
        import_answers(world, hub)
    assert import_answers(world, hub, "CW240007035_BRS.V22").society_code == "035"
    chosen = import_answers(world, from_a_society(ack("W1")), society="prs")
    assert (chosen.society_code, "names SUISA" in chosen.warnings[0]["message"]) == ("052", True)
    for data, problem in ((a_file(a_work()), "holds works"), (b"hello", "no ACK"), (b"", "empty")):
        with pytest.raises(Invalid, match=problem):
            import_answers(world, data, society="052")


def test_a_file_that_nobody_handed_in_is_imported_too(world):
    have(world, "W1")
    with world.acting_as(Role.EDITOR) as member:
        file = ContentFile(from_a_society(ack("W1")).as_bytes(), "collected.V22")
        receive_answers(file=file, by=member.tenant, at=timezone.now())
    run_until_idle()
    assert standing(world).answered_in == "collected.V22"


@pytest.mark.skipif(not (SHARED / "samples").exists(), reason="The samples are not here.")
@pytest.mark.parametrize(
    ("name", "society", "counts"),
    [
        ("CW220001052_DMP.V21", "", {"AS": 1, "RA": 2, "NP": 2, "ISW": 3}),
        ("ascap_ack_sample.txt", "ASCAP", {"AC": 51, "RA": 3}),
    ],
)
def test_other_systems_answers_import_whole(world, name, society, counts):
    data = (SHARED / "samples" / name).read_bytes()
    unknown = import_answers(world, data, name, society=society)
    assert (unknown.counts, unknown.fates) == (counts, {"unknown": sum(counts.values())})

    have(world, *{item.number for item in unknown.listed})
    imported = import_answers(world, data, name, society=society)
    for item in imported.listed:
        if item.status:
            assert standing(world, item.number, imported.society_code).status == item.status
        else:
            assert (item.fate, work(world, item.number).iswc) == ("iswc_not_set", "")
