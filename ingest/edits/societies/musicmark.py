"""The edits of MusicMark: ASCAP, BMI and SOCAN (CWR 2.2 §7.7, §7.2)."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import Breach, same_fault
from ingest.edits.societies.common import (
    ASCAP,
    BMI,
    SESAC,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    UNITED_STATES,
    affiliation_in,
    affiliations_of,
    covers,
)
from ingest.formats.cwr.transaction import PublisherEntry, Transaction
from works.domain.societies import society_name

same_fault("PWRF006", reported_as="NWRT048")


@society_edit(
    "NWRT048",
    message="{name} belongs to {society}, but the publisher {other} belongs to {rival}; it must be "
    "of the writer's society, or of none in the United States.",
    fix="Link the writer to the publisher's {society} company, or correct the affiliation.",
)
def writer_and_publisher_share_a_society(work: Transaction, _: Context) -> Iterator[Breach]:
    for entry in work.writers:
        writer = affiliation_in(entry, UNITED_STATES)
        if not (writer and entry.controlled and writer.pr_society in (ASCAP, BMI)):
            continue
        for link in entry.links:
            cited = work.cited_by(link)
            for publisher in (each for each in work.publishers if each.record is cited):
                if (society := _society_of(publisher)) in {ASCAP, BMI, SESAC} - {writer.pr_society}:
                    yield Breach(
                        link,
                        name=name_of(entry.record),
                        society=society_name(writer.pr_society),
                        other=name_of(publisher.record),
                        rival=society_name(society),
                    )


def _society_of(original: PublisherEntry) -> str:
    """For performing rights: in the United States, or failing that the first that it names."""
    stated = [affiliation_in(original, UNITED_STATES), *affiliations_of(original)]
    return next((each.pr_society for each in stated if each and each.pr_society), "")


def _keeps_apart(edit_id: str, originals: set[str], appointed: set[str]) -> None:
    @society_edit(
        edit_id,
        message="{name} belongs to {rival} ({value}), so it may not collect in the United States "
        "for {other}, which belongs to {society}.",
        fix="Use its {society} company for the United States, or correct the affiliation.",
    )
    def chain_stays_in_one_society(work: Transaction, _: Context) -> Iterator[Breach]:
        for head, *others in work.chains:
            original, society = head.record, _society_of(head)
            if original.publisher_type != "E" or society not in originals:
                continue
            for entry in others:
                publisher, stated = entry.record, affiliation_in(entry, UNITED_STATES)
                if not (stated and stated.pr_society in appointed and covers(entry, UNITED_STATES)):
                    continue
                if publisher.publisher_type in ("SE", "AM"):
                    yield Breach(
                        stated,
                        "pr_society",
                        name=name_of(publisher),
                        rival=society_name(stated.pr_society),
                        other=name_of(original),
                        society=society_name(society),
                    )


_keeps_apart("SPUR013", {ASCAP}, {BMI, SESAC})
_keeps_apart("SPUR014", {BMI, SESAC}, {ASCAP})
