"""Edits that compare a transaction with what its submitter has already registered."""

from collections.abc import Iterator, Sequence

from ingest.edits.facts import KnownRecording, RegistryFacts
from ingest.edits.registry import Breach, transaction_edit
from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.transaction import Transaction
from works.domain.names import Identity, normalised

ALREADY_REGISTERED = "NWRT013"  # Answered DU rather than RJ.
Party = cwr.Publisher | cwr.Writer | cwr.AgreementParty


@transaction_edit(
    ALREADY_REGISTERED,
    "NWR",
    given=RegistryFacts,
    message='Work number {value} is already registered, as "{title}".',
    fix="Send a REV to change that work, or give a new work a new number.",
)
def new_work_is_new(work: Transaction, facts: RegistryFacts) -> Iterator[Breach]:
    if titles := facts.titles.get(work.work.submitter_work_number):
        yield Breach(work.header, "submitter_work_number", title=titles[0])


@transaction_edit(
    "NWRT002",
    "REV",
    given=RegistryFacts,
    message="Work number {value} is not registered, so this revision is taken as a new work.",
    fix="If you meant to revise a work, check its number.",
)
def revised_work_is_known(work: Transaction, facts: RegistryFacts) -> Iterator[Breach]:
    if work.work.submitter_work_number not in facts.titles:
        yield Breach(work.header, "submitter_work_number", defaults={"record_type": "NWR"})


def _numbers_of_others(parties: Sequence[Party], facts: RegistryFacts) -> Iterator[Breach]:
    """The specification asks for one number to one party among those ever controlled."""
    here: dict[str, Identity] = {}
    for party in parties:
        if not (number := party.party_number):
            continue
        identity = party.identity
        other = here.get(number) or facts.parties.get(number)
        if other and not other.could_be(identity):
            yield Breach(party, "party_number", name=identity, other=other)
        elif party.record_type not in ("OPU", "OWR"):
            here[number] = identity


_REUSED = "Party number {value} is given to {name}, but you have used it for {other}."
_RENUMBER = "Give each party a number of its own. If the name changed, send the same IPI number."


@transaction_edit("SPUF003", given=RegistryFacts, message=_REUSED, fix=_RENUMBER)
def publisher_number_is_its_own(work: Transaction, facts: RegistryFacts) -> Iterator[Breach]:
    return _numbers_of_others(work.all(cwr.Publisher), facts)


@transaction_edit("SWRF002", given=RegistryFacts, message=_REUSED, fix=_RENUMBER)
def writer_number_is_its_own(work: Transaction, facts: RegistryFacts) -> Iterator[Breach]:
    breaches = _numbers_of_others([*work.all(cwr.Publisher), *work.all(cwr.Writer)], facts)
    return (breach for breach in breaches if isinstance(breach.at, cwr.Writer))


@transaction_edit("IPAF003", "AGR", given=RegistryFacts, message=_REUSED, fix=_RENUMBER)
def agreement_party_number_is_its_own(
    agreement: Transaction, facts: RegistryFacts
) -> Iterator[Breach]:
    return _numbers_of_others(agreement.all(cwr.AgreementParty), facts)


def _number_stands_for_one_work(
    edit_id: str, record_type: str, kind: type[cwr.SourceWork | cwr.Component]
) -> None:
    @transaction_edit(
        edit_id,
        given=RegistryFacts,
        having=kind,
        message='Work number {value} is cited for "{title}", but it stands for "{other}".',
        fix="Cite the number of the work that you mean, or leave it blank.",
    )
    def cites_that_work(work: Transaction, facts: RegistryFacts) -> Iterator[Breach]:
        cited: dict[str, list[str]] = {}
        for record in work.records:
            if not isinstance(record, kind) or not (number := record.submitter_work_number):
                continue
            is_itself = number == work.work.submitter_work_number
            known = facts.titles.get(number) or cited.setdefault(number, [record.title])
            if record.record_type in (record_type, "OWK") and (
                is_itself or normalised(record.title) not in map(normalised, known)
            ):
                other = work.work.title if is_itself else known[0]
                yield Breach(record, "submitter_work_number", title=record.title, other=other)


_number_stands_for_one_work("EWTF008", "EWT", cwr.SourceWork)
_number_stands_for_one_work("VERF008", "VER", cwr.SourceWork)
_number_stands_for_one_work("COMF010", "COM", cwr.Component)


def _differ(one: KnownRecording, other: KnownRecording) -> bool:
    if one.isrc and other.isrc:
        return one.isrc != other.isrc
    return bool(one.title and other.title) and normalised(one.title) != normalised(other.title)


@transaction_edit(
    "RECF019",
    given=RegistryFacts,
    having=cwr.Recording,
    message="Submitter recording id {value} already stands for another recording, {other}.",
    fix="Give each recording an id of its own.",
)
def recording_id_stands_for_one_recording(
    work: Transaction, facts: RegistryFacts
) -> Iterator[Breach]:
    here: dict[str, KnownRecording] = {}
    for record in work.all(cwr.Recording):
        if not (recording_id := record.submitter_recording_id):
            continue
        this = KnownRecording(record.isrc, record.recording_title)
        citing = facts.recordings.get(recording_id, {})
        # A revision may correct what its own work said before.
        others = [
            known for number, known in citing.items() if number != work.work.submitter_work_number
        ]
        others.append(here.setdefault(recording_id, this))
        if other := next((each for each in others if _differ(this, each)), None):
            yield Breach(record, "submitter_recording_id", other=other.isrc or other.title)
