import io

import pytest
from music_metadata.edi.file import EdiFile

from ingest.formats.cwr.records import read_record
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_transmission, a_work
from tests.pipeline.outcomes import (
    a_mixed_bag,
    ack_bytes,
    ack_lines,
    overshared,
    replies,
    statuses,
)
from tests.world import OTHER_SOCIETY, Role
from works.registry.models import Work

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.mark.parametrize(
    ("version", "suffix", "code"), [(V21, "V21", "02.10"), (V22, "V22", "02.20")]
)
def test_an_ack_is_in_the_version_of_the_submission(world, version, suffix, code):
    sent = world.send(a_work(), version=version)

    (reply,) = replies(sent)
    header, group = map(read_record, ack_lines(sent)[:2])
    assert reply.name == f"CW{reply.created_at:%y}0001008_BRS.{suffix}"
    assert reply.size == len(ack_bytes(sent))
    assert (header.sender_type, header.sender_id, header.sender_name) == ("SO", "000000008", "APRA")
    assert (group.transaction_type, group.version_number) == ("ACK", code)


def test_each_account_has_its_own_run_of_file_numbers(world):
    sent = [
        world.send(a_work()),
        world.send(a_work("W2")),
        world.send(a_work(), to=OTHER_SOCIETY),
        world.send(a_work(), by=Role.OTHER_PUBLISHER),
    ]

    names = [replies(each)[0].name[4:-4] for each in sent]
    assert names == ["0001008_BRS", "0002008_BRS", "0001061_BRS", "0001008_NET"]


def test_an_ack_names_the_file_the_transaction_and_the_societys_number(world):
    sent = world.send(a_work(), a_work("W2", "PAPER BOATS"))

    _, ack = [read_record(line) for line in ack_lines(sent) if line[:3] == "ACK"]
    assert (ack.creation_date, ack.creation_time) == ("20240301", "101500")
    assert (ack.original_group_id, ack.original_transaction_sequence) == (1, 1)
    assert (ack.original_transaction_type, ack.transaction_status) == ("NWR", "AS")
    assert (ack.creation_title, ack.submitter_creation_number) == ("PAPER BOATS", "W2")
    assert ack.recipient_creation_number == Work.objects.get(title="PAPER BOATS").number


def test_each_message_stands_before_the_record_that_it_concerns(world):
    work = a_work(iswc="T0000000001").add("ALT", language_code="QQ")

    lines = ack_lines(world.send(work))[2:-2]

    assert " ".join(line[:3] for line in lines) == "ACK MSG NWR SPU SPT SWR SWT PWR MSG ALT"
    messages = [read_record(line) for line in lines if line[:3] == "MSG"]
    places = [(m.original_record_type, m.original_record_sequence) for m in messages]
    assert places == [("NWR", 0), ("ALT", 6)]
    assert (messages[0].message_level, messages[0].validation_number) == ("F", "004")
    assert "T0000000001" in messages[0].message_text


def test_a_rejected_work_has_a_message_of_type_t_and_no_number(world):
    lines = ack_lines(world.send(overshared(a_work())))

    assert read_record(lines[2]).recipient_creation_number == ""
    assert "T" in {line[19] for line in lines if line[:3] == "MSG"}


@pytest.mark.parametrize("version", [V21, V22])
def test_every_record_is_echoed_as_sent_but_for_its_numbering(world, version):
    transmission = a_transmission(*a_mixed_bag(), version=version)

    def bodies(lines):
        ours = ("HDR", "GRH", "GRT", "TRL", "ACK", "MSG")
        return [line[:3] + line[19:] for line in lines if line[:3] not in ours]

    assert bodies(ack_lines(world.send(transmission.as_bytes()))) == bodies(transmission.lines)


def test_an_independent_reader_accepts_the_framing(world):
    file = EdiFile(io.BytesIO(ack_bytes(world.send(*a_mixed_bag()))))

    valid = [each.valid for group in file.get_groups() for each in group.get_transactions()]

    assert valid == [True] * len(a_mixed_bag())
    assert file.valid


@pytest.mark.parametrize(
    ("declared", "encoding"), [("UTF-8", "utf-8"), ("BIG5", "big5"), ("GB", "gb2312")]
)
def test_an_ack_is_in_the_character_set_of_the_submission(world, declared, encoding):
    work = a_work().add("NAT", title="月光", title_type="OT", language_code="ZH")

    sent = world.send(work, character_set=declared)

    lines = ack_lines(sent, encoding)
    assert statuses(sent) == ["AS"]
    assert read_record(lines[0]).character_set == declared
    assert [read_record(line).title for line in lines if line[:3] == "NAT"] == ["月光"]


def test_accents_that_were_not_declared_come_back_in_utf_8(world):
    lines = ack_lines(world.send(a_work(title="CAFÉ LANTERNS")))

    assert read_record(lines[0]).character_set == "UTF-8"
    assert read_record(lines[2]).creation_title == "CAFÉ LANTERNS"
