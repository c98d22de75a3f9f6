"""Parts that several answers share."""

import re
from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from works.domain.shares import RIGHTS, WHOLE, Share, as_decimal

Output = serializers.Serializer[Any]
RIGHT_NAMES = [right.name.lower() for right in RIGHTS]


class Link(serializers.URLField):
    """The address of a route that takes one id."""

    def __init__(self, route: str, source: str = "pk", **options: Any) -> None:
        super().__init__(source=source, **options)
        self.route = route

    def to_representation(self, value: Any) -> str:
        return str(self.context["request"].build_absolute_uri(reverse(self.route, args=[value])))


@extend_schema_field({"type": "string", "pattern": r"^\d+\.\d\d$", "example": "33.34"})
class Percentage(serializers.Field[Share, Any, str, Any]):
    """Text, so that no reader takes it for a float."""

    def to_representation(self, value: Share) -> str:
        return as_decimal(value)

    def to_internal_value(self, data: Any) -> Share:
        found = isinstance(data, str) and re.fullmatch(r"([0-9]{1,3})(?:\.([0-9]{1,2}))?", data)
        if found and (share := int(found[1] + (found[2] or "").ljust(2, "0"))) <= WHOLE:
            return share
        raise serializers.ValidationError(
            'Write a percentage from 0 to 100 as text, with two decimals at most: "33.34".'
        )


@extend_schema_field({"type": "string", "nullable": True})
class StaffOnlyText(serializers.Field[Any, Any, Any, Any]):
    """Null for a publisher."""

    def to_representation(self, value: Any) -> str | None:
        return str(value) if self.context["membership"].tenant.is_society else None


class IdentitySerializer(Output):
    name = serializers.CharField(source="*")
    ipi_name_number = serializers.CharField()
    ipi_base_number = serializers.CharField()


class LineSerializer(Output):
    """Who collects, and for whom."""

    writer = IdentitySerializer(
        source="line.writer", allow_null=True, help_text="Null if no writer is tied to the chain."
    )
    original_publisher = IdentitySerializer(
        source="line.publisher", allow_null=True, help_text="Null for the writer's own share."
    )
    collector = IdentitySerializer(source="line.collector")


def is_for_staff(answer: Output) -> bool:
    return bool(answer.context["membership"].tenant.is_society)


class TenantSerializer(Output):
    code = serializers.CharField(help_text="A society's CISAC code, or a publisher's handle here.")
    name = serializers.CharField()
