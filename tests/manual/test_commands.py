"""Every command in the manual runs against the demo, or is listed in not_run.py and parses."""

import argparse
import json
import re
import runpy
import sys
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path

import pytest

from benchmarks.services import is_listening, until
from benchmarks.site import a_site
from cwrportal.cli import parser
from tests.manual import not_run
from tests.manual.blocks import PAGES, ROOT, blocks_in, commands_in
from tests.manual.reader import DEMO, Reader

pytestmark = pytest.mark.manual

DATA = {"csv", "http", "json", "mermaid", "text", "yaml"}
RUNNABLE = {"cat", "curl", "cwrportal", "export", "python"}
FOR_STAFF = ("docs/interested-parties.md", "docs/society-staff.md")


def shell_blocks(page):
    return [list(commands_in(text)) for language, text in blocks_in(page) if language == "sh"]


def blocks_to_run(page):
    return list(filter(None, map(not_run.those_to_run, shell_blocks(page))))


def python_in(page):
    return "\n".join(text for language, text in blocks_in(page) if language == "python")


def faults_in(page):
    """Whatever is neither listed nor safe to run."""
    yield from (f"```{each}" for each, _ in blocks_in(page) if each not in {"sh", "python", *DATA})
    for commands in blocks_to_run(page):
        calls = [call for each in commands for call in each.calls]
        yield from (call[0] for call in calls if call[0] not in RUNNABLE)
        if any(call[0] == "curl" or "submit" in call for call in calls):
            text = " ".join(each.text for each in commands)
            yield from set(re.findall(r"\w+://[^/\s\"']+", text)) - {DEMO}


EVERY_COMMAND = [each for page in PAGES for block in shell_blocks(page) for each in block]


@pytest.fixture(scope="module")
def demo():
    """The site, and a token of a publisher's editor and of a society's admin."""
    with a_site() as site:
        server = site.launch("serve", "--demo", "--port", str(site.port), "--workers", "1")
        until("the demo", lambda: server.poll() is not None or "Ctrl-C" in site.log, patience=900)
        assert is_listening(site.port), site.log
        admin = {"email": "admin@north.example", "society": "008", "role": "admin"}
        (plan := site.home / "plan.json").write_text(json.dumps({"users": [admin]}))
        of_staff = json.loads(site.run("provision", plan).stdout)["tokens"][admin["email"]]
        site.token = (site.home / "demo-token").read_text()
        site.send_json("/api/v1/catalogue/recipients/", {"code": "035"})  # For sending.md.
        yield site, site.token, of_staff


@pytest.mark.parametrize("page", [each for each in PAGES if blocks_to_run(each) or python_in(each)])
def test_a_pages_commands_succeed(page, demo, tmp_path):
    assert list(faults_in(page)) == []
    site, of_the_editor, of_staff = demo
    reader = Reader(site, tmp_path, of_staff if page in FOR_STAFF else of_the_editor)

    for commands in blocks_to_run(page):
        for command in commands:
            reader.type(command)
    if code := python_in(page):
        reader.run_python(code)


def test_every_block_is_run_or_listed():
    faults = [f"{page}: {fault}" for page in PAGES for fault in faults_in(page)]

    assert faults == [], "Make it run against the demo, or give the reason in not_run.py."


def test_nothing_is_listed_that_the_manual_no_longer_has():
    assert [
        pattern
        for pattern in not_run.BLOCKS | not_run.COMMANDS
        if not any(not_run.is_listed(each, [pattern]) for each in EVERY_COMMAND)
    ] == []


def arguments_after(program):
    """A synopsis such as `[--port N] [--set-up a|b]` gets values."""
    for each in EVERY_COMMAND:
        filled = re.sub(r"\b[A-Z]\]", "1]", re.sub(r"(\|\w+)+\]", "]", each.text))
        for call in each._replace(text=re.sub(r"\[(--[^]]*)\]", r"\1", filled)).calls:
            if found := re.match(rf"(?:docker .* )?{program} (.*)", " ".join(call)):
                yield list(takewhile(lambda word: word != ">", found[1].split()))


@pytest.mark.parametrize("arguments", list(arguments_after("cwrportal")), ids=" ".join)
def test_the_command_takes_those_arguments(arguments):
    parser().parse_args(arguments)


@pytest.mark.parametrize("arguments", list(arguments_after("python -m")), ids=" ".join)
def test_a_module_takes_those_arguments(arguments, monkeypatch):
    spec = find_spec(module := arguments[0])
    if len(arguments) == 1:
        assert spec
        return
    main = find_spec(f"{module}.__main__") if spec.submodule_search_locations else spec
    assert "parse_args(" in Path(main.origin).read_text(), "It would run, and not only parse."
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(*given):
        parse(*given)
        sys.exit(0)

    monkeypatch.setattr(argparse.ArgumentParser, "parse_args", parse_and_stop)
    monkeypatch.setattr(sys, "argv", list(arguments))
    with pytest.raises(SystemExit, match=r"^0$"):
        runpy.run_module(module, run_name="__main__")


def test_every_target_of_make_that_the_manual_names_is_one():
    text = "\n".join((ROOT / page).read_text() for page in PAGES)
    targets = re.findall(r"(?m)^([\w-]+):", (ROOT / "Makefile").read_text())

    assert (
        set(re.findall(r"(?m)(?:`|^)make ([\w-]+)(?=`| +#| \w+=|$)", text)) - set(targets) == set()
    )
