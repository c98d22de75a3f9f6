"""Records and domain values give the same names to the same things. This carries them across."""

from collections.abc import Callable
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, TypeVar

from works.domain.compiled import compiled

T = TypeVar("T")


@cache
def _carrier(source: Any, target: Any, *others: str) -> Callable[..., Any]:
    """Sets the fields itself: matching thirty keywords to `__init__` takes twice as long."""
    values = {name: f"others[{name!r}]" for name in others}
    available = {each.name for each in fields(source)}
    names: dict[str, object] = {"new": object.__new__, "target": target}
    for each in fields(target):
        if each.name in available:
            value = f"source.{each.name}"
        elif each.default is not MISSING:
            value, names[f"default_{each.name}"] = f"default_{each.name}", each.default
        elif each.default_factory is not MISSING:
            value, names[f"make_{each.name}"] = f"make_{each.name}()", each.default_factory
        else:
            value = f"others[{each.name!r}]"
        values.setdefault(each.name, value)
    statements = [f"made.{name} = {value}" for name, value in values.items()]
    return compiled(
        "carry(source, others)", ["made = new(target)", *statements, "return made"], names
    )


def carry(source: Any, target: type[T], **others: Any) -> T:
    """A `target` with every field that it shares with `source`, and then the others."""
    carried: T = _carrier(source.__class__, target, *others)(source, others)  # type: ignore[arg-type]
    return carried
