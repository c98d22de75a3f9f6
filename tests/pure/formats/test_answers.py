"""The lenient reader of societies' answers."""

import io

import pytest

from ingest.formats.cwr.answers import AnswerFile
from tests.builders import a_transmission, a_work, an_ack, line_of

ISWC = "T1231231233"


def read(data):
    return list(AnswerFile(io.BytesIO(data)))


def lines(*texts):
    return "\n".join(texts).encode()


def test_messages_stand_anywhere_and_run_as_long_as_they_like():
    long = line_of("MSG", message_text="x" * 150) + " and more"
    file = a_transmission(an_ack(status="ra")).insert(line_of("MSG"), after="ACK")
    (answer,) = read(file.insert(long, after="SWR").without("GRT").as_bytes())
    assert answer.status == "RA"
    assert [text for _, text in answer.messages] == [
        "THE ISWC WAS DROPPED",
        "x" * 150 + " and more",
    ]


def test_an_echo_that_is_numbered_apart_still_fills_in_its_ack_but_an_isw_stands_alone():
    first, second = read(
        lines(
            line_of("ACK"),
            line_of("NWR", transaction_sequence=1, submitter_work_number="W7", iswc=ISWC),
            line_of("ISW", transaction_sequence=2, submitter_work_number="W8"),
        )
    )
    assert (first.number, first.iswc, second.number) == ("W7", ISWC, "W8")


def test_an_echo_whose_ack_is_lost_gives_nothing_to_the_answer_before():
    file = a_transmission(an_ack(), an_ack(a_work("W2", iswc=ISWC)))
    first, second = [n for n, text in enumerate(file.lines) if text.startswith("ACK")]
    (answer,) = read(lines(*file.lines[:second], *file.lines[second + 1 :]))
    assert (answer.line, answer.number, answer.iswc) == (first + 1, "W1", "")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_a_message_keeps_its_accents(encoding):
    text = "\n".join([line_of("ACK"), line_of("MSG", message_text="Déjà déclaré")])
    assert read(text.encode(encoding))[0].messages[0][1] == "Déjà déclaré"


def test_the_iswc_of_an_existing_work_is_not_ours():
    (answer,) = read(lines(line_of("ACK", transaction_status="CO"), line_of("EXC", iswc=ISWC)))
    assert (answer.iswc, answer.existing_work["iswc"]) == ("", ISWC)


@pytest.mark.parametrize("declared", ["", "UTF-8"])
@pytest.mark.parametrize("padded_by_bytes", [False, True])
def test_an_accent_in_utf_8_moves_no_field(declared, padded_by_bytes):
    file = a_transmission(an_ack(a_work("W1", "ÉTÉ À PARIS")), character_set=declared)
    text = "\n".join(file.lines)
    (answer,) = read((text.replace("PARIS   ", "PARIS") if padded_by_bytes else text).encode())
    assert (answer.number, answer.status, answer.iswc) == ("W1", "AS", "")
