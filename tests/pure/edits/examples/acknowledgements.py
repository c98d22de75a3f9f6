"""ACK and MSG."""

from ingest.edits.facts import SentFacts, SentTransaction
from tests.builders import a_work, an_ack
from tests.builders.records import CREATED
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import ACK, AGREEMENT, WORK, holding
from tests.pure.edits.examples.table import Values, edit, field
from tests.pure.edits.examples.values import codes

field("ACKF007", "ACK", "processing_date", values.REQUIRED_DATE)
field("ACKF008", "ACK", "transaction_status", codes("RJ DU", "SR", required=True))
field("MSGF001", "MSG", "message_type", codes("F R T G E", "X", required=True))
field("MSGF003", "MSG", "message_level", codes("F R T G E", "X", required=True))
field("MSGF004", "MSG", "message_text", values.ENTERED)
field("MSGF005", "MSG", "original_record_type", codes("SPU HDR", "XXX", required=True))
field("MSGF006", "MSG", "validation_number", codes("000 999", "4 X04", required=True))

REVISION = a_work(record_type="REV")
NO_ECHO = ACK.without(*(row.record_type for row in WORK.rows))
ABOUT_THE_FILE = NO_ECHO.set(
    "ACK", original_transaction_type="HDR", creation_title="", submitter_creation_number=""
)

edit(
    "ACKF009",
    passes=[an_ack(AGREEMENT), ABOUT_THE_FILE],
    fails=[an_ack(each, creation_title="") for each in (WORK, REVISION)],
)
edit("ACKT001", passes=[ACK], fails=[ACK.add("ACK")])
edit(
    "ACKT002",
    passes=[
        ABOUT_THE_FILE,
        ABOUT_THE_FILE.set("ACK", original_transaction_type="TRL"),
        NO_ECHO.add("NWR"),
        an_ack(WORK.set("SPU", pr_share=9999)).add("MSG", after="NWR"),
    ],
    fails=[NO_ECHO, NO_ECHO.add("MSG"), NO_ECHO.add("ISW")],
)
edit(
    "ACKT003",
    passes=[ACK.add("EXC", title=""), an_ack(REVISION).add("EXC")],
    fails=[ACK.add("EXC", after="ACK"), an_ack(AGREEMENT).add("EXC"), a_work(record_type="EXC")],
)

SENT = SentFacts(
    files={tuple(CREATED.values()): {(1, 0): [SentTransaction("NWR", "W1", "PAPER LANTERNS", 6)]}},
    titles={"W1": {"PAPER LANTERNS"}},
    society_numbers={"S77"},
)
for edit_id, kind, name, good, bad in [
    ("ACKF001", "ACK", "creation_date", ["20240301"], ["20240302"]),
    ("ACKF002", "ACK", "original_transaction_sequence", [0], [1]),
    ("ACKF003", "ACK", "original_transaction_type", ["NWR"], ["REV"]),
    ("ACKF004", "ACK", "creation_title", ["PAPER LANTERNS"], ["PAPER BOATS"]),
    ("ACKF005", "ACK", "submitter_creation_number", ["W1"], ["W2", ""]),
    ("ACKF006", "ACK", "recipient_creation_number", ["S77", ""], ["S78"]),
    ("MSGF002", "MSG", "original_record_sequence", [0, 5], [6, "X"]),
]:
    field(edit_id, kind, name, Values(good, bad), given=SENT)
edit("ACKF001", fails=[holding("ACK", creation_time="101501")], given=SENT)
edit("ACKF002", passes=[ABOUT_THE_FILE], fails=[holding("ACK", original_group_id=2)], given=SENT)
edit(
    "MSGF002",
    passes=[ABOUT_THE_FILE.add("MSG", after="ACK", original_record_sequence=6)],
    given=SENT,
)

# Two files that were made in the same second. The message may be about either.
TWINS = [SentTransaction("NWR", "W1", "PAPER LANTERNS", records) for records in (3, 6)]
field(
    "MSGF002",
    "MSG",
    "original_record_sequence",
    Values([5], [6]),
    given=SentFacts({tuple(CREATED.values()): {(1, 0): TWINS}}, SENT.titles, set()),
)
