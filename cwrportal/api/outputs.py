"""Parts that several answers share."""

from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from works.domain.shares import Share, as_decimal

Output = serializers.Serializer[Any]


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


class TenantSerializer(Output):
    code = serializers.CharField(help_text="As in file names.")
    name = serializers.CharField()
