"""The API, the command and the library, as lines.

`OWNER: FACT` is an offer, which may never go. `OWNER! FACT` is a demand on the caller, which an
owner that has been released may never gain.
"""

import argparse
import dataclasses
import enum
import inspect
import re
from pathlib import Path

from django.test import Client

from cwrportal import library
from cwrportal.cli import parser

MANUAL = Path(__file__).parents[2] / "docs/library.md"


def _schema(document, seen, way, owner, place, schema):
    """`way` is "in" or "out". A named schema is listed once for each, as an owner of its own."""
    if name := schema.get("$ref", "").rpartition("/")[2]:
        yield f"{owner}: {place} is {name}"
        if (way, name) not in seen:
            seen.add((way, name))
            named = document["components"]["schemas"][name]
            yield from _schema(document, seen, way, f"{way} {name}", "$", named)
        return
    if "type" in schema:
        yield f"{owner}: {place} is {schema['type']} {schema.get('format', '')}".rstrip()
    if schema.get("nullable"):
        yield f"{owner}: {place} may be null" if way == "in" else f"{owner} {place}! may be null"
    yield from (f"{owner}: {place} may be {each!r}" for each in schema.get("enum", ()))
    for name in schema.get("required", ()):
        yield f"{owner} {place}! needs {name}" if way == "in" else f"{owner}: {place} has {name}"
    inner = [(f"{place}.{name}", each) for name, each in schema.get("properties", {}).items()]
    inner += [(place, each) for key in ("allOf", "oneOf", "anyOf") for each in schema.get(key, ())]
    inner += [(f"{place}[]", schema.get(key)) for key in ("items", "additionalProperties")]
    for at, each in inner:
        if isinstance(each, dict):
            yield from _schema(document, seen, way, owner, at, each)


def of_the_api(document):
    seen = set()
    for path, methods in document["paths"].items():
        for method, route in methods.items():
            owner, body = f"{method.upper()} {path}", route.get("requestBody", {})
            yield f"{owner}: {route['operationId']}"
            for each in route.get("parameters", ()):
                yield from _schema(document, seen, "in", owner, f"?{each['name']}", each["schema"])
                if each.get("required"):
                    yield f"{owner}! needs {each['name']}"
            if body.get("required"):
                yield f"{owner}! needs a body"
            answers = [("out", *each) for each in route["responses"].items() if each[0] < "400"]
            answers += [
                ("out", "error", each) for code, each in route["responses"].items() if code >= "400"
            ]
            for way, status, part in [("in", "body", body), *answers]:
                if way == "out":
                    yield f"{owner}: {status}"
                for kind, content in part.get("content", {}).items():
                    place = f"{status}({kind.rpartition('/')[2]})"
                    yield from _schema(document, seen, way, owner, place, content.get("schema", {}))


def of_the_command(command, owner="cwrportal"):
    for action in command._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, each in action.choices.items():
                yield from of_the_command(each, f"{owner} {name}")
            continue
        for name in action.option_strings or [action.dest]:
            yield (
                f"{owner}: {name}" + " VALUE" * (action.nargs != 0) + "..." * (action.nargs == "+")
            )
            yield from (f"{owner}: {name} {each}" for each in action.choices or ())
            if action.required:
                yield f"{owner}! needs {name}"


def _of_a_call(owner, called, has_order):
    for place, each in enumerate(inspect.signature(called).parameters.values(), 1):
        yield f"{owner}: takes {each.name}"
        if has_order and each.kind <= each.POSITIONAL_OR_KEYWORD:
            yield f"{owner}: takes {each.name} in place {place}"
        if each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{owner}! needs {each.name}"


def of_the_library():
    """Its names, with their arguments and fields, and the other attributes that the manual names."""
    documented = set(
        re.findall(r"[A-Za-z]\w*", " ".join(re.findall("`+([^`]+)`+", MANUAL.read_text())))
    )
    for name in library.__all__:
        owner, thing = f"library.{name}", getattr(library, name)
        yield f"{owner}: exists"
        if not inspect.isclass(thing):
            yield from _of_a_call(owner, thing, has_order=True)
        elif issubclass(thing, enum.Enum):
            yield from (f"{owner}: has {each}" for each in thing.__members__)
        else:
            yield from (f"{owner}: has {each}" for each in documented & set(dir(thing)))
            if dataclasses.is_dataclass(thing) or issubclass(thing, tuple):
                yield from _of_a_call(owner, thing, has_order=False)


def surface():
    document = Client().get("/api/v1/openapi.json", headers={"Host": "localhost"}).json()
    return {*of_the_api(document), *of_the_command(parser()), *of_the_library()}


def _owners(offer):
    """Its owner, and the places within that it shows to exist."""
    owner, _, fact = offer.partition(": ")
    return owner, f"{owner} {fact.split()[0]}"


def broken(released, now):
    known = {each for line in released if "! " not in line for each in _owners(line)}
    gone = [f"Gone: {line}" for line in released - now if "! " not in line]
    demands = [line for line in now - released if "! " in line and line.split("! ")[0] in known]
    return sorted([*gone, *(f"New demand: {line}" for line in demands)])
