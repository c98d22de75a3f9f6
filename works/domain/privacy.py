"""What one publisher may see of another's statement.

The fields to show are listed, not those to hide, so a field added later is private until named here.
"""

from copy import deepcopy
from dataclasses import replace
from typing import Any, TypeVar

from works.domain.work import Publisher, PublisherLink, TerritoryShare, Work, Writer

T = TypeVar("T")

_PARTY = """
    ipi_name_number ipi_base_number native_name controlled unknown_indicator
    pr_society pr_share mr_society mr_share sr_society sr_share
"""
_PUBLISHER = f"{_PARTY} name publisher_sequence publisher_type"
_WRITER = f"{_PARTY} last_name first_name designation"
# After the titles and the ISWC comes what kind of work it is, which an EXC's header must say.
_WORK = """
    title other_titles language_code iswc
    distribution_category version_type music_arrangement lyric_adaptation text_music_relationship
    excerpt_type composite_type component_count states_ownership
"""
_TERRITORY = """
    tis_code inclusion_indicator pr_share mr_share sr_share shares_change controlled
    pr_society mr_society sr_society
"""


def _only(value: T, names: str, **changed: Any) -> T:
    return type(value)(
        **{name: deepcopy(getattr(value, name)) for name in names.split()}, **changed
    )


def _territories(party: Publisher | Writer) -> list[TerritoryShare]:
    return [_only(each, _TERRITORY) for each in party.territories]


def as_shown_to_a_rival(work: Work, society_number: str) -> Work:
    """Titles, identifiers, parties, shares and territories, under new numbers."""
    numbers: dict[str, str] = {}

    def renumbered(number: str) -> str:
        return number and numbers.setdefault(number, f"X{len(numbers) + 1:08d}")

    shown = _only(work, _WORK, submitter_work_number=society_number)
    for publisher in work.publishers:
        number = renumbered(publisher.party_number)
        shown.publishers.append(
            _only(publisher, _PUBLISHER, party_number=number, territories=_territories(publisher))
        )
    for writer in work.writers:
        links = [
            PublisherLink(
                publisher_sequence=link.publisher_sequence,
                publisher_party_number=renumbered(link.publisher_party_number),
                publisher_name=link.publisher_name,
            )
            for link in writer.publishers
        ]
        number = renumbered(writer.party_number)
        shown.writers.append(
            _only(
                writer,
                _WRITER,
                party_number=number,
                publishers=links,
                territories=_territories(writer),
            )
        )
    return shown


def as_handed_over(work: Work, number: str) -> Work:
    """For the publisher that takes a claim over: a rival's view, and the work's public history."""
    return replace(
        as_shown_to_a_rival(work, number),
        duration=work.duration,
        recorded_indicator=work.recorded_indicator,
        performers=deepcopy(work.performers),
        recordings=[replace(each, submitter_recording_id="") for each in work.recordings],
    )
