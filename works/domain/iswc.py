"""Requests for ISWCs, and which works an agency may number."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from works.domain.identifiers import is_ipi_name_number
from works.domain.iswc_errors import Error, Fault
from works.domain.matching import Profile, writers_of
from works.domain.plain import to_plain
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY
from works.domain.work import Publisher, Work, Writer

CREATOR_ROLES = frozenset("A AD AR C CA SA SR TR".split())
ORIGINAL_ROLES = frozenset({"E", "AM"})
LONGEST_WORK_CODE = 20
# How a work says that it is derived, and what it calls its sources.
DERIVATIONS: dict[str, tuple[str, str, str]] = {
    "ModifiedVersion": ("version_type", "MOD", "original"),
    "Excerpt": ("excerpt_type", "UEX", "whole"),
    "Composite": ("composite_type", "UCO", "component"),
}
_OF_A_WORK = (
    *("other_titles", "version_type", "excerpt_type", "composite_type", "related_works"),
    *("performers", "origins", "instrumentations"),
)
_OF_A_WRITER = ("last_name", "first_name", "designation", "ipi_name_number", "ipi_base_number")
_OF_A_PUBLISHER = ("name", "publisher_type", "ipi_name_number")


@dataclass(slots=True, kw_only=True)
class Request:
    """To allocate an ISWC, or only to find the one that the work has."""

    work: Work
    allocates: bool = True
    disambiguation_reason: str = ""
    disambiguate_from: list[str] = field(default_factory=list)

    @property
    def sources(self) -> list[str]:
        """The ISWCs that it is derived from."""
        return [each.iswc for each in self.work.related_works if each.iswc]


def _some(value: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: to_plain(held) for name in names if (held := getattr(value, name))}


def as_described(work: Work) -> dict[str, Any]:
    """In plain form, what tells it from other works. Who owns what is no part of that."""
    return _some(work, _OF_A_WORK) | {
        "title": work.title,
        "submitter_work_number": work.submitter_work_number,
        "writers": [_some(each, _OF_A_WRITER) for each in work.writers],
        "publishers": [_some(each, _OF_A_PUBLISHER) for each in work.publishers],
        "recordings": [{"isrc": each.isrc} for each in work.recordings if each.isrc],
    }


def unidentified_creators(work: Work) -> list[Fault]:
    if not work.writers:
        return [Fault(Error.NO_CREATOR, "No party is a creator.", "Add the work's writers.")]
    return [
        Fault(
            Error.UNIDENTIFIED,
            f"{str(writer.identity) or 'An unknown writer'} has no IPI name number.",
            "Ask the writer's society for the number, and add it.",
        )
        for writer in work.writers
        if not writer.ipi_name_number
    ]


def is_affiliated(party: Writer | Publisher, agency: str) -> bool:
    return bool(agency) and agency in (party.pr_society, party.mr_society, party.sr_society)


def not_eligible(
    work: Work, profile: Profile, agency: str, belongs: Callable[[Writer | Publisher], bool]
) -> Fault | None:
    """Why this agency may not number the work. The profile names the creators who count."""
    if not (counted := {writer.ipi_name_number for writer in profile.writers.named}):
        return Fault(
            Error.NO_OWN_CREATOR,
            "Every creator is in the public domain, or stands for someone unknown.",
            "If this is an arrangement, add its arranger and send it as a modified version.",
        )
    if any(each.ipi_name_number in counted and belongs(each) for each in work.writers) or any(
        each.publisher_type in ORIGINAL_ROLES and belongs(each) for each in work.publishers
    ):
        return None
    return Fault(
        Error.NOT_ELIGIBLE,
        f"No creator, original publisher or administrator is known to belong to {agency}.",
        "Ask the society of one of them to allocate the ISWC.",
    )


def societies_of(work: Work) -> list[str]:
    """The codes of those that its creators, original publishers and administrators belong to."""
    originals = [each for each in work.publishers if each.publisher_type in ORIGINAL_ROLES]
    codes = {
        c for p in [*work.writers, *originals] for c in (p.pr_society, p.mr_society, p.sr_society)
    }
    return sorted(codes - {"", ALL_SOCIETIES, NO_SOCIETY})


class Obstacle(StrEnum):
    """Why a work is not eligible, as far as its publisher can tell."""

    UNIDENTIFIED = "unidentified"
    NO_SOURCE = "no_source"
    PUBLIC_DOMAIN = "public_domain"
    NO_SOCIETY = "no_society"  # A hosted agency may know better.


def first_obstacle(work: Work) -> str:
    """Blank if there is none. The catalogue stores it, so that its lists can filter by it."""
    numbers = [each.ipi_name_number for each in work.writers]
    numbers += [each.ipi_name_number for each in work.publishers if each.ipi_name_number]
    if not work.writers or not all(map(is_ipi_name_number, numbers)):
        return Obstacle.UNIDENTIFIED.value
    ways = [to for name, _, to in DERIVATIONS.values() if getattr(work, name) not in ("", "ORI")]
    if ways and not any(e.title or e.iswc for e in work.related_works if e.relation == ways[0]):
        return Obstacle.NO_SOURCE.value
    if not writers_of(work).named:
        return Obstacle.PUBLIC_DOMAIN.value
    return "" if societies_of(work) else Obstacle.NO_SOCIETY.value
