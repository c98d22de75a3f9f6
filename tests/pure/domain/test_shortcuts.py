"""Stored digests and search texts must stay as the plain way of making them has them."""

import json
from dataclasses import MISSING, fields, is_dataclass

import pytest

from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.formats.cwr.versions import V22, V30
from tests.builders import a_work
from tests.builders.checking import inspected
from tests.pure.specimens import a_full_agreement, a_full_work, a_full_wrk
from works.domain.plain import to_plain
from works.domain.searching import search_text


def field_by_field(value):
    if isinstance(value, list):
        return list(map(field_by_field, value))
    if not is_dataclass(value):
        return value if isinstance(value, str | int) else value.isoformat()
    defaults = {f.name: f.default if f.default_factory is MISSING else [] for f in fields(value)}
    held = {name: getattr(value, name) for name in defaults}
    return {name: field_by_field(each) for name, each in held.items() if each != defaults[name]}


@pytest.mark.parametrize(
    ("draft", "version", "convert"),
    [
        (a_full_work().set("NWR", copyright_date="20200229"), V22, to_work),
        (a_full_wrk(), V30, to_work),
        (a_full_agreement(), V22, to_agreement),
    ],
)
def test_a_plain_value_has_the_fields_that_are_set_in_their_order(draft, version, convert):
    value = convert(inspected(draft, version).transaction)

    assert json.dumps(to_plain(value)) == json.dumps(field_by_field(value))


def test_other_numbers_stand_between_a_works_names_and_its_own_numbers():
    work = to_work(inspected(a_work("w-1", "DON'T STOP")).transaction)
    work.publishers, work.writers = [], []

    assert search_text(work, "R01", "x.2") == "DONT STOP R01 X2 W1"
    work.title = "???"
    assert search_text(work) == "W1"
