"""Which edits a society applies, and how."""

from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from django_scopes import scopes_disabled

from ingest.edits.custom import CustomEdit
from ingest.edits.policy import Mode, Policy, default_mode, home_countries, society_edits
from ingest.review.models import AddedEdit, EditSetting, StandingWaiver
from works.domain.territories import Countries, countries_of
from works.tenants.models import Account, Society


class SettableEdit(NamedTuple):
    id: str
    rule: str
    whose: str  # The society or group that the specification gives it to; blank for an added one.
    needs: str
    default: Mode
    mode: Mode
    added: CustomEdit | None = None


def _as_custom(definition: dict[str, Any]) -> CustomEdit:
    return replace(CustomEdit(**definition), values=tuple(definition["values"]))


def _settings(society: Society) -> tuple[dict[str, Mode], list[CustomEdit]]:
    with scopes_disabled():  # A publisher's file is judged by them.
        modes = EditSetting.objects.filter(society=society).values_list("edit", "mode")
        added = AddedEdit.objects.filter(society=society).order_by("pk")
        return {e: Mode(mode) for e, mode in modes}, [_as_custom(row.definition) for row in added]


def policy_of(society: Society) -> Policy:
    return Policy(society.code, *_settings(society))


def settable_edits(society: Society) -> dict[str, SettableEdit]:
    """By id: those that the society added, and then every society's."""
    modes, added = _settings(society)
    edits = [SettableEdit(e.id, e.rule, "", "file", Mode.REJECT, Mode.REJECT, e) for e in added]
    for edit in society_edits():
        default = default_mode(edit, society.code)
        edits.append(SettableEdit(edit.id, edit.rule, edit.society, edit.needs, default, default))
    return {edit.id: edit._replace(mode=modes.get(edit.id, edit.mode)) for edit in edits}


def countries_administered_by(society: Society) -> Countries:
    countries = 0
    for code in society.home_territories:
        countries |= countries_of(code)
    return countries or home_countries(society.code)


def waived_for(account: Account, on: date) -> set[str]:
    """The edits that a standing waiver spares this account."""
    waivers = StandingWaiver.objects.filter(account=account, until__gte=on, revoked_at=None)
    return set(waivers.values_list("edit", flat=True))
