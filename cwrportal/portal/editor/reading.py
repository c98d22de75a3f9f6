"""The work that a tree of rows states."""

from collections import defaultdict
from copy import deepcopy
from typing import Any

from django import forms

from cwrportal.portal.editor.parts import OTHER_PUBLISHERS, Part
from cwrportal.portal.editor.rows import Row, text_of
from works.domain.work import Publisher, PublisherLink, TerritoryShare, Work, Writer

_NO_NEWS = frozenset({"designation", "controlled"})  # Alone, these do not make a row an entry.


class Reading:
    """`errors` are by the name of the input. An input that has one is read as it was before."""

    def __init__(self, root: Row, stored: Work | None, *, derived: bool) -> None:
        self.errors: dict[str, list[str]] = defaultdict(list)
        self._rows: dict[int, tuple[Row, Any]] = {}  # By the id of the value, with what it was.
        self.work: Work = self._value(root, stored)
        self.work.chains_are_derived = derived
        if stored:
            self.work.submitter_work_number = stored.submitter_work_number
        if derived:
            self._keep_other_publishers(stored)
        else:
            self._tie_chains()
        was_recorded = stored and stored.recordings
        if self.work.recordings and not was_recorded and self.work.recorded_indicator == "U":
            self.work.recorded_indicator = "Y"

    def row_of(self, value: object) -> Row:
        return self._rows[id(value)][0]

    def place_of(self, path: str) -> str:
        """The input, row or list that comes nearest to a path in the work. Blank: the whole."""
        value: Any = self.work
        steps = path.split(".")
        while True:
            row, (name, *rest) = self.row_of(value), steps or [""]
            if name in row.texts:
                return row.prefix + name
            if name not in row.lists:
                return row.prefix
            items = getattr(value, name)
            if not rest or int(rest[0]) >= len(items):
                return row.prefix + name
            value, steps = items[int(rest[0])], rest[1:]

    def _value(self, row: Row, stored: Any) -> Any:
        value = self._overlaid(row, stored)
        if isinstance(value, Writer | Publisher) and stored:
            is_renumbered = value.party_number != stored.party_number
            if is_renumbered or not value.identity.could_be(stored.identity):
                # Someone else, who must not inherit the tax id, other script or number.
                value = self._overlaid(row, None)
                value.party_number = value.party_number if is_renumbered else ""
            elif value.identity[:2] != stored.identity[:2] and not str(value.identity).isascii():
                value.native_name = None  # It is now typed in its own script.
        for name, part in row.part.lists.items():
            earlier = dict(enumerate(getattr(stored, name, [])))
            rows = [each for each in row.lists[name] if not _is_blank(each, part)]
            items = [self._value(r, None if r.was is None else earlier.get(r.was)) for r in rows]
            setattr(value, name, items)
        self._rows[id(value)] = row, stored
        return value

    def _overlaid(self, row: Row, stored: Any) -> Any:
        value = deepcopy(stored) or row.part.new()
        shown = {each.name: text_of(value, each) for each in row.part.all_inputs}
        for each in row.part.all_inputs:
            if (text := row.texts[each.name]) == shown[each.name]:
                continue
            try:
                cleaned = each.field.clean(text)
            except forms.ValidationError as error:
                self.errors[row.prefix + each.name if each.label else row.prefix] = error.messages
                continue
            if each.name == OTHER_PUBLISHERS:
                names = filter(None, map(str.strip, cleaned.split(";")))
                value.publishers = [
                    PublisherLink(publisher_sequence=0, publisher_name=n) for n in names
                ]
                continue
            for name, new in (
                cleaned if isinstance(cleaned, dict) else {each.name: cleaned}
            ).items():
                setattr(value, name, new)
        return value

    def _keep_other_publishers(self, stored: Work | None) -> None:
        """Of the old chains only those of uncontrolled writers are given. The rest are derived."""
        heads = {p.publisher_sequence: p for p in reversed(stored.publishers if stored else [])}
        self.work.states_ownership, self.work.publishers = True, []
        for writer in self.work.writers:
            before, given = self._rows[id(writer)][1], writer.publishers
            is_stale = before and before.controlled and given == before.publishers
            writer.publishers = []
            for link in () if writer.controlled or is_stale else given:
                known = heads.get(link.publisher_sequence)
                publisher = deepcopy(known) or Publisher(name=link.publisher_name, controlled=False)
                publisher.publisher_sequence = sequence = len(self.work.publishers) + 1
                self.work.publishers.append(publisher)
                writer.publishers.append(
                    PublisherLink(publisher_sequence=sequence, publisher_name=publisher.name)
                )

    def _tie_chains(self) -> None:
        """What follows from the rows' order and from their neighbours is not asked for."""
        work = self.work
        work.states_ownership |= any(any(party.shares) for party in work.parties)
        work.publishers.sort(key=lambda each: each.publisher_sequence)
        for party in work.parties:
            before = self._rows[id(party)][1]
            for territory in party.territories:
                is_new = not self._rows[id(territory)][1]
                if is_new or not before or before.controlled != party.controlled:
                    _follow(territory, party)
        for link in (link for writer in work.writers for link in writer.publishers):
            chain = [p for p in work.publishers if p.publisher_sequence == link.publisher_sequence]
            still_holds = self._rows[id(link)][1] and any(
                link.publisher_party_number in ("", each.party_number)
                and link.publisher_name in ("", each.name)
                for each in chain
            )
            if chain and not still_holds:
                link.publisher_party_number, link.publisher_name = (
                    chain[0].party_number,
                    chain[0].name,
                )


def _follow(territory: TerritoryShare, party: Publisher | Writer) -> None:
    if isinstance(party, Writer) or not party.controlled:
        territory.controlled = party.controlled


def _is_blank(row: Row, part: Part) -> bool:
    """A row that was added and then not filled in. A link's one number is all that it needs."""
    new = part.new()
    if row.was is not None or isinstance(new, PublisherLink | TerritoryShare):
        return False
    inputs = (each for each in part.all_inputs if each.name not in _NO_NEWS)
    is_untouched = all(row.texts[each.name].strip() == text_of(new, each) for each in inputs)
    return is_untouched and not any(row.lists.values())
