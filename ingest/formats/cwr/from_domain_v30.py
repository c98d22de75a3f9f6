"""A work as the records of a CWR 3.0 transaction, in the specification's order."""

from collections.abc import Callable, Iterator

from ingest.formats.cwr.carry import carry
from ingest.formats.cwr.fields import EVERYONE, from_date, from_seconds
from ingest.formats.cwr.hoisting import AGREEMENT_FIELDS, territorial_fields
from ingest.formats.cwr.records import LAYOUTS, Record, v30
from ingest.formats.cwr.versions import V30
from works.domain.work import Instrumentation, IswcAnswer, Publisher, PublisherLink, Work, Writer

_RELATIONS = ("whole", "original", "component")


def transaction_records(work: Work, record_type: str) -> Iterator[Record]:
    """A WRK, EXC, DRW, ISR, ISA or LIC, with only the records that such a transaction has."""
    yield _answer(work) if record_type == "ISA" else _header(work, record_type)
    for part in _PARTS[record_type]:
        yield from part(work)


def _header(work: Work, record_type: str) -> Record:
    dates = {
        "duration": from_seconds(work.duration),
        "copyright_date": from_date(work.copyright_date),
        "printed_edition_date": from_date(work.printed_edition_date),
    }
    return carry(work, LAYOUTS[V30][record_type].kind, **dates)


def _answer(work: Work) -> Record:
    answer = work.iswc_answer or IswcAnswer()
    return carry(
        answer,
        v30.IswcAnswer,
        creation_date=from_date(answer.creation_date),
        processing_date=from_date(answer.processing_date),
        creation_title=work.title,
        language_code=work.language_code,
        submitter_work_number=work.submitter_work_number,
        iswc=work.iswc,
        iswc_preferred_indicator=work.iswc_preferred_indicator,
    )


def _territories(party: Publisher | Writer, on_links: set[str]) -> Iterator[Record]:
    """`on_links` are the fields of its agreement that the PWR records give instead."""
    kind, ending = (
        (v30.WriterTerritory, "WT") if isinstance(party, Writer) else (v30.PublisherTerritory, "PT")
    )
    own = {
        name: value
        for name in territorial_fields(party)
        if name not in on_links and (value := getattr(party, name))
    }
    for sequence, territory in enumerate(party.territories, 1):
        record = carry(
            territory,
            kind,
            record_type=("S" if territory.controlled else "O") + ending,
            party_number=party.party_number,
            sequence_number=sequence,
            recipient_code=territory.recipient_code or EVERYONE,
        )
        for name, value in own.items():
            if not getattr(territory, name):
                setattr(record, name, value)
        yield record


def cites(link: PublisherLink, publisher: Publisher) -> bool:
    return (
        link.publisher_sequence == publisher.publisher_sequence
        and link.publisher_party_number in ("", publisher.party_number)
        and publisher.publisher_type in ("E", "PA", "AQ")
    )


def _on_links(publisher: Publisher, work: Work) -> set[str]:
    """An original publisher's agreement is with its writers, so it goes on their PWRs."""
    stated = [name for name in AGREEMENT_FIELDS if getattr(publisher, name)]
    if not stated:
        return set()
    links = [link for each in work.writers for link in each.publishers if cites(link, publisher)]
    return {
        name
        for name in stated
        if any(getattr(link, name) in ("", getattr(publisher, name)) for link in links)
    }


def _publisher(publisher: Publisher) -> Record:
    return carry(
        publisher,
        v30.Publisher,
        record_type="SPU" if publisher.controlled else "OPU",
        unknown_indicator=publisher.unknown_indicator or "N",
    )


def _publishers(work: Work) -> Iterator[Record]:
    for publisher in work.publishers:
        yield _publisher(publisher)
        if publisher.native_name:
            yield carry(
                publisher.native_name,
                v30.NativePublisher,
                publisher_sequence=publisher.publisher_sequence,
                party_number=publisher.party_number,
            )
        yield from _territories(publisher, _on_links(publisher, work))


