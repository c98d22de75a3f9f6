from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.inputs import Input, any_of, text
from cwrportal.api.paging import PageQuery
from works.domain.listed import ListedParty
from works.parties.models import PartyList

MOST_ROWS = 10_000
_NO_FILE = "Send the file as a part named `file`. With curl: -F file=@PATH."


@extend_schema_field(
    {
        "type": "array",
        "maxItems": MOST_ROWS,
        "items": {
            "type": "object",
            "properties": {name: {"type": "string"} for name in ListedParty._fields},
            "required": ["ipi_name_number", "last_name", "kind"],
            "additionalProperties": False,
        },
    }
)
class Rows(serializers.Field[Any, Any, Any, Any]):
    """Only their shape is checked here. Their values are checked as a spreadsheet's are."""

    def to_internal_value(self, data: Any) -> list[dict[str, str]]:
        if not isinstance(data, list) or not 0 < len(data) <= MOST_ROWS:
            raise serializers.ValidationError(
                f"Send a list of 1 to {MOST_ROWS:,} parties, or a longer one as a file."
            )
        return [self._row(number, row) for number, row in enumerate(data, 1)]

    def _row(self, number: int, row: Any) -> dict[str, str]:
        if (
            not isinstance(row, Mapping)
            or row.keys() - ListedParty._fields
            or not any(row.values())
        ):
            names = ", ".join(ListedParty._fields)
            raise serializers.ValidationError(
                f"Row {number} must be an object with values under these names only: {names}."
            )
        for name, value in row.items():
            if value is not None and type(value) not in (str, int):
                raise serializers.ValidationError(f"Row {number}: {name} must be a string.")
        return {
            name: str(value).encode(errors="replace").decode()
            for name, value in row.items()
            if value is not None
        }


class PartyFileSerializer(Input):
    file = serializers.FileField(
        allow_empty_file=True,  # The service says what to do about it.
        error_messages={"required": _NO_FILE, "invalid": _NO_FILE},
        help_text="The whole list, as CSV or xlsx.",
    )


class PartyRowsSerializer(Input):
    rows = Rows(help_text="The whole list.")


class PartyListQuery(PageQuery):
    state = any_of(PartyList.State.values, "What became of the load.")


class PartyQuery(PageQuery):
    search = text("An IPI name or base number, or the start of a name.")

    def validate_cursor(self, cursor: str) -> Any:
        return f"{super().validate_cursor(cursor):011d}"  # It is an IPI name number.
