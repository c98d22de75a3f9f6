"""The JSON Schema of a file of works, made from the domain types."""

from typing import Any

from ingest.formats.envelope import Envelope
from ingest.formats.json.shapes import (
    CHOICES,
    CONTROLS,
    DATE_PATTERN,
    FORMAT,
    FORMAT_VERSION,
    LARGEST_NUMBER,
    SHARE_PATTERN,
    TRANSACTION_TYPES,
    Kind,
    Member,
    members_of,
)
from works.domain.agreement import Agreement
from works.domain.work import Work

Schema = dict[str, Any]

_SCALARS: dict[Kind, Schema] = {
    Kind.TEXT: {"type": "string", "pattern": f"^[^{CONTROLS}]*$"},
    Kind.NUMBER: {"type": "integer", "minimum": 0, "maximum": LARGEST_NUMBER},
    Kind.SHARE: {
        "description": 'A percentage with two decimals at most, such as "33.33".',
        "type": "string",
        "pattern": f"^{SHARE_PATTERN}$",
    },
    Kind.FLAG: {"type": "boolean"},
    Kind.DATE: {"type": "string", "format": "date", "pattern": f"^{DATE_PATTERN}$"},
}


class Definitions:
    """Gathers the schema of each type that is referred to. `prefix` is where they will be put."""

    def __init__(self, prefix: str = "#/$defs/") -> None:
        self.prefix = prefix
        self.schemas: dict[str, Schema] = {}

    def reference(self, kind: type) -> Schema:
        if kind.__name__ not in self.schemas:
            self.schemas[kind.__name__] = self._object(kind)
        return {"$ref": self.prefix + kind.__name__}

    def _object(self, kind: type) -> Schema:
        members, about = members_of(kind), kind.__doc__ or ""
        # A dataclass without a docstring is given its signature as one.
        described = {} if about.startswith(f"{kind.__name__}(") else {"description": about}
        return described | {
            "type": "object",
            "properties": {name: self._member(member) for name, member in members.items()},
            "required": [name for name, member in members.items() if member.is_required],
            "additionalProperties": False,
        }

    def _member(self, member: Member) -> Schema:
        schema: Schema
        if member.name in CHOICES:
            schema = {"enum": list(CHOICES[member.name])}
        elif member.kind is Kind.LIST:
            schema = {"type": "array", "items": self.reference(member.part)}
        elif member.kind is Kind.OBJECT:
            schema = self.reference(member.part)
        else:
            name = member.kind.name.lower()
            self.schemas.setdefault(name, dict(_SCALARS[member.kind]))
            schema = {"$ref": self.prefix + name}
        if member.default is None:
            return {"anyOf": [schema, {"type": "null"}]}
        if member.name.endswith("duration"):
            schema["description"] = "In seconds."
        return schema | (
            {"default": member.default} if member.default and not member.is_required else {}
        )


def file_schema() -> Schema:
    definitions = Definitions()
    properties = {
        "$schema": {"type": "string"},
        "format": {"const": FORMAT},
        "format_version": {"const": FORMAT_VERSION},
        "header": definitions.reference(Envelope),
        "agreements": {"type": "array", "items": definitions.reference(Agreement)},
        "works": {"type": "array", "items": definitions.reference(Work)},
    }
    definitions.schemas["Work"]["properties"]["transaction"] = {
        "description": "The CWR transaction that states the work.",
        "enum": list(TRANSACTION_TYPES),
        "default": TRANSACTION_TYPES[0],
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"Works and agreements, format version {FORMAT_VERSION}",
        "description": "Codes are CISAC's. A member left out is blank, unless it has a default.",
        "type": "object",
        "properties": properties,
        "anyOf": [{"required": ["works"]}, {"required": ["agreements"]}],
        "additionalProperties": False,
        "$defs": dict(sorted(definitions.schemas.items())),
    }
