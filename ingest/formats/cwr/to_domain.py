"""An accepted transaction as a domain value."""

from collections.abc import Callable
from typing import Any

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.carry import carry
from ingest.formats.cwr.fields import EVERYONE, as_date, as_seconds
from ingest.formats.cwr.hoisting import hoist, territorial_fields
from ingest.formats.cwr.records import v30
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import V30
from ingest.formats.cwr.views import seen_by
from works.domain import agreement as agreements
from works.domain import work as works
from works.domain.recipients import as_stated_for
from works.domain.work import Work

RELATIONS = {"EWT": "whole", "VER": "original", "COM": "component", "OWK": "original"}
AGREEMENT_DATES = (
    "start_date",
    "end_date",
    "retention_end_date",
    "prior_royalty_start_date",
    "post_term_end_date",
    "signature_date",
)


def to_work(transaction: Transaction) -> Work:
    """In CWR 3.0 also of a DRW, ISR, ISA, EXC or LIC. Nothing is derived, so it has no ownership."""
    header = transaction.header
    work = _answered(header) if isinstance(header, v30.IswcAnswer) else _headed(transaction.work)
    for record in transaction.records[1:]:
        if isinstance(record, cwr.PublisherForWriter):
            _link(work, record, transaction.cited_by(record))
        else:
            _READERS[record.kind](work, record)
    if transaction.version is V30:
        _as_in_cwr_2(work)
    return work


def to_work_for(recipient: str, transaction: Transaction) -> Work:
    """A society registers only what is stated for it; the other views stay in the file."""
    seen = seen_by(transaction, recipient) if transaction.version is V30 else transaction
    if seen is transaction:
        return to_work(transaction)
    work = as_stated_for(to_work(seen), recipient)
    for party in work.parties:
        if not any(getattr(party, name) for name in territorial_fields(party)):
            hoist(party)
    return work


def _headed(header: cwr.WorkHeader) -> Work:
    return carry(
        header,
        Work,
        duration=as_seconds(header.duration),
        copyright_date=as_date(header.copyright_date),
        printed_edition_date=as_date(header.printed_edition_date),
    )


def _answered(header: v30.IswcAnswer) -> Work:
    answer = carry(
        header,
        works.IswcAnswer,
        creation_date=as_date(header.creation_date),
        processing_date=as_date(header.processing_date),
    )
    blank = dict.fromkeys(("distribution_category", "recorded_indicator", "version_type"), "")
    return carry(header, Work, title=header.creation_title, iswc_answer=answer, **blank)


def _as_in_cwr_2(work: Work) -> None:
    """Where 3.0 says the same thing in another way, the work type keeps to 2.2's."""
    work.states_ownership = False
    for party in work.parties:
        if party.unknown_indicator == "N":
            party.unknown_indicator = ""
        for territory in party.territories:
            if territory.recipient_code == EVERYONE:
                territory.recipient_code = ""
        hoist(party)
    for link in (link for writer in work.writers for link in writer.publishers):
        if link.recipient_code == EVERYONE:
            link.recipient_code = ""
    _tell_relations(work)


def _tell_relations(work: Work) -> None:
    """An OWK does not say what it is to the work, so the kind of work has to."""
    related = list(work.related_works)
    if related and work.excerpt_type:
        related.pop(0).relation = "whole"
    if work.composite_type:
        has_original = work.version_type == "MOD" and len(related) > work.component_count
        for component in related[has_original:]:
            component.relation = "component"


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
    party = work.writers[-1] if record.kind is cwr.WriterTerritory else work.publishers[-1]
    party.territories.append(carry(record, works.TerritoryShare, controlled=_is_controlled(record)))


def _link(work: Work, record: cwr.PublisherForWriter, cited: cwr.Publisher | None) -> None:
    sequence = cited.publisher_sequence if cited else record.publisher_sequence
    link = carry(record, works.PublisherLink, publisher_sequence=sequence)
    if cited and isinstance(record, v30.PublisherForWriter):  # It has no field for the name.
        link.publisher_name = cited.name
    work.writers[-1].publishers.append(link)


def _iswc_writer(work: Work, record: v30.IswcWriter) -> None:
    work.writers.append(carry(record, works.Writer, controlled=False))  # WRI claims nothing.


def _native_publisher(work: Work, record: cwr.NativePublisher) -> None:
    work.publishers[-1].native_name = carry(record, works.NativeName)


def _native_writer(work: Work, record: cwr.NativeWriter) -> None:
    work.writers[-1].native_name = carry(record, works.NativeName, name=record.last_name)


def _title(work: Work, record: cwr.Record) -> None:
    work.other_titles.append(carry(record, works.Title, native=record.record_type == "NAT"))


def _related_work(work: Work, record: cwr.SourceWork | cwr.Component) -> None:
    duration = as_seconds(getattr(record, "duration", ""))
    relation = RELATIONS[record.record_type]
    work.related_works.append(
        carry(record, works.RelatedWork, relation=relation, duration=duration)
    )


def _native_related_title(work: Work, record: cwr.NativeRelatedTitle) -> None:
    related, title = work.related_works[-1], carry(record, works.Title, native=True)
    if related.native_title:
        related.further_native_titles.append(title)
    else:
        related.native_title = title


def _native_related_writer(work: Work, record: cwr.NativeRelatedWriter) -> None:
    work.related_works[-1].native_writers.append(carry(record, works.NativeWriter))


def _performer(work: Work, record: cwr.Performer) -> None:
    work.performers.append(carry(record, works.Performer))


def _native_performer(work: Work, record: cwr.NativePerformer) -> None:
    work.performers.append(carry(record, works.Performer, last_name=record.name, native=True))


def _recording(work: Work, record: cwr.Recording | v30.NativeRecording) -> None:
    recording = carry(
        record,
        works.Recording,
        release_date=as_date(record.release_date),
        release_duration=as_seconds(record.release_duration),
        native=record.record_type == "NRC",
    )
    work.recordings.append(recording)


def _origin(work: Work, record: cwr.WorkOrigin) -> None:
    work.origins.append(carry(record, works.Origin))


def _production(work: Work, record: v30.ScreenUse) -> None:
    work.productions.append(carry(record, works.Origin))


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
    v30.IswcWriter: _iswc_writer,
    v30.NativeRecording: _recording,
    v30.ScreenUse: _production,
}
