"""A society's admin chooses its edits and settings."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from ingest.edits.custom import CustomEdit, custom_id
from ingest.edits.policy import Mode
from ingest.review.decisions import check_again_if_any
from ingest.review.models import AddedEdit, EditFailure, EditSetting
from ingest.review.policies import settable_edits
from works.audit.services import log_change
from works.domain.territories import countries_of
from works.tenants.errors import Invalid, NotAllowed
from works.tenants.locks import lock_registry
from works.tenants.models import Membership, Society

FIRST_NUMBER, LAST_NUMBER = 501, 999  # An MSG record has three digits for an edit's number.


def _society_of(by: Membership) -> Society:
    if not by.may_configure_society:
        raise NotAllowed(_("Only a society's admin can change its edits and settings."))
    return lock_registry(by.tenant_id)


@transaction.atomic
def set_modes(
    *, modes: Mapping[str, Mode], check_queue_again: bool = False, by: Membership, at: datetime
) -> list[str]:
    """Returns the edits that changed. Setting another society's edit to anything but off adopts it."""
    society = _society_of(by)
    edits = settable_edits(society)
    if unknown := sorted(modes.keys() - edits.keys()):
        raise Invalid(
            modes=_("%(unknown)s is not an edit that a society can set. Choose a listed one.")
            % {"unknown": unknown[0]}
        )
    changed = [edit for edit, mode in modes.items() if mode != edits[edit].mode]
    for edit in changed:
        mode = modes[edit].value
        row, _is_new = EditSetting.objects.update_or_create(
            society=society, edit=edit, defaults={"mode": mode}
        )
        before, after = {"mode": edits[edit].mode.value}, {"mode": mode}
        log_change(row, action="edit set", tenant=society, by=by.user, before=before, after=after)
    if check_queue_again:
        _check_again(changed, by, at)
    return changed


def validate_added_edit(edit: CustomEdit) -> None:
    if problems := edit.problems():
        raise Invalid(**problems)
    if edit.id and edit.id[:4] != custom_id(FIRST_NUMBER, edit.kind, edit.record)[:4]:
        name = "kind" if edit.kind == "share" or edit.id[3:4] == "T" else "field"
        problem = _(
            "The id %(id)s tells publishers which record is at fault, so this edit cannot move to "
            "another. Add a new edit, and switch this one off."
        ) % {"id": edit.id}
        raise Invalid(**{name: problem})


@transaction.atomic
def save_added_edit(
    *, edit: CustomEdit, mode: Mode, check_queue_again: bool = False, by: Membership, at: datetime
) -> CustomEdit:
    """One with a blank id is new, and gets the next. An id never changes."""
    society = _society_of(by)
    added = AddedEdit.objects.filter(society=society)
    validate_added_edit(edit)
    if not edit.id:
        number = FIRST_NUMBER + added.count()
        if number > LAST_NUMBER:
            raise Invalid(
                kind=_("Every edit number is in use. Change an edit that is switched off.")
            )
        edit = replace(edit, id=custom_id(number, edit.kind, edit.record))
        row = AddedEdit(society=society, edit=edit.id, definition=None)
    elif found := added.filter(edit=edit.id).first():
        row = found
    else:
        raise Invalid(id=_("%(id)s is not an edit that this society added.") % {"id": edit.id})
    before, row.definition = row.definition, asdict(edit) | {"values": list(edit.values)}
    if before != row.definition:
        row.save()
        action = "edit changed" if before else "edit added"
        log_change(
            row, action=action, tenant=society, by=by.user, before=before, after=row.definition
        )
    set_modes(modes={edit.id: mode}, by=by, at=at)
    if check_queue_again:
        _check_again([edit.id], by, at)
    return edit


def _check_again(edits: list[str], by: Membership, at: datetime) -> None:
    failures = EditFailure.objects.filter(edit__in=edits)
    check_again_if_any(failures=failures, text="The society changed this edit.", by=by, at=at)


@transaction.atomic
def change_settings(
    *, approves_agreements_at_once: bool, home_territories: Sequence[str], by: Membership
) -> None:
    society = _society_of(by)
    if unknown := [code for code in home_territories if not countries_of(code)]:
        raise Invalid(
            home_territories=_('"%(unknown)s" is not a TIS code, such as 0826 or 2136.')
            % {"unknown": unknown[0]}
        )
    after = {
        "approves_agreements_at_once": approves_agreements_at_once,
        "home_territories": sorted(set(home_territories)),
    }
    before = {name: getattr(society, name) for name in after}
    if before != after:
        Society.objects.filter(pk=society.pk).update(**after)
        log_change(
            society,
            action="settings changed",
            tenant=society,
            by=by.user,
            before=before,
            after=after,
        )
