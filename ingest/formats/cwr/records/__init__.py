"""The layout table of CWR 2.1 and 2.2: one class for each layout. That of 3.0 is in `v30`."""

from ingest.formats.cwr.layout import LAYOUTS, Record
from ingest.formats.cwr.records import v30
from ingest.formats.cwr.records.acknowledgements import Acknowledgement, Message
from ingest.formats.cwr.records.agreements import (
    AgreementHeader,
    AgreementParty,
    AgreementTerritory,
    NativeAgreementParty,
)
from ingest.formats.cwr.records.control import (
    GroupHeader,
    GroupTrailer,
    TransmissionHeader,
    TransmissionTrailer,
)
from ingest.formats.cwr.records.parties import (
    NativePublisher,
    NativeWriter,
    Publisher,
    PublisherForWriter,
    PublisherTerritory,
    Writer,
    WriterTerritory,
)
from ingest.formats.cwr.records.works import (
    AdditionalInformation,
    AlternateTitle,
    Component,
    CrossReference,
    InstrumentationDetail,
    InstrumentationSummary,
    NativePerformer,
    NativeRelatedTitle,
    NativeRelatedWriter,
    NativeTitle,
    Performer,
    Recording,
    SourceWork,
    WorkHeader,
    WorkOrigin,
)
from ingest.formats.cwr.versions import V22, Version

__all__ = [
    "LAYOUTS",
    "Acknowledgement",
    "AdditionalInformation",
    "AgreementHeader",
    "AgreementParty",
    "AgreementTerritory",
    "AlternateTitle",
    "Component",
    "CrossReference",
    "GroupHeader",
    "GroupTrailer",
    "InstrumentationDetail",
    "InstrumentationSummary",
    "Message",
    "NativeAgreementParty",
    "NativePerformer",
    "NativePublisher",
    "NativeRelatedTitle",
    "NativeRelatedWriter",
    "NativeTitle",
    "NativeWriter",
    "Performer",
    "Publisher",
    "PublisherForWriter",
    "PublisherTerritory",
    "Record",
    "Recording",
    "SourceWork",
    "TransmissionHeader",
    "TransmissionTrailer",
    "WorkHeader",
    "WorkOrigin",
    "Writer",
    "WriterTerritory",
    "read_record",
    "v30",
    "write_record",
]


def read_record(text: str, version: Version = V22, line: int = 0) -> Record:
    """Raises KeyError for an unknown record type. Fields newer than the version are not read."""
    return LAYOUTS[version][text[:3]].read(text, line)


def write_record(record: Record, version: Version = V22) -> str:
    """One line, without its end. Raises DoesNotFit rather than cut a value."""
    return LAYOUTS[version][record.record_type].write(record)
