"""Statements side by side: a row for each party, whatever each statement calls it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.display.facts import in_words
from cwrportal.web.display.works import name_of, role_of
from works.domain.collection import by_region, collection_of
from works.domain.sameness import identify
from works.domain.shares import Shares
from works.domain.territories import describe
from works.domain.work import Publisher, Work, Writer
from works.local.writing import percent

Stated = dict[str, str]  # Text by label. A blank label is not shown.
_FACTS = {"title": gettext_lazy("Title"), "iswc": "ISWC", "version_type": gettext_lazy("Version")}


class Said(NamedTuple):
    label: str
    text: str
    differs: bool


class Row(NamedTuple):
    name: str
    cells: list[list[Said]]  # One for each statement; empty where it says nothing.
    follows: bool = False  # A publisher below the first of its chain.

    @property
    def differs(self) -> bool:
        return not all(self.cells) or any(said.differs for cell in self.cells for said in cell)


def _row(name: str, stated: Sequence[Stated], follows: bool = False) -> Row:
    present = [each for each in stated if each]
    cells = [
        [
            Said(label, text, any(other.get(label) != text for other in present))
            for label, text in each.items()
        ]
        for each in stated
    ]
    return Row(name, cells, follows)


def _shares(shares: Shares) -> str:
    return " · ".join(map(percent, shares))


def _stated(parties: Sequence[Publisher | Writer], name: str, work: Work) -> Stated:
    """A party that a statement lists more than once is shown once, with each listing's terms."""
    found: dict[str, list[str]] = {}
    for party in parties:
        regions = by_region([collection_of(party.territories)])
        links = party.publishers if isinstance(party, Writer) else []
        once = {
            _("Named"): name_of(party) if name_of(party) != name else "",
            _("Role"): role_of(party),
            _("Controlled"): _("Yes") if party.controlled else _("No"),
            "IPI": party.ipi_name_number,
            _("Published by"): ", ".join(link.publisher_name for link in links),
        }
        each_time = {
            _("Owns"): _shares(party.shares)
            if work.states_ownership
            else _("Not stated in CWR 3.0"),
            _("Collects"): "\n".join(
                _("%(shares)s in %(territories)s")
                % {"shares": _shares(shares), "territories": describe(where, 3)}
                for where, (shares,) in regions
            ),
        }
        for label, text in (once | each_time).items():
            if text and (label in each_time or text not in found.get(label, ())):
                found.setdefault(label, []).append(text)
    return {label: "\n".join(texts) for label, texts in found.items()}


def _party_row(
    listings: Sequence[Sequence[Publisher | Writer]], works: Sequence[Work], follows: bool = False
) -> Row:
    name = name_of(next(party for each in listings for party in each))
    return _row(
        name,
        [_stated(each, name, work) for each, work in zip(listings, works, strict=True)],
        follows,
    )


def _facts(works: Sequence[Work]) -> Iterator[Row]:
    texts = {str(label): [in_words(f, getattr(w, f)) for w in works] for f, label in _FACTS.items()}
    texts[_("Other titles")] = ["\n".join(sorted(work.titles[1:])) for work in works]
    for label, each in texts.items():
        if any(each):
            yield _row(label, [{"": text} if text else {} for text in each])


def _writers(works: Sequence[Work]) -> Iterator[Row]:
    numbers = identify(writer.identity for work in works for writer in work.writers)
    rows: dict[int, list[list[Writer]]] = {}
    for place, work in enumerate(works):
        for writer in work.writers:
            rows.setdefault(numbers[writer.identity], [[] for _ in works])[place].append(writer)
    return (_party_row(listings, works) for listings in rows.values())


def _chains(works: Sequence[Work]) -> Iterator[Row]:
    numbers = identify(each.identity for work in works for each in work.publishers)
    chains: dict[int, dict[int, list[list[Publisher]]]] = {}  # By original publisher, then by any.
    for place, work in enumerate(works):
        originals: dict[int, int] = {}
        for publisher in work.publishers:
            number = numbers[publisher.identity]
            rows = chains.setdefault(originals.setdefault(publisher.publisher_sequence, number), {})
            rows.setdefault(number, [[] for _ in works])[place].append(publisher)
    for original, rows in chains.items():
        for number, listings in rows.items():
            yield _party_row(listings, works, follows=number != original)


def side_by_side(works: Sequence[Work]) -> list[tuple[str, list[Row]]]:
    groups = {_("The work"): _facts, _("Writers"): _writers, _("Chains of title"): _chains}
    return [(heading, rows) for heading, of in groups.items() if (rows := list(of(works)))]
