"""The layout table of CWR 3.0.

A class extends its counterpart of 2.2, under the same field names, so that one edit serves both.
Its layout is the fields that it declares itself; those that it only inherits are always empty.
"""

import ingest.formats.cwr.records.v30.variants  # noqa: F401  Importing it adds them.
from ingest.formats.cwr.records.v30.control import (
    GroupHeader,
    GroupTrailer,
    TransmissionHeader,
    TransmissionTrailer,
)
from ingest.formats.cwr.records.v30.details import (
    AlternateTitle,
    CrossReference,
    InstrumentationDetail,
    InstrumentationSummary,
    NativePerformer,
    NativeRecording,
    NativeRelatedTitle,
    NativeRelatedWriter,
    NativeTitle,
    Performer,
    Recording,
    ScreenUse,
    SourceWork,
    WorkOrigin,
)
from ingest.formats.cwr.records.v30.headers import (
    Acknowledgement,
    ExistingWork,
    IswcAnswer,
    IswcRequest,
    Licence,
    Message,
    Retraction,
    WorkHeader,
)
from ingest.formats.cwr.records.v30.parties import (
    IswcWriter,
    NativePublisher,
    NativeWriter,
    Publisher,
    PublisherForWriter,
    PublisherTerritory,
    Writer,
    WriterTerritory,
)

__all__ = [
    "Acknowledgement",
    "AlternateTitle",
    "CrossReference",
    "ExistingWork",
    "GroupHeader",
    "GroupTrailer",
    "InstrumentationDetail",
    "InstrumentationSummary",
    "IswcAnswer",
    "IswcRequest",
    "IswcWriter",
    "Licence",
    "Message",
    "NativePerformer",
    "NativePublisher",
    "NativeRecording",
    "NativeRelatedTitle",
    "NativeRelatedWriter",
    "NativeTitle",
    "NativeWriter",
    "Performer",
    "Publisher",
    "PublisherForWriter",
    "PublisherTerritory",
    "Recording",
    "Retraction",
    "ScreenUse",
    "SourceWork",
    "TransmissionHeader",
    "TransmissionTrailer",
    "WorkHeader",
    "WorkOrigin",
    "Writer",
    "WriterTerritory",
]
