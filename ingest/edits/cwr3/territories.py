"""Edits on each party's own territory records (SPT, OPT, SWT, OWT)."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ingest.edits import rules
from ingest.edits.cwr2.collection import OUT_OF_STEP, RENUMBER, Territory
from ingest.edits.cwr2.parties import name_of
from ingest.edits.cwr3.common import RECIPIENT, WITH_CHAINS, WORKS
from ingest.edits.registry import CWR3, Breach, Place
from ingest.edits.rules import listed, share_up_to
from ingest.edits.wording import quoted
from ingest.formats.cwr.records import Publisher, Writer, v30
from ingest.formats.cwr.transaction import PublisherEntry, Transaction, WriterEntry
from ingest.formats.cwr.views import recipient_of
from works.domain.shares import HALF, RIGHTS, SHARE_FIELDS, TOLERANCE, WHOLE
from works.domain.territories import Countries, countries_of, describe, territory_name

CWR3.field_edits(
    "SPT OPT",
    ("SPTF008", "sequence_number", rules.ABOVE_ZERO),
    ("SPTF003", "pr_share", share_up_to(HALF)),
    ("SPTF004", "mr_share", share_up_to(WHOLE)),
    ("SPTF005", "sr_share", share_up_to(WHOLE)),
    ("SPTF007", "inclusion_indicator", rules.INCLUSION),
    ("SPTF006", "tis_code", rules.TERRITORY),
    ("SPTF012", "pr_society", rules.SOCIETY),
    ("SPTF013", "mr_society", rules.SOCIETY),
    ("SPTF014", "sr_society", rules.SOCIETY),
    ("SPTF015", "special_agreements_indicator", listed("special_agreement_indicator")),
    ("SPTF017", "first_recording_refusal", rules.YES_OR_NO),
    ("SPTF017", "agreement_type", listed("agreement_type")),
)
CWR3.field_edits(
    "SWT OWT",
    ("SWTF008", "sequence_number", rules.ABOVE_ZERO),
    ("SWTF003", "pr_share", share_up_to(WHOLE + TOLERANCE)),
    ("SWTF004", "mr_share", share_up_to(WHOLE + TOLERANCE)),
    ("SWTF005", "sr_share", share_up_to(WHOLE + TOLERANCE)),
    ("SWTF007", "inclusion_indicator", rules.INCLUSION),
    ("SWTF006", "tis_code", rules.TERRITORY),
    ("SWTF013", "pr_society", rules.SOCIETY),
    ("SWTF014", "mr_society", rules.SOCIETY),
    ("SWTF015", "sr_society", rules.SOCIETY),
)
CWR3.placement_edit("SPTF001", "SPT", after="SPU NPN SPT OPT", under="SPU")
CWR3.placement_edit("SPTF010", "OPT", after="SPU OPU NPN SPT OPT", under="SPU OPU")
CWR3.placement_edit("SWTF001", "SWT", after="SWR NWN SWT", under="SWR")
CWR3.placement_edit("SWTF010", "OWT", after="OWR NWN OWT", under="OWR")
CWR3.same_as("SPUF027", "SPTF016", "OPT")
CWR3.same_as("SWTF012", "SWTF011", "OWT")
CWR3.same_as("SWTF002", "SWTF002", "SWT")
CWR3.same_as("SWTR001", "SWTR001", "SWT OWT")
CWR3.same_as("SWTR003", "SWTR003", "SWT OWT")


@CWR3.record_edit(
    "",
    "SPT OPT SWT OWT",
    message=f"Recipient code is {{value}}; it must be {RECIPIENT.allowed}.",
    fix="Correct it; as it is, no society goes by this record.",
)
def recipient_is_known(record: v30.PublisherTerritory, _: Place) -> Breach | None:
    # It is not blanked, which would state the record for everyone.
    if RECIPIENT.passes(record.recipient_code):
        return None
    return Breach(record, "recipient_code", defaults={})


_OTHER_PARTY = "Party number is {value}; that of the party above is {wanted}."


@CWR3.record_edit("SPTF002", "SPT OPT", message=_OTHER_PARTY, fix="Use that number.")
@CWR3.record_edit("SWTF012", "OWT", message=_OTHER_PARTY, fix="Use that number.")
def territory_is_about_its_party(record: Territory, place: Place) -> Breach | None:
    owner = place.owner
    if not isinstance(owner, Publisher | Writer) or record.party_number == owner.party_number:
        return None
    if not record.party_number and owner.record_type in ("OPU", "OWR"):
        return None
    return Breach(record, "party_number", wanted=quoted(owner.party_number))


@CWR3.record_edit("SPTF009", "SPT OPT", message=OUT_OF_STEP, fix=RENUMBER)
@CWR3.record_edit("SWTF009", "SWT OWT", message=OUT_OF_STEP, fix=RENUMBER)
def territories_count_up(record: Territory, place: Place) -> Breach | None:
    """In one count, whatever their types and recipient codes."""
    number, last = record.sequence_number, place.dependants[-1] if place.dependants else None
    if number <= 0:  # The edit that asks for a number has said so.
        return None
    if last is None or isinstance(last, Territory):
        follows = number == (last.sequence_number if last else 0) + 1
        if follows and (number > 1 or not last):
            return None
    # Three digits cannot count further back than this.
    before = [e for e in islice(reversed(place.dependants), 1000) if isinstance(e, Territory)]
    if number == len(before) + 1:
        return None
    return Breach(record, "sequence_number", wanted=len(before) + 1)


@CWR3.transaction_edit(
    "SPTR001",
    WITH_CHAINS,
    message="{territory} is included with no share; some record of its chain must have one.",
    fix="Enter what the publisher collects there.",
)
def included_publisher_territory_has_a_share(work: Transaction) -> Iterator[Breach]:
    # The description allows an all-zero record that marks a publisher's place in the chain.
    for chain in work.chains:
        included = [t for entry in chain for t in entry.territories if t.inclusion_indicator == "I"]
        if not any([t.pr_share or t.mr_share or t.sr_share for t in included]):
            for each in included:
                yield Breach(each, "pr_share", territory=territory_name(each.tis_code))


def _stated_twice(entries: Sequence[PublisherEntry | WriterEntry]) -> Iterator[Breach]:
    """Taken literally the edits would bar co-publishers and co-writers, so each party is apart."""
    for entry in entries:
        if len(entry.territories) < 2:
            continue
        held: dict[str, list[Countries]] = {}  # By recipient code and right.
        for each in entry.territories:
            own, countries = (
                held.setdefault(recipient_of(each), [0] * 3),
                countries_of(each.tis_code),
            )
            rights = [right for right in RIGHTS if each.shares[right] > 0]
            if each.inclusion_indicator == "E":
                own[:] = [where & ~countries for where in own]
                continue
            for right in [right for right in rights if own[right] & countries][:1]:
                name, where = name_of(entry.record), describe(own[right] & countries, 5)
                yield Breach(each, SHARE_FIELDS[right], name=name, right=right, where=where)
            for right in rights:
                own[right] |= countries


_TWICE = "{name} is given a share of the {right.label} right twice in {where}."
_EXCLUDE = "Exclude those countries from the wider territory before including them again."


@CWR3.transaction_edit("SPTR002", WITH_CHAINS, message=_TWICE, fix=_EXCLUDE)
def publisher_states_a_country_once(work: Transaction) -> Iterator[Breach]:
    return _stated_twice(work.publishers)


@CWR3.transaction_edit("SWTR002", WORKS, message=_TWICE, fix=_EXCLUDE)
def writer_states_a_country_once(work: Transaction) -> Iterator[Breach]:
    return _stated_twice(work.writers)
