"""Any value that a field, a record, a work or an agreement can hold, by the layouts."""

import re
from dataclasses import fields, replace
from datetime import date
from functools import cache

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.to_domain import AGREEMENT_DATES
from ingest.formats.cwr.versions import V22
from works.domain import agreement as agreements
from works.domain import work as works

_LETTERS = "AZ09az '&-/ÉßЖ灯"
_DAYS = st.dates(date(1000, 1, 1))
_SECONDS = st.integers(0, 100 * 3600 - 1)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def values_of(field):
    """Values that fill the field are as likely as any, since they show an overlap."""
    if field.read("") == 0:
        return st.integers(0, 10**field.size - 1) | st.just(10**field.size - 1)
    return (_codes if field.zero_filled or field.read("1") == "001" else _texts)(field.size)


@cache  # Hypothesis takes longer to prepare a strategy than to draw from it.
def _codes(size):
    return st.just("") | st.integers(1, 10**size - 1).map(lambda number: str(number).zfill(size))


@cache
def _texts(size):
    short = st.text(_LETTERS, max_size=min(size, 6))
    texts = short | short.map(lambda text: (text + "X").rjust(size, "Y")[-size:])
    return texts.map(lambda text: re.sub("^[0 ]+", "", text).strip())


def records_of(record_type, version):
    layout = cwr.LAYOUTS[version][record_type]
    values = {name: values_of(field) for name, field in layout.fields.items()}
    return st.builds(layout.kind, record_type=st.just(record_type), **values)


def _held_by(kind, record_type, version=V22, /, **others):
    """A domain value with anything that this record can say of it."""
    layout = cwr.LAYOUTS[version][record_type].fields
    values = {f.name: values_of(layout[f.name]) for f in fields(kind) if f.name in layout}
    return st.fixed_dictionaries(values | others).map(lambda drawn: kind(**drawn))


def _few(strategy):
    return st.lists(strategy, max_size=2)


def _in_turn(*lists):
    return st.tuples(*lists).map(lambda drawn: [each for part in drawn for each in part])


def _native_name(record_type, **others):
    return st.none() | _held_by(works.NativeName, record_type, **others)


def _territories(record_type, controlled):
    return _few(_held_by(works.TerritoryShare, record_type, controlled=controlled))


def _publishers(version, controlled):
    ours = st.booleans() if controlled and version == V22 else st.just(controlled)
    may_collect = controlled or version == V22
    return _few(
        _held_by(
            works.Publisher,
            "SPU",
            controlled=st.just(controlled),
            publisher_sequence=st.integers(1, 99),
            native_name=_native_name("NPN"),
            territories=_territories("SPT", ours) if may_collect else st.just([]),
        )
    )


def _writers(version, controlled):
    may_collect = controlled or version == V22
    # CWR 2.1 does not say which chain a link cites, and this number is that of no publisher.
    in_21 = {"publisher_sequence": st.just(0), "publisher_party_number": st.just("NOBODY")}
    cites = {"publisher_sequence": st.integers(1, 99)} if version == V22 else in_21
    links = _few(_held_by(works.PublisherLink, "PWR", **cites))
    return _few(
        _held_by(
            works.Writer,
            "SWR",
            controlled=st.just(controlled),
            native_name=_native_name("NOW"),
            territories=_territories("SWT", st.just(controlled)) if may_collect else st.just([]),
            publishers=links if may_collect else st.just([]),
        )
    )


def _related(relation, record_type, **others):
    return _few(
        _held_by(
            works.RelatedWork,
            record_type,
            relation=st.just(relation),
            native_title=st.none() | _held_by(works.Title, "NET", native=st.just(True)),
            native_writers=_few(_held_by(works.NativeWriter, "NOW")),
            **others,
        )
    )


def _recordings(version):
    def as_written(recording):
        """CWR 2.2 needs a validity beside an ISRC, so the writer supplies one."""
        lacks_it = version == V22 and recording.isrc and not recording.isrc_validity
        return replace(recording, isrc_validity="Y") if lacks_it else recording

    dates = {"release_date": st.none() | _DAYS, "release_duration": _SECONDS}
    return _few(_held_by(works.Recording, "REC", version, **dates).map(as_written))


def works_in(version):
    day, native = st.none() | _DAYS, st.just(True)
    native_name = values_of(cwr.LAYOUTS[V22]["NPR"].fields["name"])
    instruments = _few(_held_by(works.Instrument, "IND"))
    references = _few(_held_by(works.CrossReference, "XRF"))
    return _held_by(
        works.Work,
        "NWR",
        duration=_SECONDS,
        copyright_date=day,
        printed_edition_date=day,
        publishers=_in_turn(_publishers(version, True), _publishers(version, False)),
        writers=_in_turn(_writers(version, True), _writers(version, False)),
        other_titles=_in_turn(
            _few(_held_by(works.Title, "ALT")), _few(_held_by(works.Title, "NAT", native=native))
        ),
        related_works=_in_turn(
            _related("whole", "EWT"),
            _related("original", "VER"),
            _related("component", "COM", duration=_SECONDS),
        ),
        performers=_in_turn(
            _few(_held_by(works.Performer, "PER")),
            _few(_held_by(works.Performer, "NPR", native=native, last_name=native_name)),
        ),
        recordings=_recordings(version),
        origins=_few(_held_by(works.Origin, "ORN", version)),
        instrumentations=_few(_held_by(works.Instrumentation, "INS", instruments=instruments)),
        remarks=_few(_held_by(works.Remark, "ARI")),
        cross_references=references if version == V22 else st.just([]),
    )


def any_agreement():
    return _held_by(
        agreements.Agreement,
        "AGR",
        **dict.fromkeys(AGREEMENT_DATES, st.none() | _DAYS) | {"start_date": _DAYS},
        territories=_few(_held_by(agreements.AgreementTerritory, "TER")),
        parties=_few(_held_by(agreements.AgreementParty, "IPA", native_name=_native_name("NPA"))),
    )
