"""What has to change in a work before CWR 2.1 or 2.2 can state it."""

from dataclasses import replace
from operator import attrgetter

from ingest.convert.covering import drop_tokens, join_doubles
from ingest.convert.notes import Notes
from ingest.convert.owning import derive_ownership
from ingest.convert.parties import name_of
from ingest.convert.spelling import respell
from ingest.formats.cwr.from_domain_v30 import cites
from ingest.formats.cwr.hoisting import AGREEMENT_FIELDS, PUBLISHER_FIELDS, territorial_fields
from ingest.formats.cwr.versions import V21, Version
from works.domain.owning import chains_of
from works.domain.recipients import as_stated_for, recipients_named
from works.domain.work import Performer, Publisher, PublisherLink, Work, Writer

_varying = attrgetter(*PUBLISHER_FIELDS)


def prepare_for_cwr_2(work: Work, version: Version, recipient: str, notes: Notes) -> None:
    _keep_one_view(work, recipient, notes)
    for party in work.parties:
        _state_once(party, notes)
    if not work.states_ownership:
        drop_tokens(work, notes)
        join_doubles(work, notes)
        derive_ownership(work, notes)
        for writer in work.writers:
            if writer.controlled:  # No OWT may follow an SWR.
                writer.territories = [each for each in writer.territories if each.controlled]
        _drop_empty_territories(work)
    if work.iswc_answer and not work.version_type:  # An ISW is a whole work, and an ISA is not.
        work.distribution_category, work.recorded_indicator, work.version_type = "UNC", "U", "ORI"
        notes.derived("The kind of work, as an unclassified original")
    _fit_links(work, notes)
    _fit_related(work, notes)
    _fit_uses(work, notes)
    if version is V21:
        _drop_what_22_added(work, notes)
    respell(work, notes)


def _keep_one_view(work: Work, recipient: str, notes: Notes) -> None:
    if not (named := recipients_named(work)):
        return
    has_common = any(not each.recipient_code for p in work.parties for each in p.territories)
    kept = recipient or ("" if has_common and len(named) + _has_views(work) > 1 else named[0])
    viewed = as_stated_for(work, kept)
    for code in named:
        if code != kept:
            notes.lost(
                "Shares and agreement numbers stated for one society only", f"Society {code}"
            )
    if kept in named and has_common and _has_views(work):
        notes.lost("Shares stated for other societies than the recipient", f"Kept those for {kept}")
    work.publishers, work.writers = viewed.publishers, viewed.writers


def _has_views(work: Work) -> bool:
    return any(each.recipient_code for party in work.parties for each in party.territories)


def _state_once(party: Publisher | Writer, notes: Notes) -> None:
    """Societies and agreements cannot vary by territory, so the first stands for all."""
    if party.unknown_indicator == "Y" and party.identity.last_name and not party.controlled:
        notes.lost("The filler name of an unknown party", party.identity.last_name)
        setattr(party, "name" if isinstance(party, Publisher) else "last_name", "")
    elif party.unknown_indicator == "N" and party.controlled:
        party.unknown_indicator = ""
    if not any(map(any, map(_varying, party.territories))):
        return
    for name in territorial_fields(party):
        for territory in party.territories:
            if not (stated := getattr(territory, name)):
                continue
            setattr(territory, name, "")
            if not getattr(party, name):
                setattr(party, name, stated)
            elif stated != getattr(party, name):
                detail = f"{name_of(party)}: {stated}"
                notes.lost("Societies and agreements that vary by territory", detail)


def _drop_empty_territories(work: Work) -> None:
    """In 2.2 a chain whose SPTs collect nothing may not include a territory (SPTR001)."""
    for chain in chains_of(work):
        ours = [each for party in chain for each in party.territories if each.controlled]
        if not any(each.pr_share or each.mr_share or each.sr_share for each in ours):
            for party in chain:
                party.territories = [each for each in party.territories if not each.controlled]


def _fit_links(work: Work, notes: Notes) -> None:
    for writer in work.writers:
        kept = []
        for link in writer.publishers:
            cited = next((each for each in work.publishers if cites(link, each)), None)
            if cited and writer.controlled:  # After an SWR, a PWR names its publisher in full.
                if not (cited.party_number and cited.name):
                    notes.lost(
                        "A controlled writer's link to an unknown publisher", name_of(writer)
                    )
                    continue
                link.publisher_party_number = cited.party_number
                link.publisher_name = link.publisher_name or cited.name
            if cited and link.agreement_type and cited.agreement_type in ("", link.agreement_type):
                for name in AGREEMENT_FIELDS:  # 2.2 has an agreement's type on SPU only.
                    if name == "agreement_type" or _is_shared(work, cited, link, name):
                        setattr(cited, name, getattr(cited, name) or getattr(link, name))
                link.agreement_type = ""
            kept.append(link)
        writer.publishers = kept


def _is_shared(work: Work, publisher: Publisher, link: PublisherLink, name: str) -> bool:
    """One writer's agreement must not stand for a chain that also holds another's share."""
    links = (each for w in work.writers for each in w.publishers if cites(each, publisher))
    return all(getattr(each, name) == getattr(link, name) for each in links)


def _fit_related(work: Work, notes: Notes) -> None:
    kept, seen = [], set()
    for related in work.related_works:
        if related.relation in seen:  # EWTR001, VERR001
            notes.lost("Original works after the first", related.title)
            continue
        kept.append(related)
        seen |= {related.relation} - {"component"}
        for title in related.further_native_titles:
            notes.lost("An original work's non-Roman titles after the first", title.title)
        related.further_native_titles = []
    work.related_works = kept


def _fit_uses(work: Work, notes: Notes) -> None:
    for recording in work.recordings:
        if recording.native:
            notes.lost("Recordings in their own script (NRC)", recording.recording_title)
    work.recordings = [each for each in work.recordings if not each.native]
    for performer in list(work.performers):
        language, dialect = performer.performance_language, performer.performance_dialect
        if not performer.native and (language or dialect):  # Only NPR has these.
            blank = Performer(native=True)
            work.performers.append(
                replace(blank, performance_language=language, performance_dialect=dialect)
            )
            performer.performance_language = performer.performance_dialect = ""
    for reference in work.cross_references:
        if len(reference.organisation_code) > 3:
            notes.lost("Cross references with a code of four characters", reference.identifier)
    work.cross_references = [r for r in work.cross_references if len(r.organisation_code) <= 3]


def _drop_what_22_added(work: Work, notes: Notes) -> None:
    for party in work.parties:
        if not all(each.controlled for each in party.territories):
            notes.lost("Uncontrolled collection (OPT, OWT)", name_of(party))
            party.territories = [each for each in party.territories if each.controlled]
    for writer in work.writers:
        if writer.publishers and not writer.controlled:
            notes.lost("An uncontrolled writer's link to a publisher", name_of(writer))
            writer.publishers = []
        for link in writer.publishers:
            # With no sequence number, a PWR is read as citing the publisher's first chain.
            chains = [
                each.publisher_sequence
                for each in work.publishers
                if each.party_number == link.publisher_party_number
                and each.publisher_type in ("E", "PA", "AQ")
            ]
            if chains and link.publisher_sequence not in (0, chains[0]):
                notes.lost("Which of a publisher's chains a writer is linked to", name_of(writer))
