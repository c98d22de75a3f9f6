"""The JSON shape of each domain type. The reader, the writer and the schema all derive from it."""

from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from enum import Enum, auto
from functools import cache
from types import UnionType
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

FORMAT = "cwrportal"
FORMAT_VERSION = 1
NESTING_LIMIT = 32
LARGEST_NUMBER = 9_999_999_999
# What a work in a file may be. The first is the default.
TRANSACTION_TYPES = ("NWR", "REV", "WRK", "DRW", "ISR", "ISA", "LIC", "ISW", "EXC")
CHOICES = {"relation": ("whole", "original", "component")}

SHARE_PATTERN = r"(100(\.0[0-6]?)?|[0-9]{1,2}(\.[0-9]{1,2})?)"  # CWR 3.0 lets one reach 100.06.
DATE_PATTERN = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
CONTROLS = r"\u0000-\u001f\u007f"


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    SHARE = auto()
    FLAG = auto()
    DATE = auto()
    OBJECT = auto()
    LIST = auto()


class Member(NamedTuple):
    name: str
    kind: Kind
    part: Any  # The type of an object, or of a list's items.
    default: Any  # MISSING if the member is required.

    @property
    def is_required(self) -> bool:
        return self.default is MISSING


_SCALARS = {str: Kind.TEXT, int: Kind.NUMBER, bool: Kind.FLAG, date: Kind.DATE}
_LEADING = ("submitter_work_number", "title", "name", "last_name", "first_name")


def _member(name: str, hint: Any, default: Any) -> Member:
    if isinstance(hint, UnionType):
        hint = get_args(hint)[0]
    if get_origin(hint) is list:
        return Member(name, Kind.LIST, get_args(hint)[0], [])
    if is_dataclass(hint):
        return Member(name, Kind.OBJECT, hint, default)
    is_share = name.endswith("_share") or name == "contribution"
    return Member(name, Kind.SHARE if is_share else _SCALARS[hint], None, default)


@cache
def members_of(kind: Any) -> dict[str, Member]:
    """In the order of reading: what names the value, then its facts, then its parts."""
    hints = get_type_hints(kind)
    members = [_member(each.name, hints[each.name], each.default) for each in fields(kind)]
    members.sort(key=lambda each: (each.name not in _LEADING, each.part is not None))
    return {each.name: each for each in members}
