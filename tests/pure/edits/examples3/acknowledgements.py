"""ACK, MSG and ISA."""

from ingest.edits.facts import SentFacts, SentTransaction
from tests.builders import a_transmission
from tests.builders.cwr3 import a_wrk, an_ack1, an_ack2, an_iswc_answer
from tests.builders.records import CREATED
from tests.pure.edits.examples import values
from tests.pure.edits.examples.values import codes
from tests.pure.edits.examples3.table import ACK2, CONFLICT, WORK, edit, fields

fields(
    "ACK",
    ("ACKF007", "processing_date", values.REQUIRED_DATE),
    ("ACKF008", "transaction_status", codes("CR NA LD", "DU RC", required=True)),
    ("ACKF009", "creation_title", values.ENTERED),
)
fields(
    "MSG",
    ("MSGF001", "message_type", codes("E", "X", required=True)),
    ("MSGF003", "message_level", codes("T", "X", required=True)),
    ("MSGF004", "message_text", values.ENTERED),
    ("MSGF005", "original_record_type", codes("OWK", "NWR", required=True)),
    ("MSGF006", "validation_number", codes("501", "5", required=True)),
)
fields(
    "ISA",
    ("ISAF001", "creation_title", values.ENTERED),
    ("ISAF002", "language_code", values.LANGUAGE),
    ("ISAF003", "submitter_work_number", values.ENTERED),
    ("ISAF004", "iswc", codes("T1234567894", "T1234567895", required=True)),
    ("ISAF005", "iswc_preferred_indicator", codes("A U", "X", required=True)),
)
REFUSED = an_iswc_answer(transaction_status="RJ", iswc="", iswc_preferred_indicator="")
edit("ISAF004 ISAF005", passes=[REFUSED])
edit("ISAF004", fails=[ACK2.add("ISA", iswc=""), REFUSED.set("ISA", iswc="T1234567895")])


def in_file(file_type, ack):
    return a_transmission(ack, version="3.0", file_type=file_type)


NUMBERED = an_ack1(recipient_creation_number="R1")
edit(
    "ACKT003",
    passes=[ACK2, an_ack1("DR", original_transaction_type="DRW"), in_file("ACK", NUMBERED)],
    fails=[NUMBERED],
)
edit(
    "ACKT004",
    passes=[in_file("ACK1", an_ack1().add("MSG").add("ISA").add("XRF").add("MSG"))],
    fails=[
        in_file("ACK1", each)
        for each in (ACK2, an_ack1().add("XRF").add("ISA"), an_ack1().add("ALT"))
    ],
)
edit(
    "ACKT005",
    passes=[
        CONFLICT.add("ISA", after="PWR").add("MSG", after="SPU").add("XRF"),
        ACK2.add("ISA").add("XRF"),
    ],
    fails=[
        CONFLICT.add("ISA"),
        ACK2.add("ISA", after="ACK"),
        ACK2.add("WRK"),
        in_file("ACK", ACK2.add("WRK")),
    ],
)
edit(
    "ACKF012",
    passes=[
        an_ack2(recipient_creation_number="", transaction_status="NA"),
        in_file("ACK1", an_ack1()),
    ],
    fails=[an_ack2(recipient_creation_number="")],
)
edit("EXCT001", passes=[CONFLICT], fails=[CONFLICT.add("EXC")])
edit("EXCF003", passes=[CONFLICT], fails=[an_ack2(existing=a_wrk("W2"))])
edit("WRKT031", passes=[an_ack2(WORK.set("SWT", pr_share=100))])

SENT = SentFacts(
    {tuple(CREATED.values()): {(1, 0): [SentTransaction("WRK", "W1", "PAPER LANTERNS", 6)]}},
    {"W1": {"PAPER LANTERNS"}},
    {"R1"},
)
for edit_ids, spoilt in [
    ("ACKF001", an_ack2(creation_time="090000")),
    ("ACKF002", an_ack2(original_group_id=2)),
    ("ACKF003", an_ack2(original_transaction_type="DRW")),
    ("ACKF004", an_ack2(creation_title="OTHER")),
    ("ACKF005", an_ack2(submitter_creation_number="W2")),
    ("ACKF006 ACKF010 ACKF011", an_ack2(recipient_creation_number="T1")),
    ("MSGF002", ACK2.add("MSG", original_record_sequence=6)),
]:
    edit(edit_ids, given=SENT, passes=[ACK2.add("MSG", original_record_sequence=5)], fails=[spoilt])
