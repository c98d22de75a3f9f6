"""An accepted transaction as a domain value."""

from collections.abc import Callable
from typing import Any

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.carry import carry
from ingest.formats.cwr.fields import as_date, as_seconds
from ingest.formats.cwr.transaction import Transaction
from works.domain import agreement as agreements
from works.domain import work as works
from works.domain.work import Work

RELATIONS = {"EWT": "whole", "VER": "original", "COM": "component"}
AGREEMENT_DATES = (
    "start_date",
    "end_date",
    "retention_end_date",
    "prior_royalty_start_date",
    "post_term_end_date",
    "signature_date",
)


def to_work(transaction: Transaction) -> Work:
    header = transaction.work
    work = carry(
        header,
        Work,
        duration=as_seconds(header.duration),
        copyright_date=as_date(header.copyright_date),
        printed_edition_date=as_date(header.printed_edition_date),
    )
    for record in transaction.records[1:]:
        if type(record) is cwr.PublisherForWriter:
            _link(work, record, transaction.cited_by(record))
        else:
            _READERS[type(record)](work, record)
    return work


def to_agreement(transaction: Transaction) -> agreements.Agreement:
    header = transaction.header
    dates = {name: as_date(getattr(header, name)) for name in AGREEMENT_DATES}
    agreement = carry(header, agreements.Agreement, **dates)
    for record in transaction.records[1:]:
        if isinstance(record, cwr.AgreementTerritory):
            agreement.territories.append(carry(record, agreements.AgreementTerritory))
        elif isinstance(record, cwr.AgreementParty):
            agreement.parties.append(carry(record, agreements.AgreementParty))
        elif isinstance(record, cwr.NativeAgreementParty):
            agreement.parties[-1].native_name = carry(record, works.NativeName)
    return agreement


def _is_controlled(record: cwr.Record) -> bool:
    return record.record_type[0] == "S"


def _publisher(work: Work, record: cwr.Publisher) -> None:
    work.publishers.append(carry(record, works.Publisher, controlled=_is_controlled(record)))


def _writer(work: Work, record: cwr.Writer) -> None:
    work.writers.append(carry(record, works.Writer, controlled=_is_controlled(record)))


def _territory(work: Work, record: cwr.PublisherTerritory | cwr.WriterTerritory) -> None:
    party = work.writers[-1] if type(record) is cwr.WriterTerritory else work.publishers[-1]
    party.territories.append(carry(record, works.TerritoryShare, controlled=_is_controlled(record)))


def _link(work: Work, record: cwr.PublisherForWriter, cited: cwr.Publisher | None) -> None:
    sequence = cited.publisher_sequence if cited else record.publisher_sequence
    link = carry(record, works.PublisherLink, publisher_sequence=sequence)
    work.writers[-1].publishers.append(link)


def _native_publisher(work: Work, record: cwr.NativePublisher) -> None:
    work.publishers[-1].native_name = carry(record, works.NativeName)


def _native_writer(work: Work, record: cwr.NativeWriter) -> None:
    work.writers[-1].native_name = carry(record, works.NativeName, name=record.last_name)


def _title(work: Work, record: cwr.Record) -> None:
    work.other_titles.append(carry(record, works.Title, native=record.record_type == "NAT"))


def _related_work(work: Work, record: cwr.SourceWork | cwr.Component) -> None:
    duration = as_seconds(record.duration) if isinstance(record, cwr.Component) else 0
    relation = RELATIONS[record.record_type]
    work.related_works.append(
        carry(record, works.RelatedWork, relation=relation, duration=duration)
    )


def _native_related_title(work: Work, record: cwr.NativeRelatedTitle) -> None:
    work.related_works[-1].native_title = carry(record, works.Title, native=True)


def _native_related_writer(work: Work, record: cwr.NativeRelatedWriter) -> None:
    work.related_works[-1].native_writers.append(carry(record, works.NativeWriter))


def _performer(work: Work, record: cwr.Performer) -> None:
    work.performers.append(carry(record, works.Performer))


def _native_performer(work: Work, record: cwr.NativePerformer) -> None:
    work.performers.append(carry(record, works.Performer, last_name=record.name, native=True))


def _recording(work: Work, record: cwr.Recording) -> None:
    released, duration = as_date(record.release_date), as_seconds(record.release_duration)
    work.recordings.append(
        carry(record, works.Recording, release_date=released, release_duration=duration)
    )


def _origin(work: Work, record: cwr.WorkOrigin) -> None:
    work.origins.append(carry(record, works.Origin))


def _instrumentation(work: Work, record: cwr.InstrumentationSummary) -> None:
    work.instrumentations.append(carry(record, works.Instrumentation))


def _instrument(work: Work, record: cwr.InstrumentationDetail) -> None:
    if not work.instrumentations:  # IND may stand without an INS.
        work.instrumentations.append(works.Instrumentation())
    work.instrumentations[-1].instruments.append(carry(record, works.Instrument))


def _remark(work: Work, record: cwr.AdditionalInformation) -> None:
    work.remarks.append(carry(record, works.Remark))


def _cross_reference(work: Work, record: cwr.CrossReference) -> None:
    work.cross_references.append(carry(record, works.CrossReference))


_READERS: dict[type[cwr.Record], Callable[[Work, Any], None]] = {
    cwr.Publisher: _publisher,
    cwr.NativePublisher: _native_publisher,
    cwr.PublisherTerritory: _territory,
    cwr.Writer: _writer,
    cwr.NativeWriter: _native_writer,
    cwr.WriterTerritory: _territory,
    cwr.AlternateTitle: _title,
    cwr.NativeTitle: _title,
    cwr.SourceWork: _related_work,
    cwr.Component: _related_work,
    cwr.NativeRelatedTitle: _native_related_title,
    cwr.NativeRelatedWriter: _native_related_writer,
    cwr.Performer: _performer,
    cwr.NativePerformer: _native_performer,
    cwr.Recording: _recording,
    cwr.WorkOrigin: _origin,
    cwr.InstrumentationSummary: _instrumentation,
    cwr.InstrumentationDetail: _instrument,
    cwr.AdditionalInformation: _remark,
    cwr.CrossReference: _cross_reference,
}
