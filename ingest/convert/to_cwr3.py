"""What has to change in a work before CWR 3.0 can state it."""

from ingest.convert.collecting import complete_collection
from ingest.convert.notes import Notes
from ingest.convert.parties import in_words, name_of
from ingest.formats.cwr.hoisting import territorial_fields
from works.domain.shares import SOCIETY_FIELDS
from works.domain.work import Publisher, Work, Writer

_ROLES = {"MUS": "C", "TXT": "A"}  # By text-music relationship.


def prepare_for_cwr_3(work: Work, transaction_type: str, notes: Notes) -> None:
    is_whole_statement = transaction_type in ("WRK", "EXC")
    if is_whole_statement and work.states_ownership:
        complete_collection(work, notes)
    for party in work.parties:
        if any(party.shares):
            notes.lost("Ownership shares", f"{name_of(party)}: {in_words(party.shares)}")
        party.pr_share = party.mr_share = party.sr_share = 0
        if is_whole_statement:
            _fit_party(party, work, notes)
    if transaction_type == "LIC":
        _keep_licensors(work, notes)
    elif transaction_type == "ISA" and not work.iswc_preferred_indicator:
        work.iswc_preferred_indicator = "P"
        notes.derived("That the ISWC is the preferred one", work.iswc)
    if work.excerpt_type and len(work.related_works) > 1:  # OWKR001
        first, *others = sorted(work.related_works, key=lambda each: each.relation != "whole")
        work.related_works = [first]
        for related in others:
            notes.lost("An excerpt's original works after the first", related.title)
    for related in work.related_works if work.states_ownership else ():
        notes.lost("Whether an OWK is the whole, the original or a component", related.title)
    work.states_ownership = False
    for reference in work.cross_references:
        if reference.identifier_type == "V":  # XRFF002
            notes.lost("Cross references to a video", reference.identifier)
    work.cross_references = [each for each in work.cross_references if each.identifier_type != "V"]


def _fit_party(party: Publisher | Writer, work: Work, notes: Notes) -> None:
    if isinstance(party, Writer) and not party.designation and not party.controlled:  # SWRF003
        party.designation = _ROLES.get(work.text_music_relationship, "CA")
        notes.derived(
            "The role of an uncontrolled writer", f"{name_of(party)}: {party.designation}"
        )
    for territory in party.territories:
        if territory.inclusion_indicator == "E":  # SWTR003. They count for nothing in any version.
            territory.pr_share = territory.mr_share = territory.sr_share = 0
    if party.territories:
        return
    is_cited = (
        isinstance(party, Publisher)
        and party.publisher_type in ("E", "PA", "AQ")
        and any(
            link.publisher_sequence == party.publisher_sequence
            for writer in work.writers
            for link in writer.publishers
        )
    )
    for name in territorial_fields(party):
        if (stated := getattr(party, name)) and not (is_cited and "agreement_" in name):
            what = "societies" if name in SOCIETY_FIELDS else "agreement"
            notes.lost(
                f"The {what} of a party that collects nothing", f"{name_of(party)}: {stated}"
            )
            setattr(party, name, "")


def _keep_licensors(work: Work, notes: Notes) -> None:
    for publisher in work.publishers:
        if not publisher.controlled:
            notes.lost("Uncontrolled publishers", name_of(publisher))
    work.publishers = [each for each in work.publishers if each.controlled]
