"""The records that frame a transmission and its groups."""

from ingest.formats.cwr.fields import day, identifier, lookup, number, text, time, transmitter
from ingest.formats.cwr.layout import layout
from ingest.formats.cwr.records import control
from ingest.formats.cwr.versions import V30


@layout("HDR", version=V30)
class TransmissionHeader(control.TransmissionHeader):
    """Transmission header."""

    sender_type: str = lookup(4, 2, "sender_type_v3")
    sender_code: str = transmitter(6)
    sender_name: str = text(10, 45)
    ipi_name_number: str = identifier(55, 11)
    creation_date: str = day(66)
    creation_time: str = time(74)
    transmission_date: str = day(80)
    character_set: str = text(88, 15)
    version: str = text(103, 3)
    revision: int = number(106, 3)
    software_package: str = text(109, 30)
    software_package_version: str = text(139, 30)
    file_name: str = text(169, 27)


@layout("GRH", version=V30)
class GroupHeader(control.GroupHeader):
    """Group header."""

    transaction_type: str = lookup(4, 3, "transaction_type_v3")
    group_id: int = number(7, 5)
    version_number: str = text(12, 5)
    batch_request: int = number(17, 10)


@layout("GRT", version=V30)
class GroupTrailer(control.GroupTrailer):
    """Group trailer."""

    group_id: int = number(4, 5)
    transaction_count: int = number(9, 8)
    record_count: int = number(17, 8)


@layout("TRL", version=V30)
class TransmissionTrailer(control.TransmissionTrailer):
    """Transmission trailer."""

    group_count: int = number(4, 5)
    transaction_count: int = number(9, 8)
    record_count: int = number(17, 8)
