"""A work as one version of CWR can state it, with all that was lost or derived on the way."""

from base64 import b32encode
from hashlib import blake2b
from typing import NamedTuple

from ingest.convert.holding import hold
from ingest.convert.notes import Note, Notes
from ingest.convert.to_cwr2 import prepare_for_cwr_2
from ingest.convert.to_cwr3 import prepare_for_cwr_3
from ingest.formats.cwr.hoisting import PUBLISHER_FIELDS
from ingest.formats.cwr.versions import V21, V22, V30, Version
from works.domain.compiled import copied_whole
from works.domain.shares import SOCIETY_FIELDS
from works.domain.work import Recording, Work

_PARTS = {
    "publishers": "Publishers",
    "writers": "Writers",
    "other_titles": "Other titles",
    "related_works": "Original works",
    "performers": "Performers",
    "recordings": "Recordings",
    "origins": "Origins (ORN)",
    "productions": "Uses in film and television (FTV)",
    "instrumentations": "Instrumentation",
    "remarks": "Notes to societies (ARI)",
    "cross_references": "Cross references (XRF)",
}
_UNHELD_IN_2 = {V21: {"productions", "cross_references"}, V22: {"productions"}}
_UNHELD_IN_3 = {
    "WRK": {"remarks"},
    "EXC": {"performers", "recordings", "origins", "productions", "remarks"},
    "LIC": {"writers", "related_works", "origins", "instrumentations", "remarks"},
    "DRW": _PARTS.keys() - {"cross_references"},
    "ISR": _PARTS.keys() - {"writers"},
    "ISA": _PARTS.keys() - {"writers"},
}
_RELATED_IN_2 = {"whole": "EWT", "original": "VER", "component": "COM"}
_PARTY_NUMBER_SIZE = 9
_NO_RECORDING = Recording()


class Fitted(NamedTuple):
    work: Work  # `work_records` writes all of it.
    notes: list[Note]


def fit(work: Work, version: Version, transaction_type: str = "", *, recipient: str = "") -> Fitted:
    """The given work is left as it is. The default is a registration: NWR, or WRK in 3.0.

    `recipient` is the society whose shares are kept when 3.0 stated several and 2.x holds one.
    """
    kind = transaction_type or "NWR"
    kind = "WRK" if version is V30 and kind in ("NWR", "REV") else kind
    work, notes = copied_whole(work), Notes()
    unheld = _UNHELD_IN_3[kind] if version is V30 else _UNHELD_IN_2[version]
    for name in _PARTS:
        if name in unheld and getattr(work, name):
            notes.lost(_PARTS[name])
            setattr(work, name, [])
    if version is V30:
        prepare_for_cwr_3(work, kind, notes)
    else:
        prepare_for_cwr_2(work, version, recipient, notes)
    if kind != "ISA" and work.iswc_answer:
        work.iswc_answer = None
        notes.lost("Which request an ISWC answers")
    hold(work, kind, "Work", version, notes)
    if kind in ("ISR", "ISA"):
        for writer in work.writers:
            hold(writer, "WRI", "Writer", version, notes)
    else:
        _hold_parties(work, version, notes)
        _hold_details(work, version, notes)
    return Fitted(work, list(notes))


def _shortened(number: str, notes: Notes) -> str:
    """The same party gets the same number in every work and every file."""
    if len(number) <= _PARTY_NUMBER_SIZE:
        return number
    if number[:-_PARTY_NUMBER_SIZE].strip("0"):
        short = b32encode(blake2b(number.encode()).digest()).decode()[:_PARTY_NUMBER_SIZE]
    else:
        short = number[-_PARTY_NUMBER_SIZE:]
    notes.changed("Party numbers, shortened to 9 characters", f"{number} as {short}")
    return short


def _hold_parties(work: Work, version: Version, notes: Notes) -> None:
    by_territory = version is V30
    for parties, noun, (kind, native, territory), moved in (
        (work.publishers, "Publisher", ("SPU", "NPN", "SPT"), PUBLISHER_FIELDS),
        (work.writers, "Writer", ("SWR", "NWN", "SWT"), SOCIETY_FIELDS),
    ):
        for party in parties:
            party.party_number = _shortened(party.party_number, notes)
            hold(party, kind, noun, version, notes, moved if by_territory else ())
            if party.native_name:
                hold(party.native_name, native, f"{noun}'s non-Roman name", version, notes)
            for each in party.territories:
                if by_territory and each.shares_change == "N":  # As a blank, it says nothing.
                    each.shares_change = ""
                hold(each, territory, "Territory", version, notes)
    for link in (link for writer in work.writers for link in writer.publishers):
        link.publisher_party_number = _shortened(link.publisher_party_number, Notes())
        link.publisher_name = link.publisher_name[:45].rstrip()  # As its publisher's is cut.
        hold(link, "PWR", "Writer's agreement", version, notes)


def _hold_details(work: Work, version: Version, notes: Notes) -> None:
    for title in work.other_titles:
        hold(title, "NAT" if title.native else "ALT", "Other title", version, notes)
    for related in work.related_works:
        kind, native = (
            ("OWK", "NOT") if version is V30 else (_RELATED_IN_2[related.relation], "NET")
        )
        hold(related, kind, "Original work", version, notes)
        for title in filter(None, [related.native_title, *related.further_native_titles]):
            hold(title, native, "Original work's non-Roman title", version, notes)
        for writer in related.native_writers:
            hold(writer, "NOW", "Original work's writer", version, notes)
    for performer in work.performers:
        hold(performer, "NPR" if performer.native else "PER", "Performer", version, notes)
    for recording in work.recordings:
        hold(recording, "NRC" if recording.native else "REC", "Recording", version, notes)
        if recording.isrc and not recording.isrc_validity and version is not V21:  # RECF018
            recording.isrc_validity = "Y"
            notes.derived("That an ISRC is valid", recording.isrc)
    work.recordings = [each for each in work.recordings if each != _NO_RECORDING]
    for origin in work.origins:
        hold(origin, "ORN", "Origin", version, notes)
    for production in work.productions:
        hold(production, "FTV", "Use in film or television", version, notes)
    for scoring in work.instrumentations:
        hold(scoring, "INS", "Instrumentation", version, notes)
    for remark in work.remarks:
        hold(remark, "ARI", "Note to a society", version, notes)
