"""A work as the JSON file of works has it, in requests, answers and the API's description."""

import re
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from ingest.formats.json.schema import Definitions
from ingest.formats.json.values import BadJson, from_json, to_json
from works.domain.work import Work

_NAME = "Json"  # Before each type's name, among the description's components.
_PREFIX = f"#/components/schemas/{_NAME}"


def schema_of(kind: type) -> dict[str, Any]:
    """Of a work, or of one of its parts."""
    return {"allOf": [{"$ref": _PREFIX + kind.__name__}]}


@extend_schema_field(schema_of(Work))
class WorkField(serializers.Field[Work, Any, Any, Any]):
    def to_representation(self, value: Work) -> Any:
        return to_json(value)

    def to_internal_value(self, data: Any) -> Work:
        """Unless it says, a work that states no ownership has its chains derived."""
        if not isinstance(data, dict):
            raise serializers.ValidationError("Send the work as an object.")
        try:
            work = from_json(Work, {"submitter_work_number": ""} | data)
        except BadJson as bad:
            paths = (re.sub(r"\[(\d+)\]", r".\1", fault.path) for fault in bad.faults)
            faults: dict[str, Any] = {
                path: [fault.message] for path, fault in zip(paths, bad.faults, strict=True)
            }
            raise serializers.ValidationError(faults) from None
        if "chains_are_derived" not in data:
            work.chains_are_derived = not any(any(p.shares) or p.territories for p in work.parties)
        return work


def _in_openapi(schema: Any) -> Any:
    """OpenAPI 3.0 has its own word for null, and takes no empty list."""
    if not isinstance(schema, dict):
        return schema
    if {"type": "null"} in schema.get("anyOf", ()):
        return {"allOf": schema["anyOf"][:1], "nullable": True}
    return {key: _in_openapi(value) for key, value in schema.items() if value != []}


def describe_works(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """A hook of drf-spectacular's."""
    definitions = Definitions(_PREFIX)
    definitions.reference(Work)
    definitions.schemas["Work"]["required"].remove("submitter_work_number")
    for name, schema in definitions.schemas.items():
        result["components"]["schemas"][_NAME + name] = _in_openapi(schema)
    return result
