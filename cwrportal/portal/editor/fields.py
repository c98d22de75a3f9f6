"""Inputs that take what a person would type, and give what a work holds."""

import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from cwrportal.web.display.facts import duration
from works.domain.alphabets import as_typed
from works.domain.codes import code_table
from works.domain.identifiers import printed_iswc


class Text(forms.CharField):
    def __init__(self, most: int = 640) -> None:
        super().__init__(required=False, max_length=most)

    def clean(self, value: Any) -> str:
        return as_typed(super().clean(value), len(value) * 3)


class Reference(Text):
    """A number of the publisher's own."""

    def clean(self, value: Any) -> str:
        return super().clean(value).upper()


class Identifier(Reference):
    """People print it with hyphens, dots and spaces."""

    def clean(self, value: Any) -> str:
        return re.sub(r"[\s.\u2010-\u2015-]", "", super().clean(value))


class Iswc(Identifier):
    def prepare_value(self, value: Any) -> Any:
        return printed_iswc(value)

    def clean(self, value: Any) -> str:
        iswc = super().clean(value)
        if iswc and not re.fullmatch("T[0-9]{10}", iswc):
            raise forms.ValidationError(_("An ISWC is T and ten digits, such as T-034.524.680-1."))
        return iswc


class Ean(Identifier):
    def clean(self, value: Any) -> str:
        digits = super().clean(value)
        return digits.zfill(13) if len(digits) == 12 else digits  # A UPC.


class InPieces(Identifier):
    """One identifier that the work holds in several fields, of these sizes."""

    def __init__(self, sizes: Mapping[str, int], lengths: tuple[int, ...], example: str) -> None:
        super().__init__()
        self.sizes, self.lengths, self.example = sizes, lengths, example

    def clean(self, value: Any) -> Any:
        text, pieces = super().clean(value).removeprefix("ISAN").removeprefix("105240/"), {}
        if text and len(text) not in self.lengths:
            raise forms.ValidationError(
                _("Copy the whole of it. It looks like %(example)s.") % {"example": self.example}
            )
        for name, size in self.sizes.items():
            pieces[name], text = text[:size], text[size:]
        return pieces


class Duration(Text):
    def prepare_value(self, value: Any) -> Any:
        return duration(value) if value else ""

    def clean(self, value: Any) -> Any:
        typed = super().clean(value) or "0:00"
        if not re.fullmatch(r"[0-9]{1,3}(:[0-5][0-9]){1,2}", typed):
            raise forms.ValidationError(
                _("Write minutes and seconds as 3:45, or hours too as 1:03:45.")
            )
        return sum(int(part) * 60**n for n, part in enumerate(reversed(typed.split(":"))))


class Count(Text):
    def prepare_value(self, value: Any) -> Any:
        return value or ""

    def clean(self, value: Any) -> Any:
        typed = super().clean(value) or "0"
        if not re.fullmatch("[0-9]{1,4}", typed):
            raise forms.ValidationError(_("Enter a whole number, of up to four digits."))
        return int(typed)


class Choice(Text):
    """`blank` is what no choice is called; None if one must be made."""

    def __init__(
        self, options: Mapping[str, StrOrPromise], blank: StrOrPromise | None = ""
    ) -> None:
        super().__init__()
        self.options = dict(options) if blank is None else {"": blank, **options}

    def clean(self, value: Any) -> str:
        if value not in self.options:
            raise forms.ValidationError(_("Choose one from the list."))
        return str(value)


def listed(table: str, blank: StrOrPromise | None = "", without: str = "") -> Choice:
    options = [each for each in code_table(table).items() if each[0] != without]
    is_long = len(options) > 12
    return Choice(dict(sorted(options, key=lambda each: each[1]) if is_long else options), blank)


class Tick(Text):
    def __init__(self, on: object = True, off: object = False) -> None:
        super().__init__()
        self.on, self.off = on, off

    def prepare_value(self, value: Any) -> Any:
        return "on" if value == self.on else ""

    def clean(self, value: Any) -> Any:
        return self.on if value else self.off
