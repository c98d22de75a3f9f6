"""A work while it is being typed: a tree of rows, each holding the text of its inputs.

A row knows which item of the stored revision it `was`. Reading starts from that item and takes only
the inputs whose text has changed, so whatever the editor does not show is kept.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from cwrportal.portal.editor.fields import InPieces
from cwrportal.portal.editor.parts import OTHER_PUBLISHERS, Input, Part
from works.domain.merging import keys_of
from works.domain.work import Writer

_ROW = re.compile(r"((?:[a-z_]+\.[0-9]{1,9}\.)*[a-z_]+)\.[0-9]{1,9}\.was")
_WORKED_OUT = frozenset(
    "pr_share mr_share sr_share contribution territories publishers publisher_name "
    "publisher_party_number".split()
)


def text_of(value: Any, each: Input) -> str:
    if each.name == OTHER_PUBLISHERS:
        assert isinstance(value, Writer)
        names = (link.publisher_name for link in value.publishers if not value.controlled)
        return "; ".join(filter(None, names))
    if isinstance(each.field, InPieces):
        return "-".join(filter(None, (getattr(value, name) for name in each.field.sizes)))
    shown = each.field.prepare_value(getattr(value, each.name))
    return "" if shown is None else str(shown)


@dataclass
class Row:
    part: Part
    prefix: str  # Of its inputs' names: "", "writers.3.", "writers.3.territories.0.".
    texts: dict[str, str]
    was: int | None = None
    lists: dict[str, list["Row"]] = field(default_factory=dict)

    @classmethod
    def showing(cls, part: Part, value: Any, stored: Any = None, prefix: str = "") -> Self:
        """`stored` is what the value was in the revision that it will be saved against."""
        row = cls(part, prefix, {each.name: text_of(value, each) for each in part.all_inputs})
        for name, inner in part.lists.items():
            items, earlier = getattr(value, name), getattr(stored, name, [])
            row.lists[name] = []
            for n, was in enumerate(_origins(inner, items, earlier)):
                before = None if was is None else earlier[was]
                row.lists[name].append(cls.showing(inner, items[n], before, f"{prefix}{name}.{n}."))
                row.lists[name][-1].was = was
        return row

    @classmethod
    def typed(cls, part: Part, data: Mapping[str, str]) -> "Row":
        prefixes = defaultdict(list)  # By list, in the page's order.
        for key in data:
            if found := _ROW.fullmatch(key):
                prefixes[found[1]].append(key.removesuffix("was"))

        def row_at(part: Part, prefix: str) -> "Row":
            texts = {each.name: data.get(prefix + each.name, "") for each in part.all_inputs}
            was = data.get(prefix + "was", "")
            row = cls(part, prefix, texts, int(was) if re.fullmatch("[0-9]{1,9}", was) else None)
            for name, inner in part.lists.items():
                row.lists[name] = [row_at(inner, each) for each in prefixes[prefix + name]]
            return row

        return row_at(part, "")

    def __iter__(self) -> Iterator["Row"]:
        yield self
        for rows in self.lists.values():
            for row in rows:
                yield from row


def _origins(part: Part, items: list[Any], stored: list[Any]) -> list[int | None]:
    """For each item, the stored one that has all that the editor does not show of it."""
    if items == stored:
        return list(range(len(items)))
    new, shown = part.new(), {*part.lists, *_WORKED_OUT}
    for each in part.all_inputs:
        shown.update(each.field.sizes if isinstance(each.field, InPieces) else [each.name])

    def unshown(item: Any) -> list[Any]:
        return [getattr(item, each.name) for each in fields(item) if each.name not in shown]

    by_key, rest = {key: n for n, key in enumerate(keys_of(stored))}, list(map(unshown, stored))
    origins: list[int | None] = []
    for key, own in zip(keys_of(items), map(unshown, items), strict=True):
        n = by_key.get(key)
        if own != unshown(new) and (n is None or rest[n] != own) and own in rest:
            n = rest.index(own)
        origins.append(n)
    return origins
