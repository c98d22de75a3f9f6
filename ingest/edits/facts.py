"""Stored facts that some edits need. Without them those edits are not checked, never failed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.transaction import Transaction
from works.domain.agreement import Agreement
from works.domain.names import Identity
from works.domain.work import Work

_PARTIES = (cwr.Publisher, cwr.Writer, cwr.AgreementParty)
_WORKS = (cwr.WorkHeader, cwr.SourceWork, cwr.Component)


@dataclass(frozen=True)
class Senders:
    """Who may stand in the header of a file that one publisher sends to one society."""

    names: dict[str, str]  # By IPI name number.
    approved: bool = True
    code: str = ""  # The publisher's own, which a header of CWR 3.0 may give in place of a number.
    replies_from: str = ""  # A society whose own files may be checked too.
    # Looks an IPI name number up, if the society has loaded its list of interested parties.
    is_listed_writer: Callable[[str], bool] | None = None


class CarriedIn(NamedTuple):
    """The type of the CWR 3.0 file that holds a transaction; blank if HDR does not show it."""

    file_type: str


class KnownRecording(NamedTuple):
    isrc: str
    title: str


@dataclass
class RegistryFacts:
    """What one submitter has registered with one society, by the submitter's own numbers."""

    titles: dict[str, list[str]] = field(default_factory=dict)  # By work number.
    parties: dict[str, Identity] = field(default_factory=dict)  # Controlled ones, by party number.
    # By recording id, then by the number of each work that cites it.
    recordings: dict[str, dict[str, KnownRecording]] = field(default_factory=dict)

    def learn(self, accepted: Work | Agreement) -> None:
        """Take in a transaction, so that those after it are judged as if it were stored."""
        if isinstance(accepted, Agreement):
            self.parties |= {party.party_number: party.identity for party in accepted.parties}
            return
        number = accepted.submitter_work_number
        if number in self.titles:
            for citing in self.recordings.values():
                citing.pop(number, None)
        self.titles[number] = accepted.titles
        for party in accepted.parties:
            if party.controlled:
                self.parties[party.party_number] = party.identity
        for recording in accepted.recordings:
            if recording.submitter_recording_id:
                known = KnownRecording(recording.isrc, recording.recording_title)
                self.recordings.setdefault(recording.submitter_recording_id, {})[number] = known


class Wanted(NamedTuple):
    """The numbers that some transactions cite: the part of RegistryFacts worth loading."""

    works: set[str]
    parties: set[str]
    recordings: set[str]

    @classmethod
    def by(cls, transactions: Iterable[Transaction]) -> "Wanted":
        works: set[str] = set()
        parties: set[str] = set()
        recordings: set[str] = set()
        for transaction in transactions:
            for record in transaction.records:
                if isinstance(record, _PARTIES):
                    parties.add(record.party_number)
                elif isinstance(record, _WORKS):
                    works.add(record.submitter_work_number)
                elif isinstance(record, cwr.Recording):
                    recordings.add(record.submitter_recording_id)
        return cls(works - {""}, parties - {""}, recordings - {""})


class SentTransaction(NamedTuple):
    record_type: str
    number: str
    title: str
    records: int


@dataclass
class SentFacts:
    """What a submitter sent, for judging the ACK that answers it."""

    # By HDR's creation date and time, then by group id and transaction number.
    files: dict[tuple[str, str], dict[tuple[int, int], list[SentTransaction]]]
    titles: dict[str, set[str]]  # Every title sent under each work or agreement number.
    society_numbers: set[str]
