"""Inputs that take what a person would type, and give what an agreement holds."""

import re
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import Any

from django import forms
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.web.display.facts import affiliation
from works.domain.names import normalised
from works.domain.shares import as_percent
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, SOCIETIES
from works.domain.territories import territories


@cache
def society_names() -> dict[str, str]:
    return {code: f"{affiliation(code)} ({code})" for code in SOCIETIES}


def society_choices(blank: str) -> list[tuple[str, str]]:
    listed = [each for each in SOCIETIES.values() if each.code not in (ALL_SOCIETIES, NO_SOCIETY)]
    listed.sort(key=lambda each: each.name.casefold())
    return [
        ("", blank),
        *((e.code, f"{e.name} ({', '.join(filter(None, (e.code, e.country)))})") for e in listed),
    ]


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
        guesses = get_text_list([self.names[code] for code in close[:3]], _("or"))
        cure = (
            _("Did you mean %(guesses)s?") % {"guesses": guesses}
            if close
            else _("Type a few letters, and choose one.")
        )
        raise forms.ValidationError(
            _("“%(typed)s” is not in the list. %(cure)s") % {"typed": typed, "cure": cure}
        )


class Percentage(forms.CharField):
    def __init__(self, label: StrOrPromise) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "placeholder": "0"})
        super().__init__(label=label, required=False, widget=widget)

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, int):
            return as_percent(value).removesuffix("%") if value else ""
        return value

    def clean(self, value: Any) -> int:
        typed = super().clean(value).removesuffix("%").strip().replace(",", ".") or "0"
        if not re.fullmatch(r"[0-9]{1,3}(\.[0-9]{0,2})?", typed) or Decimal(typed) > 100:
            raise forms.ValidationError(
                _("Enter 0 to 100, with up to two decimals, such as 33.33.")
            )
        return int(Decimal(typed) * 100)


class Rate(Percentage):
    """Blank is not the same as 0."""

    def __init__(self, label: StrOrPromise) -> None:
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
            raise forms.ValidationError(
                _("An IPI name number has up to eleven digits. Correct it.")
            )
        return digits and digits.zfill(11)


class Day(forms.DateField):
    def __init__(self, label: StrOrPromise, *, required: bool = False, **options: Any) -> None:
        super().__init__(
            label=label,
            required=required,
            input_formats=["%Y-%m-%d"],
            widget=forms.DateInput({"type": "date", "max": "9999-12-31"}, "%Y-%m-%d"),
            error_messages={"invalid": gettext_lazy("Enter a real date, such as 2030-12-31.")},
            **options,
        )

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value.year < 1000:
            raise forms.ValidationError(_("Write the year with all four digits."))
