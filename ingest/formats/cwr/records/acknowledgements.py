"""The records that a society adds in its answer."""

from ingest.formats.cwr.fields import day, lookup, number, text, time
from ingest.formats.cwr.layout import TransactionRecord, layout


@layout("ACK")
class Acknowledgement(TransactionRecord):
    """CWR 2.2, the end of §4."""

    creation_date: str = day(20)
    creation_time: str = time(28)
    original_group_id: int = number(34, 5)
    original_transaction_sequence: int = number(39, 8)
    original_transaction_type: str = lookup(47, 3, "transaction_type")
    creation_title: str = text(50, 60)
    submitter_creation_number: str = text(110, 20)
    recipient_creation_number: str = text(130, 20)
    processing_date: str = day(150)
    transaction_status: str = lookup(158, 2, "transaction_status")


@layout("MSG")
class Message(TransactionRecord):
    """CWR 2.2 §5.26."""

    message_type: str = lookup(20, 1, "message_type")
    original_record_sequence: int = number(21, 8)
    original_record_type: str = lookup(29, 3, "record_type")
    message_level: str = lookup(32, 1, "message_level")
    validation_number: str = text(33, 3)
    message_text: str = text(36, 150)
