import re
from dataclasses import fields
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from cwrportal.settings import environment
from cwrportal.settings.environment import Topic, read, read_networks, variables
from cwrportal.settings.page import COMMAND, page
from ingest.formats.limits import Limits

ROOT = Path(__file__).parents[2]
# One of ours wherever it is named, or any that is taken from the environment.
NAMED = r"""(CWRPORTAL_[A-Z0-9_]*[A-Z])\b|(?:environ\.get\(|environ\[|getenv\(|env\.\w+\()"(\w+)"""


def names_in(*patterns):
    text = "".join(path.read_text() for each in patterns for path in ROOT.glob(each))
    return {ours or other for ours, other in re.findall(NAMED, text)}


def test_the_page_of_settings_is_up_to_date():
    written = (ROOT / "docs/settings.md").read_text()

    assert written.splitlines() == page().splitlines(), f"Run: {COMMAND}"


def test_every_variable_that_is_read_is_described():
    used = names_in("cwrportal/**/*.py", "ingest/**/*.py", "works/**/*.py")
    used |= {f"CWRPORTAL_MAX_{each.name.upper()}" for each in fields(Limits)}

    assert used - set(variables) == set(), "Use `read` or `describe` in cwrportal/settings."
    assert [name for name, each in variables.items() if not each.meaning] == []


def test_the_manual_and_the_pages_name_no_setting_that_is_not_one():
    named = names_in("README.md", "docs/*.md", "templates/**/*.html", "Dockerfile", "compose.yaml")

    assert {name for name in named - set(variables) if name.startswith("CWRPORTAL_")} == set()


@pytest.fixture
def given(monkeypatch):
    monkeypatch.setattr(environment, "variables", {})
    return lambda value: monkeypatch.setenv("A_SETTING", value)


@pytest.mark.parametrize(
    ("text", "default", "value"),
    [
        ("7", 1, 7),
        ("1.5", 30.0, 1.5),
        ("off", True, False),
        ("a,b", [], ["a", "b"]),
        ("", 30, 30),
        ("", "UTC", "UTC"),
        ("", ["127.0.0.1"], []),
    ],
)
def test_a_value_has_the_type_of_its_default(given, text, default, value):
    given(text)

    assert read(Topic.SITE, "A_SETTING", default, "") == value


@pytest.mark.parametrize(("reader", "default"), [(read, 1), (read, 1.0), (read_networks, [])])
def test_a_value_that_cannot_be_used_is_named_with_its_variable(given, reader, default):
    given("soon")

    with pytest.raises(ImproperlyConfigured, match=r"A_SETTING must be .*'soon'"):
        reader(Topic.SITE, "A_SETTING", default, "")
