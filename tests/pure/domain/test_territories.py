from random import Random

import pytest
from music_metadata.territories.territory import Territory

from works.domain.territories import (
    FORMER_COUNTRIES,
    WORLD,
    countries_of,
    describe,
    territories,
    territory_name,
)

EUROPE, GERMANY, FRANCE, JAPAN = "2120", "0276", "0250", "0392"


def numbers_in(countries):
    return {number for number in range(countries.bit_length()) if countries >> number & 1}


def test_every_group_holds_the_countries_that_the_tables_own_library_gives_it():
    for code in territories().keys() - FORMER_COUNTRIES.keys():
        theirs = Territory.get(code.lstrip("0"))
        members = [theirs] if theirs.is_country else theirs.countries
        assert numbers_in(countries_of(code)) == {int(each.tis_n) for each in members}, code


def test_a_countrys_bit_is_its_number():
    assert countries_of(GERMANY) == 1 << 276


def test_a_former_country_is_known_but_is_in_no_group():
    assert territory_name("0810") == "USSR"
    assert not countries_of("0810") & countries_of(WORLD)


def test_an_unknown_code_has_no_countries():
    assert (countries_of("9999"), territory_name("9999")) == (0, "9999")


@pytest.mark.parametrize(
    ("countries", "name"),
    [
        (0, "Nowhere"),
        (countries_of(WORLD), "World"),
        (countries_of(WORLD) & ~countries_of(GERMANY), "World except Germany"),
        (countries_of(WORLD) & ~countries_of(EUROPE), "World except Europe"),
        (countries_of(FRANCE) | countries_of(JAPAN), "France and Japan"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_set_of_countries_gets_a_brief_name(countries, name):
    assert describe(countries) == name


def test_a_long_list_ends_in_a_count():
    numbers = Random(1).sample(sorted(numbers_in(countries_of(WORLD))), 9)

    assert describe(sum(1 << number for number in numbers), 3).endswith(" and 6 more")
