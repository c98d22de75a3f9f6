"""A map of the world with one tile for each country, so that Malta is as plain as Canada."""

from functools import cache
from typing import NamedTuple

from works.domain.territories import Countries, country_with_letters, describe, territories

_WORLD = """
.. .. .. .. .. .. .. .. IS .. .. .. .. NO SE FI .. .. .. .. .. .. .. .. .. .. .. .. ..
.. CA .. .. .. .. .. .. .. IE GB .. DK .. .. EE .. .. .. .. .. .. .. .. .. .. .. .. ..
.. US .. .. .. .. .. .. .. .. .. NL DE PL LT LV RU .. .. .. .. .. .. .. .. .. .. .. ..
.. MX .. BS .. .. .. .. .. .. BE LU CZ SK BY UA .. .. .. KZ .. MN .. KP .. .. .. .. ..
GT BZ .. CU HT DO PR .. .. .. FR CH AT HU RO MD .. .. UZ KG .. CN .. KR JP .. .. .. ..
SV HN .. JM .. KN AG .. .. AD MC LI SI HR RS BG GE AZ TM TJ NP BT HK .. .. .. .. .. ..
.. NI .. .. .. .. DM .. PT ES .. IT SM BA ME MK AM IR AF PK IN BD MO TW .. .. .. .. ..
.. CR .. .. .. VC LC .. .. .. .. VA .. AL GR TR SY IQ KW .. .. MM LA VN .. .. .. .. ..
.. .. PA .. .. GD BB .. .. .. .. MT .. .. CY LB JO SA BH .. LK .. TH KH PH .. .. .. ..
.. .. CO VE TT .. .. .. .. MA DZ TN LY EG .. IL .. QA AE .. MV .. MY BN .. PW FM MH ..
.. .. EC GY SR .. .. .. EH MR ML NE TD SD ER .. YE OM .. .. .. .. SG .. .. .. NR KI ..
.. .. PE BO BR .. .. CV SN GM BF NG CF SS ET DJ .. .. .. .. .. .. ID TL PG SB TV .. ..
.. .. CL PY UY .. .. .. GW GN CI BJ CM UG KE SO .. .. .. .. .. .. .. .. .. VU FJ WS ..
.. .. .. AR .. .. .. .. SL LR GH TG GQ RW TZ .. SC .. .. .. .. .. .. AU .. NC TO .. PF
.. .. .. .. .. .. .. .. .. ST GA CG CD BI MW .. KM .. .. .. .. .. .. .. .. .. .. .. ..
.. .. .. .. .. .. .. .. .. .. .. AO ZM ZW MZ .. MG MU .. .. .. .. .. .. NZ .. .. .. ..
.. .. .. .. .. .. .. .. .. .. .. NA BW SZ .. .. .. .. .. .. .. .. .. .. .. .. .. .. ..
.. .. .. .. .. .. .. .. .. .. .. .. ZA LS .. .. .. .. .. .. .. .. .. .. .. .. .. .. ..
"""
_ROWS = [row.split() for row in _WORLD.strip().splitlines()]
_PITCH = 20


class Tile(NamedTuple):
    country: Countries
    letters: str
    name: str
    x: int
    y: int


class Map(NamedTuple):
    tiles: list[tuple[Tile, str]]  # Each is "disputed", "claimed" or "unclaimed".
    width: int
    height: int


@cache
def _placed() -> list[Tile]:
    return [
        Tile(country, letters, describe(country), column * _PITCH, line * _PITCH)
        for line, row in enumerate(_ROWS)
        for column, letters in enumerate(row)
        if letters != ".." and (country := country_with_letters(letters))
    ]


def map_of(disputed: Countries, claimed: Countries) -> Map:
    """A disputed country that has no place, such as a former one, goes in a row at the foot."""
    tiles, columns = list(_placed()), len(_ROWS[0])
    unplaced = disputed & ~sum(tile.country for tile in tiles)
    others = {t.countries: t.name for t in territories().values() if t.countries.bit_count() == 1}
    for place, country in enumerate(each for each in others if each & unplaced):
        line, column = divmod(place, columns)
        x, y = column * _PITCH, (len(_ROWS) + line) * _PITCH
        tiles.append(Tile(country, "", others[country], x, y))

    def state(country: Countries) -> str:
        return "disputed" if country & disputed else "claimed" if country & claimed else "unclaimed"

    height = max(tile.y for tile in tiles) + _PITCH
    return Map([(tile, state(tile.country)) for tile in tiles], columns * _PITCH, height)
