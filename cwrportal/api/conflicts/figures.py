"""Who claims, holds and keeps what, by region and right."""

from rest_framework import serializers

from cwrportal.api.outputs import LineSerializer, Output, Percentage
from works.conflicts.models import Conflict
from works.domain.shares import Right
from works.domain.territories import Countries


class _Figures(Output):
    claimed = Percentage(help_text="As sent. It is `cut`, `held` and `kept` together.")
    cut = Percentage(help_text="Taken away by rulings and concessions.")
    held = Percentage(help_text="Not paid while it is in dispute.")
    kept = Percentage(help_text="Paid.")


class LineFiguresSerializer(LineSerializer, _Figures):
    pass


class ClaimFiguresSerializer(_Figures):
    claim_id = serializers.IntegerField(source="claim")
    contested = Percentage(help_text="The most that a split can award it.")
    lines = LineFiguresSerializer(many=True)


class RightFiguresSerializer(Output):
    kind = serializers.ChoiceField(
        Conflict.Kind.choices, allow_null=True, help_text="Null if this right is not in dispute."
    )
    total = Percentage(help_text="After cuts. A line that several sides state counts once.")
    excess = Percentage(help_text="How much too much is claimed.")
    claims = ClaimFiguresSerializer(many=True)


class FiguresByRightSerializer(Output):
    pr = RightFiguresSerializer(help_text="Performing right.")
    mr = RightFiguresSerializer(help_text="Mechanical right.")
    sr = RightFiguresSerializer(help_text="Synchronisation right.")

    def to_representation(self, instance: tuple[object, ...]) -> dict[str, object]:
        return super().to_representation({r.name.lower(): instance[r] for r in Right})


class CountryCodes(serializers.ListField):
    child = serializers.CharField()

    def to_representation(self, value: Countries) -> list[str]:  # type: ignore[override]
        return [f"{bit:04d}" for bit in range(value.bit_length()) if value >> bit & 1]


class RegionSerializer(Output):
    name = serializers.CharField(help_text='For people, such as "World except Germany".')
    countries = CountryCodes(help_text="TIS codes. All have the same figures.")
    disputed = serializers.BooleanField(source="is_disputed")
    rights = FiguresByRightSerializer()
