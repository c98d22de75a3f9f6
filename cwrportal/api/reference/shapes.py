"""The document's schemas, as lists of fields for people."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.html import format_html

from cwrportal.api.reference.prose import prose

Schema = dict[str, Any]
_CHOICE = re.compile(r"(?m)^\* `(.*)` - (.*)$")  # As drf-spectacular lists them in a description.
_TYPES = {"string": "text", "boolean": "true or false", "integer": "whole number"}
_FORMATS = {"binary": "file", "date": "date", "date-time": "time", "uri": "URL", "uuid": "UUID"}
_BOUNDS = {
    "minimum": "at least {}",
    "maximum": "at most {}",
    "maxLength": "up to {} characters",
    "maxItems": "up to {} items",
    "default": "{} if left out",
    "example": "such as {}",
}
_BLANKS = {"integer": 0, "number": 0, "boolean": False, "string": ""}


class Field(NamedTuple):
    name: str
    kind: str
    is_needed: bool
    meaning: str
    bounds: str
    choices: list[tuple[str, str]]  # Each value, and its label if that says more.


class Shapes:
    """It remembers the objects that it has linked to, so that a page can describe just those."""

    def __init__(self, schemas: dict[str, Schema]) -> None:
        self._schemas = schemas
        self._linked: list[str] = []

    def _resolved(self, schema: Schema) -> tuple[str, Schema]:
        """With its name, if it has one."""
        name = schema.get("allOf", [schema])[0].get("$ref", "").rpartition("/")[2]
        named = self._schemas.get(name, {})
        if "properties" in named:  # Its own description is shown with it, not with each use.
            named = named | {"description": ""}
        return name, named | schema

    def kind_of(self, schema: Schema) -> str:
        name, schema = self._resolved(schema)
        if name and "properties" in schema:
            if set(fields := schema["properties"]) == {"next", "results"}:
                return format_html("a page of {}", self.kind_of(fields["results"]["items"]))
            if name not in self._linked:
                self._linked.append(name)
            return format_html('<a href="#{0}">{0}</a>', name)
        if "items" in schema:
            return format_html("list of {}", self.kind_of(schema["items"]))
        if values := schema.get("additionalProperties"):
            return format_html("map of text to {}", self.kind_of(values))
        kinds = schema.get("type", "any")
        return _FORMATS.get(schema.get("format", "")) or _TYPES.get(kinds) or str(kinds)

    def field(self, name: str, given: Schema, *, is_needed: bool) -> Field:
        _, schema = self._resolved(given)
        item = schema.get("items", schema)
        labels = dict(_CHOICE.findall(item.get("description", "")))
        choices = [
            (value, "" if _says_the_same(value, label := labels.get(value, value)) else label)
            for value in map(str, filter(None, item.get("enum", ())))
        ]
        bounds = [
            words.format(json.dumps(schema[key]))
            for key, words in _BOUNDS.items()
            if schema.get(key) is not None and not _is_of_an_id(key, schema)
        ]
        return Field(
            name,
            format_html("{}{}", self.kind_of(given), ", or null" * schema.get("nullable", False)),
            is_needed,
            prose(_CHOICE.sub("", schema.get("description", ""))),
            ", ".join(bounds),
            choices,
        )

    def fields(self, schema: Schema, *, is_input: bool = True) -> list[Field]:
        _, schema = self._resolved(schema)
        needed = schema.get("required", ()) if is_input else ()
        return [
            self.field(name, each, is_needed=name in needed)
            for name, each in schema.get("properties", {}).items()
        ]

    def linked(self) -> Iterator[tuple[str, str, list[Field]]]:
        for name in self._linked:  # It grows as their own fields link to more.
            schema = self._schemas[name]
            fields = self.fields(schema, is_input=name.endswith("Request"))
            yield name, prose(schema.get("description", "")), fields

    def skeleton(self, schema: Schema) -> Any:
        """Just what is needed, to be filled in."""
        _, schema = self._resolved(schema)
        if "items" in schema:
            return [self.skeleton(schema["items"])]
        if "properties" in schema or schema.get("type") == "object":
            needed = schema.get("required", ())
            fields = schema.get("properties", {}).items()
            return {name: self.skeleton(each) for name, each in fields if name in needed}
        return schema.get("enum", [_BLANKS.get(schema.get("type", ""))])[0]


def _says_the_same(value: str, label: str) -> bool:
    return label.lower().replace(" ", "_") == value.lower()


def _is_of_an_id(key: str, schema: Schema) -> bool:
    """No reader needs to be told how large an id may be."""
    return key in ("minimum", "maximum") and schema.get("maximum", 0) > 2**53
