"""The document's operations, by topic."""

import json
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.text import slugify

from cwrportal.api.reference.prose import prose
from cwrportal.api.reference.shapes import Field, Shapes

PREFIX = "/api/v1/"
_JSON, _FORM = "application/json", "multipart/form-data"
_TONES = {"GET": "info", "POST": "good", "DELETE": "bad"}


class Route:
    def __init__(self, method: str, path: str, operation: dict[str, Any], shapes: Shapes) -> None:
        self.method, self.path = method.upper(), path.removeprefix(PREFIX)
        self.id, self.summary = operation["operationId"], operation["summary"]
        self.topic, self.tone = operation["tags"][0], _TONES.get(self.method, "warn")
        self._operation, self._shapes = operation, shapes
        self._bodies = operation.get("requestBody", {}).get("content", {})
        self.body_types = list(self._bodies)

    def description(self) -> str:
        return prose(self._operation.get("description", ""))

    @cached_property
    def query(self) -> list[Field]:
        return [
            self._shapes.field(
                each["name"],
                each["schema"] | {"description": each.get("description", "")},
                is_needed=each.get("required", False),
            )
            for each in self._operation.get("parameters", ())
            if each["in"] == "query"
        ]

    @property
    def is_a_form(self) -> bool:
        return self.body_types[:1] == [_FORM]

    @cached_property
    def body(self) -> list[Field]:
        return (
            self._shapes.fields(self._bodies[self.body_types[0]]["schema"]) if self._bodies else []
        )

    def skeleton(self) -> str:
        if self.is_a_form or not self._bodies:
            return ""
        return json.dumps(self._shapes.skeleton(self._bodies[_JSON]["schema"]))

    def address(self) -> str:
        needed = "&".join(f"{each.name}=" for each in self.query if each.is_needed)
        return f"{self.path}?{needed}".removesuffix("?")

    def curl(self) -> str:
        options = [] if self.method in ("GET", "POST") else [f"-X {self.method}"]
        if self.is_a_form:
            sent = (each.name for each in self.body if each.is_needed or each.name == "file")
            options += [f"-F {name}={'@PATH' if name == 'file' else 'TEXT'}" for name in sent]
        elif self._bodies:
            options.append(f"--json '{self.skeleton()}'")
        elif self.method == "POST":
            options.append("-X POST")
        if any(kind == "file" for _, kind, _ in self.answers()):
            options.append("-OJ")
        return " ".join(['curl -H "$AUTH"', *options, f'"$API/{self.address()}"'])

    def answers(self) -> Iterator[tuple[str, str, str]]:
        for status, answer in self._operation["responses"].items():
            if status < "400":
                contents = answer.get("content", {}).values()
                kinds = [self._shapes.kind_of(each["schema"]) for each in contents]
                yield status, kinds[0] if kinds else "", answer.get("description", "")

    def refusals(self) -> list[str]:
        return sorted(status for status in self._operation["responses"] if status >= "400")


class Topic(NamedTuple):
    group: str
    name: str
    notes: str
    routes: list[Route]

    @property
    def slug(self) -> str:
        return slugify(self.name)


def topics_in(document: dict[str, Any], shapes: Shapes) -> list[Topic]:
    routes = [
        Route(method, path, operation, shapes)
        for path, operations in document["paths"].items()
        for method, operation in operations.items()
    ]
    notes = {tag["name"]: tag["description"] for tag in document["tags"]}
    return [
        Topic(group["name"], name, notes[name], [each for each in routes if each.topic == name])
        for group in document["x-tagGroups"]
        for name in group["tags"]
    ]
