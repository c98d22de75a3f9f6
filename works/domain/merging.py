"""Two people's changes to one work, put together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, NamedTuple

from works.domain.work import Work

# What tells an item of a list from its neighbours: the first of these that it has.
_NAMING = """
    party_number last_name name title isrc recording_title production_title tis_code
    submitter_agreement_number publisher_party_number
""".split()


class Clash(NamedTuple):
    """A field that both changed, differently."""

    owner: Any  # The work, or the part of it that has the field.
    name: str
    theirs: Any


def keys_of(items: Sequence[Any]) -> list[tuple[str, int]]:
    seen, keys = Counter[str](), []
    for item in items:
        name = next(filter(None, (getattr(item, each, "") for each in _NAMING)), "")
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def merged(*, base: Work, mine: Work, theirs: Work) -> tuple[Work, list[Clash]]:
    """Where both changed one field, mine stands. What one removed and the other changed is kept."""
    clashes: list[Clash] = []
    return _value(base, mine, theirs, clashes), clashes


def _value(base: Any, mine: Any, theirs: Any, clashes: list[Clash]) -> Any:
    changes = {}
    for name in (each.name for each in fields(mine)):
        old, own, other = (getattr(each, name) for each in (base, mine, theirs))
        if other in (old, own):
            continue
        if own == old:
            changes[name] = other
        elif isinstance(own, list):
            changes[name] = _items(old, own, other, clashes)
        elif all(map(is_dataclass, (old, own, other))):
            changes[name] = _value(old, own, other, clashes)
        else:
            clashes.append(Clash(mine, name, other))
    return replace(mine, **changes)


def _items(base: list[Any], mine: list[Any], theirs: list[Any], clashes: list[Clash]) -> list[Any]:
    old, own, other = (dict(zip(keys_of(each), each, strict=True)) for each in (base, mine, theirs))
    items = []
    for key, item in own.items():
        if key in old and key in other:
            items.append(_value(old[key], item, other[key], clashes))
        elif item != old.get(key):
            items.append(item)
    for key, item in other.items():
        is_merged = key in old and key in own
        if not is_merged and item not in (old.get(key), own.get(key)):
            items.append(item)
    return items
