"""Inputs that take what a person would type, and give what an agreement holds."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import Any

from django import forms

from cwrportal.web.display.facts import affiliation
from works.domain.names import normalised
from works.domain.shares import as_percent
from works.domain.societies import SOCIETIES
from works.domain.territories import territories


@cache
def society_names() -> dict[str, str]:
    return {code: f"{affiliation(code)} ({code})" for code in SOCIETIES}


@cache
def territory_names() -> dict[str, str]:
    uses = Counter(normalised(each.name) for each in territories().values())
    return {
        code: f"{name} ({code})" if uses[normalised(name)] > 1 else name
        for code, name, _ in territories().values()
    }


class ByName(forms.CharField):
    """A code, typed as its name. A page offers the names once, in a datalist for the `noun`."""

    def __init__(self, names: Mapping[str, str], noun: str, **options: Any) -> None:
        widget = forms.TextInput({"list": f"{noun}-names", "autocomplete": "off"})
        super().__init__(required=False, max_length=100, widget=widget, **options)
        self.names, self.noun = names, noun

    def prepare_value(self, value: Any) -> Any:
        return self.names.get(value, value)

    def clean(self, value: Any) -> str:
        if not (typed := super().clean(value)):
            return ""
        wanted = normalised(typed)
        bare = {c: normalised(name.removesuffix(f"({c})")) for c, name in self.names.items()}
        found = [
            code
            for code, name in bare.items()
            if wanted in (name, name + code) or typed.zfill(len(code)) == code
        ]
        if len(found) == 1:
            return found[0]
        codes = {name: code for code, name in bare.items()}
        close = found or [code for code, name in bare.items() if name.startswith(wanted)]
        close = close or [codes[name] for name in get_close_matches(wanted, codes, cutoff=0.75)]
        guesses = " or ".join(self.names[code] for code in close[:3])
        cure = f"Did you mean {guesses}?" if close else "Type a few letters, and choose one."
        raise forms.ValidationError(f"“{typed}” is not a {self.noun} in the list. {cure}")


class Percentage(forms.CharField):
    def __init__(self, label: str) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "placeholder": "0"})
        super().__init__(label=label, required=False, widget=widget)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int):
            return as_percent(value).removesuffix("%") if value else ""
        return value

    def clean(self, value: Any) -> int:
        typed = super().clean(value).removesuffix("%").strip().replace(",", ".") or "0"
        if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{0,2})?", typed) or Decimal(typed) > 100:
            raise forms.ValidationError("Enter 0 to 100, with up to two decimals, such as 33.33.")
        return int(Decimal(typed) * 100)


class Rate(Percentage):
    """Blank is not the same as 0."""

    def __init__(self, label: str) -> None:
        super().__init__(label)
        del self.widget.attrs["placeholder"]

    def prepare_value(self, value: Any) -> Any:
        return "0" if value == 0 else super().prepare_value(value)

    def clean(self, value: Any) -> Any:
        return super().clean(value) if (value or "").strip() else None


class IpiNameNumber(forms.CharField):
    """People leave out its leading zeros, and group its digits."""

    def clean(self, value: Any) -> str:
        digits = re.sub(r"[ .-]", "", super().clean(value))
        if not re.fullmatch("[0-9]{0,11}", digits):
            raise forms.ValidationError("An IPI name number has up to eleven digits. Correct it.")
        return digits and digits.zfill(11)


class Day(forms.DateField):
    def __init__(self, label: str, *, required: bool = False, **options: Any) -> None:
        super().__init__(
            label=label,
            required=required,
            input_formats=["%Y-%m-%d"],
            widget=forms.DateInput({"type": "date", "max": "9999-12-31"}, "%Y-%m-%d"),
            error_messages={"invalid": "Enter a real date, such as 2030-12-31."},
            **options,
        )

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.year < 1000:
            raise forms.ValidationError("Write the year with all four digits.")
