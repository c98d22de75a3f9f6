"""A domain value as the records of a transaction, in the specification's order."""

from collections.abc import Iterator
from operator import attrgetter

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.carry import carry
from ingest.formats.cwr.fields import from_date, from_seconds
from ingest.formats.cwr.from_domain_v30 import transaction_records
from ingest.formats.cwr.records import Record
from ingest.formats.cwr.to_domain import AGREEMENT_DATES
from ingest.formats.cwr.versions import V21, V30, Version
from works.domain.agreement import Agreement
from works.domain.work import Instrumentation, Publisher, Recording, Work, Writer

_RELATED_TYPES = {"whole": ("EWT", "NET"), "original": ("VER", "NVT"), "component": ("COM", "NCT")}
_RECORDING_VALUES = {  # Those after the prefix.
    version: attrgetter(*list(cwr.LAYOUTS[version]["REC"].fields)[2:]) for version in Version
}


def work_records(work: Work, version: Version, record_type: str = "NWR") -> Iterator[Record]:
    """What the version has no field for is left out: `ingest.convert.fitting` says what that is.

    In CWR 3.0 an NWR or REV is written as WRK.
    """
    if version is V30:
        yield from transaction_records(
            work, "WRK" if record_type in ("NWR", "REV") else record_type
        )
        return
    yield carry(
        work,
        cwr.WorkHeader,
        record_type=record_type,
        duration=from_seconds(work.duration),
        copyright_date=from_date(work.copyright_date),
        printed_edition_date=from_date(work.printed_edition_date),
    )
    for publisher in work.publishers:
        yield from _publisher(publisher, version)
    for writer in sorted(work.writers, key=lambda each: not each.controlled):
        yield from _writer(writer, version)
    for title in sorted(work.other_titles, key=lambda each: each.native):
        yield carry(title, cwr.NativeTitle if title.native else cwr.AlternateTitle)
    yield from _related(work, "whole")
    yield from _related(work, "original")
    yield from _uses(work, version)
    yield from _related(work, "component")
    for remark in work.remarks:
        yield carry(remark, cwr.AdditionalInformation)
    for reference in work.cross_references if version != V21 else ():
        yield carry(reference, cwr.CrossReference)


def agreement_records(agreement: Agreement) -> Iterator[Record]:
    dates = {name: from_date(getattr(agreement, name)) for name in AGREEMENT_DATES}
    yield carry(agreement, cwr.AgreementHeader, **dates)
    yield from (carry(territory, cwr.AgreementTerritory) for territory in agreement.territories)
    for party in agreement.parties:
        yield carry(party, cwr.AgreementParty)
        if party.native_name:
            yield carry(
                party.native_name, cwr.NativeAgreementParty, party_number=party.party_number
            )


def _territories(party: Publisher | Writer, version: Version) -> Iterator[Record]:
    kind, ending = (
        (cwr.WriterTerritory, "WT") if isinstance(party, Writer) else (cwr.PublisherTerritory, "PT")
    )
    held = party.territories if version != V21 else [e for e in party.territories if e.controlled]
    for sequence, territory in enumerate(held, 1):
        yield carry(
            territory,
            kind,
            record_type=("S" if territory.controlled else "O") + ending,
            party_number=party.party_number,
            sequence_number=sequence,
        )


def _publisher(publisher: Publisher, version: Version) -> Iterator[Record]:
    yield carry(publisher, cwr.Publisher, record_type="SPU" if publisher.controlled else "OPU")
    if publisher.native_name:
        yield carry(
            publisher.native_name,
            cwr.NativePublisher,
            publisher_sequence=publisher.publisher_sequence,
            party_number=publisher.party_number,
        )
    yield from _territories(publisher, version)


def _writer(writer: Writer, version: Version) -> Iterator[Record]:
    number = writer.party_number
    yield carry(writer, cwr.Writer, record_type="SWR" if writer.controlled else "OWR")
    if native := writer.native_name:
        yield carry(native, cwr.NativeWriter, party_number=number, last_name=native.name)
    yield from _territories(writer, version)
    if writer.controlled or version != V21:
        for link in writer.publishers:
            yield carry(link, cwr.PublisherForWriter, writer_party_number=number)


def _related(work: Work, relation: str) -> Iterator[Record]:
    record_type, native_type = _RELATED_TYPES[relation]
    for related in work.related_works:
        if related.relation != relation:
            continue
        if record_type == "COM":
            yield carry(related, cwr.Component, duration=from_seconds(related.duration))
        else:
            yield carry(related, cwr.SourceWork, record_type=record_type)
        if related.native_title:
            yield carry(related.native_title, cwr.NativeRelatedTitle, record_type=native_type)
        yield from (carry(writer, cwr.NativeRelatedWriter) for writer in related.native_writers)


def recordings_held(work: Work, version: Version) -> list[Recording]:
    """Those of which the version can hold something. CWR 2.1 has no recording title or artist."""
    values = _RECORDING_VALUES[version]
    return [
        each
        for each in work.recordings
        if not each.native and (any(values(each)) or each == Recording())
    ]


def _uses(work: Work, version: Version) -> Iterator[Record]:
    """Who performed it, its recordings, what it was written for, and for which instruments."""
    for performer in sorted(work.performers, key=lambda each: each.native):
        if performer.native:
            yield carry(performer, cwr.NativePerformer, name=performer.last_name)
        else:
            yield carry(performer, cwr.Performer)
    for recording in recordings_held(work, version):
        yield carry(
            recording,
            cwr.Recording,
            isrc_validity=recording.isrc_validity or ("Y" if recording.isrc else ""),
            release_date=from_date(recording.release_date),
            release_duration=from_seconds(recording.release_duration),
        )
    for origin in work.origins:
        yield carry(origin, cwr.WorkOrigin)
    for n, scoring in enumerate(work.instrumentations):
        is_summed_up = scoring != Instrumentation(instruments=scoring.instruments)
        if n or is_summed_up or not scoring.instruments:  # IND may stand without an INS.
            yield carry(scoring, cwr.InstrumentationSummary)
        yield from (carry(each, cwr.InstrumentationDetail) for each in scoring.instruments)
