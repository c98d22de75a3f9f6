"""The records that frame a transmission and its groups."""

from ingest.formats.cwr.fields import day, digits, lookup, number, text, time
from ingest.formats.cwr.layout import Record, layout
from ingest.formats.cwr.versions import V22


@layout("HDR")
class TransmissionHeader(Record):
    """CWR 2.2 §3.5."""

    sender_type: str = lookup(4, 2, "sender_type")
    sender_id: str = digits(6, 9)
    sender_name: str = text(15, 45)
    edi_version: str = text(60, 5)
    creation_date: str = day(65)
    creation_time: str = time(73)
    transmission_date: str = day(79)
    character_set: str = text(87, 15)
    version: str = text(102, 3, since=V22)
    revision: int = number(105, 3, since=V22)
    software_package: str = text(108, 30, since=V22)
    software_package_version: str = text(138, 30, since=V22)


@layout("GRH")
class GroupHeader(Record):
    """CWR 2.2 §3.6."""

    transaction_type: str = lookup(4, 3, "transaction_type")
    group_id: int = number(7, 5)
    version_number: str = text(12, 5)
    batch_request: int = number(17, 10)
    submission_distribution_type: str = text(27, 2)


@layout("GRT")
class GroupTrailer(Record):
    """CWR 2.2 §3.7."""

    group_id: int = number(4, 5)
    transaction_count: int = number(9, 8)
    record_count: int = number(17, 8)
    currency_indicator: str = text(25, 3)
    total_monetary_value: int = number(28, 10)


@layout("TRL")
class TransmissionTrailer(Record):
    """CWR 2.2 §3.8."""

    group_count: int = number(4, 5)
    transaction_count: int = number(9, 8)
    record_count: int = number(17, 8)
