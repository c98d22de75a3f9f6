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
    covers,
)
from ingest.formats.cwr.transaction import Transaction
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
        writer = entry.record
        for link in entry.links if entry.controlled and writer.pr_society in (ASCAP, BMI) else ():
            publisher = work.cited_by(link)
            if publisher and publisher.pr_society in {ASCAP, BMI, SESAC} - {writer.pr_society}:
                yield Breach(
                    link,
                    name=name_of(writer),
                    society=society_name(writer.pr_society),
                    other=name_of(publisher),
                    rival=society_name(publisher.pr_society),
                )


def _keeps_apart(edit_id: str, originals: set[str], appointed: set[str]) -> None:
    @society_edit(
        edit_id,
        message="{name} belongs to {rival} ({value}), so it may not collect in the United States "
        "for {other}, which belongs to {society}.",
        fix="Use its {society} company for the United States, or correct the affiliation.",
    )
    def chain_stays_in_one_society(work: Transaction, _: Context) -> Iterator[Breach]:
        for head, *others in work.chains:
            original = head.record
            if original.publisher_type != "E" or original.pr_society not in originals:
                continue
            for entry in others:
                publisher = entry.record
                is_rival = (
                    publisher.publisher_type in ("SE", "AM") and publisher.pr_society in appointed
                )
                if is_rival and covers(entry, UNITED_STATES):
                    yield Breach(
                        publisher,
                        "pr_society",
                        name=name_of(publisher),
                        rival=society_name(publisher.pr_society),
                        other=name_of(original),
                        society=society_name(original.pr_society),
                    )


_keeps_apart("SPUR013", {ASCAP}, {BMI, SESAC})
_keeps_apart("SPUR014", {BMI, SESAC}, {ASCAP})
