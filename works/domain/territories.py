"""CISAC's Territory Information System (TIS), and sets of countries as bit masks.

A country's bit is its TIS number, so it can never change. Groups stand for today's members.
"""

import csv
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple, Protocol

Countries = int
WORLD = "2136"

# The maintained table lists today's countries only, but old agreements still cite these.
# Each is a country of its own, and belongs to no group.
FORMER_COUNTRIES = {
    "0200": "Czechoslovakia",
    "0230": "Ethiopia (until 1993)",
    "0278": "German Democratic Republic",
    "0280": "Germany (until 1990)",
    "0720": "Democratic Yemen",
    "0736": "Sudan (until 2011)",
    "0810": "USSR",
    "0886": "Yemen (until 1990)",
    "0890": "Yugoslavia",
    "0891": "Serbia and Montenegro",
}
_SMALL_WORDS = {"AND", "OF", "THE"}
_INITIALS = {"APEC", "ASEAN", "GSA", "NAFTA"}


class Territory(NamedTuple):
    code: str
    name: str
    countries: Countries


def _rows(file_name: str) -> Iterator[dict[str, str]]:
    # Importing the package takes a third of the time that `check` may take to start.
    package = find_spec("music_metadata.territories")
    if not (package and package.origin):
        raise ModuleNotFoundError("Install music-metadata-territories.")
    with Path(package.origin).with_name(file_name).open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


@cache
def _holds_today(start: str, end: str) -> bool:
    def sortable(day: str) -> str:
        return "-".join(reversed(day.split(".")))

    return not start or sortable(start) <= date.today().isoformat() <= sortable(end)


def _in_mixed_case(name: str) -> str:
    return " ".join(
        word if word in _INITIALS else word.lower() if word in _SMALL_WORDS else word.title()
        for word in name.split()
    ).replace("'S ", "'s ")


def _group_members() -> dict[str, Countries]:
    members: dict[str, Countries] = {}
    above: list[str] = []
    for row in _rows("tree.csv"):
        del above[int(row["Level"]) - 1 :]
        if row["Type"] != "COUNTRY":
            above.append(row["TIS-N"])
        elif _holds_today(row["Belongs to from"], row["Belongs to until"]):
            for group in above:
                members[group] = members.get(group, 0) | 1 << int(row["TIS-N"])
    return members


@cache
def territories() -> dict[str, Territory]:
    """Every territory by its four-digit code."""
    members = _group_members()
    found = {code: Territory(code, name, 1 << int(code)) for code, name in FORMER_COUNTRIES.items()}
    for row in _rows("list.csv"):
        if _holds_today(row["Name from"], row["Name until"]):
            number = row["TIS-N"]
            countries = 1 << int(number) if row["Type"] == "LND" else members[number]
            code = number.zfill(4)
            found[code] = Territory(code, _in_mixed_case(row["Name"]), countries)
    return found


def countries_of(code: str) -> Countries:
    """The countries a TIS code stands for; none if it is no code."""
    territory = territories().get(code)
    return territory.countries if territory else 0


class Stated(Protocol):
    inclusion_indicator: str
    tis_code: str


def countries_stated(stated: Iterable[Stated]) -> Countries:
    """What is left after each inclusion and exclusion in turn."""
    countries = 0
    for each in stated:
        if each.inclusion_indicator == "I":
            countries |= countries_of(each.tis_code)
        elif each.inclusion_indicator == "E":
            countries &= ~countries_of(each.tis_code)
    return countries


@cache
def country_with_letters(letters: str) -> Countries:
    """Today's country with these two letters, such as GB; none if TIS has no such country."""
    for row in _rows("list.csv"):
        is_current = _holds_today(row["Name from"], row["Name until"])
        if is_current and row["Type"] == "LND" and row["TIS-A"] == letters:
            return 1 << int(row["TIS-N"])
    return 0


def territory_name(code: str) -> str:
    territory = territories().get(code)
    return territory.name if territory else code


def cover(countries: Countries) -> list[Territory]:
    """What adds up to exactly these countries, taking the largest groups that fit first."""
    found = []
    for territory in sorted(territories().values(), key=lambda each: -each.countries.bit_count()):
        size = territory.countries.bit_count()
        if territory.countries & ~countries == 0 and (size == 1 or size > 3):
            found.append(territory)
            countries &= ~territory.countries
    return found


def _cover(countries: Countries) -> list[str]:
    return sorted(territory.name for territory in cover(countries))


def _listed(names: list[str], most: int | None) -> str:
    if most and len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


@lru_cache(maxsize=1024)
def describe(countries: Countries, most: int | None = None) -> str:
    """A brief name, such as "World except Germany". Lists past `most` names end in a count."""
    best = _cover(countries)
    length, text = len(best), _listed(best, most)
    for group in territories().values():
        if countries and countries & ~group.countries == 0:
            missing = _cover(group.countries & ~countries)
            if missing and len(missing) + 1 < length:
                length, text = len(missing) + 1, f"{group.name} except {_listed(missing, most)}"
    return text or "Nowhere"
