"""A work, arranged for reading."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.display.facts import Facts, affiliation, facts_of, in_words, label_of
from works.domain.collection import by_region, collection_of
from works.domain.shares import RIGHTS, Shares
from works.domain.territories import describe
from works.domain.work import Publisher, Work, Writer

# Each list of a work: its heading, what one of them is called, and the fields that name one.
PARTS = {
    "other_titles": (gettext_lazy("Other titles"), gettext_lazy("Other title"), ("title",)),
    "recordings": (gettext_lazy("Recordings"), gettext_lazy("Recording"), ("recording_title",)),
    "performers": (
        gettext_lazy("Performers"),
        gettext_lazy("Performer"),
        ("first_name", "last_name"),
    ),
    "origins": (gettext_lazy("Origins"), gettext_lazy("Origin"), ("production_title",)),
    "productions": (
        gettext_lazy("Productions that use it"),
        gettext_lazy("Production"),
        ("production_title",),
    ),
    "related_works": (gettext_lazy("Related works"), gettext_lazy("Related work"), ("title",)),
    "instrumentations": (
        gettext_lazy("Instrumentation"),
        gettext_lazy("Instrumentation"),
        ("description",),
    ),
    "remarks": (gettext_lazy("Remarks"), gettext_lazy("Remark"), ("note",)),
    "cross_references": (
        gettext_lazy("Other identifiers"),
        gettext_lazy("Identifier"),
        ("identifier",),
    ),
}
NOT_FACTS = ("publishers", "writers", "chains_are_derived", "states_ownership", *PARTS)
_IN_THE_ROW = """
    name first_name last_name designation publisher_type publisher_sequence controlled territories
    publishers unknown_indicator pr_share mr_share sr_share pr_society mr_society sr_society
""".split()


class PartyRow(NamedTuple):
    name: str
    role: str
    controlled: bool
    facts: Facts
    holdings: list[tuple[int, str]]  # For each right, the share owned and the society.


class Region(NamedTuple):
    name: str
    collectors: list[tuple[PartyRow, Shares]]
    totals: list[int]


class Item(NamedTuple):
    name: str
    facts: Facts


def name_of(party: Publisher | Writer) -> str:
    return str(party.identity) or (
        _("Unknown writer") if isinstance(party, Writer) else _("Unknown publisher")
    )


def role_of(party: Publisher | Writer) -> str:
    if isinstance(party, Writer):
        return in_words("designation", party.designation) or _("Writer")
    return in_words("publisher_type", party.publisher_type) or _("Publisher")


def links_of(writer: Writer) -> Facts:
    facts = []
    for link in writer.publishers:
        facts.append(
            (
                _("Published by"),
                link.publisher_name
                or _("chain %(sequence)s") % {"sequence": link.publisher_sequence},
            )
        )
        for name in ("submitter_agreement_number", "society_agreement_number"):
            if number := getattr(link, name):
                facts.append((label_of(name), number))
    return facts


def _row(party: Publisher | Writer) -> PartyRow:
    facts = facts_of(party, _IN_THE_ROW) + (links_of(party) if isinstance(party, Writer) else [])
    societies = map(affiliation, (party.pr_society, party.mr_society, party.sr_society))
    holdings = list(zip(party.shares, societies, strict=True))
    return PartyRow(name_of(party), role_of(party), party.controlled, facts, holdings)


def _regions(work: Work) -> Iterator[Region]:
    # A controlled publisher may also state what it collects outside the submitter's control.
    collectors = [
        (_row(party)._replace(controlled=controlled), collection_of(stated))
        for party in work.parties
        for controlled in (True, False)
        if (stated := [each for each in party.territories if each.controlled == controlled])
    ]
    for countries, shares in by_region([collection for row, collection in collectors]):
        here = [(row, own) for (row, _), own in zip(collectors, shares, strict=True) if any(own)]
        totals = [sum(own[right] for own in shares) for right in RIGHTS]
        yield Region(describe(countries), here, totals)


def items_of(work: Work, part: str) -> list[Item]:
    naming = PARTS[part][2]
    return [
        Item(" ".join(getattr(each, name) for name in naming).strip(), facts_of(each, naming))
        for each in getattr(work, part)
    ]


def details_of(work: Work) -> dict[str, Any]:
    chains: dict[int, list[PartyRow]] = {}
    for publisher in work.publishers:
        chains.setdefault(publisher.publisher_sequence, []).append(_row(publisher))
    return {
        "facts": facts_of(work, ("title", *NOT_FACTS)),
        "states_ownership": work.states_ownership,
        "writers": [_row(writer) for writer in work.writers],
        "chains": list(chains.items()),
        "totals": [sum(party.shares[right] for party in work.parties) for right in RIGHTS],
        "regions": list(_regions(work)),
        "parts": [(PARTS[part][0], items) for part in PARTS if (items := items_of(work, part))],
    }