def _licensors(work: Work) -> Iterator[Record]:
    """A LIC has no OPU, OPT or NPN, and no PWR to take an agreement."""
    for publisher in work.publishers:
        if publisher.controlled:
            yield _publisher(publisher)
            held = [each for each in publisher.territories if each.controlled]
            yield from _territories(carry(publisher, Publisher, territories=held), set())


def _link(link: PublisherLink, writer: Writer, work: Work) -> Record:
    record = carry(link, v30.PublisherForWriter, writer_party_number=writer.party_number)
    if cited := next((each for each in work.publishers if cites(link, each)), None):
        for name in AGREEMENT_FIELDS:
            setattr(record, name, getattr(link, name) or getattr(cited, name))
    if record.society_agreement_number and not record.recipient_code:  # PWRF017
        record.recipient_code = EVERYONE
    return record


def _writers(work: Work) -> Iterator[Record]:
    for writer in sorted(work.writers, key=lambda each: not each.controlled):
        yield carry(
            writer,
            v30.Writer,
            record_type="SWR" if writer.controlled else "OWR",
            unknown_indicator=writer.unknown_indicator or "N",
        )
        if native := writer.native_name:
            number = writer.party_number
            yield carry(native, v30.NativeWriter, party_number=number, last_name=native.name)
        yield from _territories(writer, set())
        yield from (_link(link, writer, work) for link in writer.publishers)


def _iswc_writers(work: Work) -> Iterator[Record]:
    return (carry(writer, v30.IswcWriter) for writer in work.writers)


def _titles(work: Work) -> Iterator[Record]:
    for title in work.other_titles:
        yield carry(title, v30.NativeTitle) if title.native else carry(title, v30.AlternateTitle)


def _related(work: Work) -> Iterator[Record]:
    for related in sorted(work.related_works, key=lambda each: _RELATIONS.index(each.relation)):
        yield carry(related, v30.SourceWork, duration=from_seconds(related.duration))
        for title in filter(None, [related.native_title, *related.further_native_titles]):
            yield carry(title, v30.NativeRelatedTitle)
        yield from (carry(writer, v30.NativeRelatedWriter) for writer in related.native_writers)


def _performers(work: Work) -> Iterator[Record]:
    for performer in work.performers:
        if performer.native:
            yield carry(performer, v30.NativePerformer, name=performer.last_name)
        else:
            yield carry(performer, v30.Performer)


def _recordings(work: Work) -> Iterator[Record]:
    for recording in work.recordings:
        yield carry(
            recording,
            v30.NativeRecording if recording.native else v30.Recording,
            release_date=from_date(recording.release_date),
            release_duration=from_seconds(recording.release_duration),
        )


def _origins(work: Work) -> Iterator[Record]:
    return (carry(origin, v30.WorkOrigin) for origin in work.origins)


def _instrumentations(work: Work) -> Iterator[Record]:
    for n, scoring in enumerate(work.instrumentations):
        is_summed_up = scoring != Instrumentation(instruments=scoring.instruments)
        if n or is_summed_up or not scoring.instruments:  # IND may stand without an INS.
            yield carry(scoring, v30.InstrumentationSummary)
        yield from (carry(each, v30.InstrumentationDetail) for each in scoring.instruments)


def _productions(work: Work) -> Iterator[Record]:
    return (carry(production, v30.ScreenUse) for production in work.productions)


def _cross_references(work: Work) -> Iterator[Record]:
    return (carry(each, v30.CrossReference) for each in work.cross_references)


_STATEMENT = (_publishers, _writers, _titles, _related)
_USES = (_performers, _recordings, _origins, _instrumentations, _productions)
_PARTS: dict[str, tuple[Callable[[Work], Iterator[Record]], ...]] = {
    "WRK": (*_STATEMENT, *_USES, _cross_references),
    "EXC": (*_STATEMENT, _instrumentations, _cross_references),
    "DRW": (_cross_references,),
    "ISR": (_iswc_writers,),
    "ISA": (_iswc_writers,),
    "LIC": (_licensors, _titles, _performers, _recordings, _productions, _cross_references),
}
