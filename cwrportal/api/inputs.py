"""What requests may say. A name that is not known is refused, since it is probably misspelt."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from rest_framework import serializers

from cwrportal.web.paging import LARGEST_ID

M = TypeVar("M", bound=Model)


class Input(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [n for n in data if n not in self.fields]):
            cure = f"Use one of: {', '.join(self.fields)}." if self.fields else "Leave it out."
            raise serializers.ValidationError(
                {name: [f"This name is not known here. {cure}"] for name in unknown}
            )
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        given = cls(data=data)
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)


def text(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, max_length=200, help_text=help_text)


def a_reason(help_text: str, *, needed: bool = True) -> serializers.CharField:
    return serializers.CharField(
        required=needed, allow_blank=not needed, max_length=2000, help_text=help_text
    )


def a_file(help_text: str) -> serializers.FileField:
    """It may be empty: whatever reads it says what is wrong with that."""
    missing = "Send the file as a part named `file`. With curl: -F file=@PATH."
    return serializers.FileField(
        allow_empty_file=True,
        error_messages={"required": missing, "invalid": missing},
        help_text=help_text,
    )


def a_code(help_text: str) -> serializers.CharField:
    return serializers.CharField(max_length=200, help_text=help_text)


def a_day(help_text: str) -> serializers.DateField:
    invalid = "Write a date as in 2025-01-31."
    return serializers.DateField(
        required=False, help_text=help_text, error_messages={"invalid": invalid}
    )


def _not_among(choices: Iterable[str]) -> str:
    return f'"{{input}}" is not allowed. Use one of: {", ".join(choices)}.'


def one_of(values: Iterable[str], help_text: str = "", **options: Any) -> serializers.ChoiceField:
    choices = list(map(str, values))
    invalid = _not_among(choices)
    return serializers.ChoiceField(
        choices, error_messages={"invalid_choice": invalid}, help_text=help_text or None, **options
    )


def an_id(help_text: str, *, needed: bool = False) -> serializers.IntegerField:
    return serializers.IntegerField(
        required=needed, min_value=0, max_value=LARGEST_ID, help_text=help_text
    )


def yes_or_no(help_text: str) -> serializers.BooleanField:
    return serializers.BooleanField(default=None, allow_null=True, help_text=help_text)


def narrowed(rows: QuerySet[M], query: dict[str, Any], lookups: dict[str, str]) -> QuerySet[M]:
    """`lookups` has the lookup for each of the query's names."""
    return rows.filter(**{to: query[n] for n, to in lookups.items() if query.get(n) is not None})


def moment(help_text: str) -> serializers.DateTimeField:
    invalid = "Write a date or time as in 2025-01-31 or 2025-01-31T09:30:00Z."
    return serializers.DateTimeField(
        required=False, help_text=help_text, error_messages={"invalid": invalid}
    )


def any_of(values: Iterable[str], help_text: str) -> serializers.ListField:
    """The reference spells out values that have labels: an enum's, or a table of codes'."""
    labels = values if isinstance(values, Mapping) else {v: getattr(v, "label", v) for v in values}
    several = "Repeat it to allow several."
    child = serializers.ChoiceField(
        [(str(value), label) for value, label in labels.items()],
        error_messages={"invalid_choice": f"{_not_among(labels)} {several}"},
    )
    return serializers.ListField(child=child, required=False, help_text=f"{help_text} {several}")
