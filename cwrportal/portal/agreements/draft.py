"""An agreement while it is being typed: one form for its terms, and one for each row."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple, Self

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cwrportal.portal.agreements.forms import Part, PartyForm, TermsForm, TerritoryForm
from works.domain import agreement as domain

Values = dict[str, Any]


class Kind(NamedTuple):
    form: type[Part]
    noun: StrOrPromise
    most: int  # Together they stay below the number of fields that Django takes in one request.


KINDS = {
    "assignors": Kind(PartyForm, _("Assignor"), 5),
    "acquirers": Kind(PartyForm, _("Acquirer"), 25),
    "territories": Kind(TerritoryForm, _("Territory"), 300),
}
_ROLES = {"assignors": domain.ASSIGNOR, "acquirers": domain.ACQUIRER}


def _is_blank(row: Values) -> bool:
    return not any(value.strip() for name, value in row.items() if name != "inclusion_indicator")


class Draft:
    def __init__(self, header: Values, rows: dict[str, list[Values]]) -> None:
        self.header, self.rows = header, rows
        self.problems: dict[str, list[str]] = {}  # About "parties", "territories" or the whole.

    @classmethod
    def of(cls, terms: domain.Agreement) -> Self:
        header = asdict(terms)
        parties, rows = header.pop("parties"), {"territories": header.pop("territories")}
        for kind, role in _ROLES.items():
            rows[kind] = [party for party in parties if party["agreement_role"] == role]
        return cls(header, rows)

    @classmethod
    def typed(cls, data: Mapping[str, Any]) -> Self:
        rows: dict[str, list[Values]] = {kind: [] for kind in KINDS}
        for kind, (form, _noun, most) in KINDS.items():
            for n in range(most):
                keys = {name: f"{kind}-{n}-{name}" for name in form.base_fields}
                if any(key in data for key in keys.values()):
                    rows[kind].append({name: data.get(key, "") for name, key in keys.items()})
        return cls({name: data.get(name, "") for name in TermsForm.base_fields}, rows)

    @property
    def is_too_long(self) -> bool:
        return any(len(self.rows[kind]) > most for kind, (*_rest, most) in KINDS.items())

    def add_row(self, kind: str) -> str:
        """Returns the name of the new row's first text input."""
        if kind not in KINDS or len(self.rows[kind]) >= KINDS[kind].most:
            return ""
        self.rows[kind].append({})
        first = "tis_code" if kind == "territories" else "last_name"
        return f"{kind}-{len(self.rows[kind]) - 1}-{first}"

    def remove_row(self, prefix: str) -> None:
        for kind, rows in self.rows.items():
            self.rows[kind] = [row for n, row in enumerate(rows) if f"{kind}-{n}" != prefix]

    def lay_out(self, societies: list[tuple[str, str]], *, check: bool, focus: str = "") -> None:
        """Makes the forms. With `check`, blank rows are dropped and the rest are validated."""
        self.form = TermsForm(self.header) if check else TermsForm(initial=self.header)
        self.form.fields["society"].choices = societies  # type: ignore[attr-defined]
        self.parts: dict[str, list[Part]] = {}
        for kind, (form, noun, _most) in KINDS.items():
            rows = [row for row in self.rows[kind] if not (check and _is_blank(row))]
            self.parts[kind] = []
            for n, row in enumerate(rows or [{"inclusion_indicator": "I"}]):
                data = {f"{kind}-{n}-{name}": value for name, value in row.items()}
                part = form(data if check else None, initial=row, prefix=f"{kind}-{n}")
                part.title = f"{noun} {n + 1}" if len(rows) > 1 else str(noun)
                self.parts[kind].append(part)
        for field in self._fields():
            field.field.widget.attrs["autofocus"] = field.html_name == focus

    def _forms(self) -> list[Part]:
        return [self.form, *(part for parts in self.parts.values() for part in parts)]

    def _fields(self) -> Iterator[forms.BoundField]:
        return (field for form in self._forms() for field in form)

    def is_valid(self) -> bool:
        return all(form.is_valid() for form in self._forms())

    def faulty_fields(self) -> list[forms.BoundField]:
        return [field for field in self._fields() if field.errors]

    def can_add(self) -> dict[str, bool]:
        return {kind: len(self.parts[kind]) < most for kind, (*_rest, most) in KINDS.items()}

    def terms(self, earlier: domain.Agreement | None) -> domain.Agreement:
        """The form has no place for a name in its own script, so `earlier` gives those."""
        native = {p.party_number: p.native_name for p in earlier.parties} if earlier else {}
        parties = [
            domain.AgreementParty(
                **part.cleaned_data,
                agreement_role=role,
                native_name=native.get(part.cleaned_data["party_number"]),
            )
            for kind, role in _ROLES.items()
            for part in self.parts[kind]
        ]
        territories = [
            domain.AgreementTerritory(**part.cleaned_data)
            for part in self.parts["territories"]
            if part.cleaned_data["tis_code"]
        ]
        header = {k: v for k, v in self.form.cleaned_data.items() if k not in TermsForm.NOT_TERMS}
        return domain.Agreement(**header, parties=parties, territories=territories)

    def show(self, problems: dict[str, list[str]]) -> None:
        """Puts each of the service's problems beside its field."""
        parties = [part for kind in _ROLES for part in self.parts[kind]]
        places = {"": self.form} | {f"parties.{n}": part for n, part in enumerate(parties)}
        places |= {f"territories.{n}": part for n, part in enumerate(self.parts["territories"])}
        for name, found in problems.items():
            place, _, field = name.rpartition(".")
            if place in places and field in places[place].fields:
                places[place].add_error(field, forms.ValidationError(found))
            else:
                self.problems.setdefault(name.partition(".")[0] or "whole", []).extend(found)
