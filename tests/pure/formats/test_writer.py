import io
from datetime import datetime

import pytest
from music_metadata.edi.file import EdiFile

from ingest.formats.cwr.filenames import file_name, recipient_in
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import CWR_2, V21, V22
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, checked, line_of
from tests.pure.specimens import a_full_ack, a_full_agreement, a_full_work, records_in
from works.domain.identifiers import ipi_name_number_from


def written(transactions, version=V22, sender_id=SENDER_IPI, **header):
    out, created = io.BytesIO(), datetime(2024, 3, 1, 10, 15)
    header = transmission_header(
        sender_type="PB", sender_id=sender_id, sender_name=SENDER, created=created, **header
    )
    writer = TransmissionWriter(out, header, version)
    for transaction in transactions:
        writer.add(transaction)
    writer.finish()
    return out.getvalue()


def three_groups(version):
    works = [a_full_work("W1", version), a_work("W2"), a_work("W3", record_type="REV")]
    return records_in(a_file(a_full_agreement(), *works, version=version))


def as_the_peer_reads(data):
    """Whether music-metadata-edi finds it valid, and the transactions in each group."""
    file = EdiFile(io.BytesIO(data))
    groups = [(str(group.type), list(group.get_transactions())) for group in file.get_groups()]
    is_valid = file.valid and all(each.valid for _, held in groups for each in held)
    return is_valid, [(kind, len(held)) for kind, held in groups]


@pytest.mark.parametrize("version", CWR_2)
class TestWhatWeWrite:
    def test_is_valid_to_an_independent_reader(self, version):
        data = written(three_groups(version), version)

        assert as_the_peer_reads(data) == (True, [("AGR", 1), ("NWR", 2), ("REV", 1)])

    def test_is_invalid_to_that_reader_once_a_record_is_lost(self, version):
        lines = written(three_groups(version), version).splitlines(keepends=True)

        assert not as_the_peer_reads(b"".join(lines[:4] + lines[5:]))[0]

    def test_as_an_acknowledgement_is_valid_to_that_reader(self, version):
        data = written([a_full_ack().lines(version, 7)] * 2, version)

        assert as_the_peer_reads(data) == (True, [("ACK", 2)])

    def test_passes_our_own_edits(self, version):
        check = checked(written(three_groups(version), version))

        assert (check.findings, check.version, check.accepted) == ([], version, 4)

    def test_has_full_length_records_that_end_in_crlf(self, version):
        echo = [line.rstrip() for line in a_work().lines(V22)]

        *lines, end = written([*three_groups(version), echo], version).decode().split("\r\n")

        assert end == ""
        assert [len(line) for line in lines] == [LAYOUTS[version][x[:3]].length for x in lines]


@pytest.mark.parametrize(("sent", "echoed"), [("A\tB\x1b", "A B"), ("A\ufffdB\x85C", "A?B C")])
def test_an_echo_loses_control_characters_and_unreadable_bytes(sent, echoed):
    ((header,),) = records_in(written([[line_of("NWR", title=sent)]]))

    assert header.title == echoed


@pytest.mark.parametrize(
    ("character_set", "codec", "title"),
    [("UTF-8", "utf-8", "Émile 灯"), ("Big5", "big5", "紙燈籠"), ("GB", "gb2312", "纸灯笼")],
)
def test_text_is_written_in_the_declared_character_set(character_set, codec, title):
    data = written([a_work().add("NAT", title=title).lines()], character_set=character_set)

    assert title.encode(codec) in data
    assert checked(data).findings == []


def test_an_eleven_digit_sender_runs_into_the_sender_type():
    number = ipi_name_number_from("123456789")

    assert written([], sender_id=number).startswith(f"HDR{number}{SENDER}".encode())


@pytest.mark.parametrize(
    ("name", "society"),
    [
        ("CW240001BRS_052.V22", "052"),
        ("cw240001brs_52.v21", "052"),
        ("CW0501BR_021.zip", "021"),
        ("CW240001BRS_052 (1).V22", "052"),
        ("CW240001BRS_0521.V22", None),
        ("catalogue.V22", None),
    ],
)
def test_a_files_name_gives_its_recipient(name, society):
    assert recipient_in(name) == society


@pytest.mark.parametrize(("sequence", "digits"), [(1, "0001"), (9999, "9999"), (10_000, "0001")])
def test_the_sequence_in_a_name_starts_again_after_four_digits(sequence, digits):
    name = file_name(year=2024, sequence=sequence, sender="052", recipient="BRS", version=V21)

    assert name == f"CW24{digits}052_BRS.V21"
