"""The files that describe the project agree with one another."""

import re
import tomllib
from importlib.metadata import requires
from pathlib import Path

import pytest
from django.core.management import call_command
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
RUNNING, DEVELOPING = PROJECT["dependencies"], PROJECT["optional-dependencies"]["dev"]
SETS = [
    (["requirements.txt"], RUNNING),
    (["requirements.txt", "requirements-dev.txt"], RUNNING + DEVELOPING),
]


def pins_in(files):
    lines = [line for name in files for line in (ROOT / name).read_text().splitlines()]
    pins = [Requirement(line) for line in lines if line[:1].isalnum()]
    assert [str(pin) for pin in pins if not re.fullmatch(r"==[\w.]+", str(pin.specifier))] == []
    return {canonicalize_name(pin.name): str(pin.specifier)[2:] for pin in pins}


def with_all_they_need(ranges):
    found, waiting = set(), [Requirement(each) for each in ranges]
    while waiting:
        if (each := waiting.pop()) not in found:
            found.add(each)
            waiting += [
                needed
                for needed in map(Requirement, requires(each.name) or ())
                if not needed.marker
                or any(needed.marker.evaluate({"extra": extra}) for extra in {"", *each.extras})
            ]
    return found


@pytest.mark.parametrize(("files", "ranges"), SETS, ids=["running", "developing"])
def test_everything_needed_is_pinned_within_its_range(files, ranges):
    pins = pins_in(files)

    astray = [
        str(each)
        for each in with_all_they_need(ranges)
        if (pin := pins.get(canonicalize_name(each.name))) is None or pin not in each.specifier
    ]

    assert astray == []


def test_the_migrations_are_up_to_date(db, capsys, settings):
    settings.MIGRATION_MODULES = {}  # Undoes --no-migrations.

    call_command("makemigrations", "--check", "--dry-run")

    assert "No changes detected" in capsys.readouterr().out


def test_the_image_is_given_all_that_the_wheel_is_built_from():
    tools = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]
    wheel = tools["hatch"]["build"]["targets"]["wheel"]
    needed = {*wheel["packages"], *wheel["force-include"], *PROJECT["license-files"]}
    needed |= {PROJECT["readme"], "pyproject.toml", "requirements.txt"}
    copies = re.findall(r"(?m)^COPY (?!--from)(.+) \S+$", (ROOT / "Dockerfile").read_text())
    assert set(" ".join(copies).split()) == needed
    assert set(re.findall(r"(?m)^!(.+)$", (ROOT / ".dockerignore").read_text())) == needed
