"""Whom a publisher sends to: the societies that it has accounts with, and those that it adds."""

import re
from datetime import datetime
from typing import Any

from django.db import transaction
from django.forms.models import model_to_dict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.edits.coverage import applies_to
from ingest.edits.policy import society_edits
from ingest.formats.cwr.versions import V21, V22, V30, Version
from ingest.sending.characters import character_sets
from ingest.sending.models import Recipient
from ingest.sending.numbering import LAST_SEQUENCE, numbers_used
from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.services import require_editor
from works.domain.societies import SOCIETIES, find_real_society
from works.tenants.errors import Invalid
from works.tenants.models import Account, Membership
from works.tenants.selectors import accounts, usual_sender_code

ONLY_EDITORS = gettext_lazy(
    "Only a publisher's admin or editor can send works or change recipients."
)
SETTINGS = ("name", "version", "sender_code", "character_set", "takes_agreements")
_LICENSEE_CODE = re.compile(r"(?=.*[A-Z])[A-Z0-9]{2,4}")


def default_version(society_code: str) -> Version:
    """2.2 where the specification has a hub or edits of 2.2 for it; else 2.1, which all read."""
    own = (edit for edit in society_edits() if applies_to(edit, society_code))
    uses_22 = any(V22 in edit.versions and V21 not in edit.versions for edit in own)
    return V22 if uses_22 or SOCIETIES[society_code].hub else V21


def hosted_accounts() -> dict[str, Account]:
    return {account.society.code: account for account in accounts()}


def recipients() -> list[Recipient]:
    """By name, each with its `account` if it is hosted. One is not stored until it is used."""
    hosted = hosted_accounts()
    found = {each.code: each for each in Recipient.objects.select_related("server")}
    for code, account in hosted.items():
        new = Recipient(
            publisher=account.publisher,
            code=code,
            name=account.society.name,
            version=V22,
            sender_code=usual_sender_code(account.publisher, hosted.values()),
        )
        recipient = found.setdefault(code, new)
        recipient.account = account
        recipient.sender_code = account.sender_code or recipient.sender_code
    shown = (each for each in found.values() if each.account or not each.is_removed)
    return sorted(shown, key=lambda each: (each.is_licensee, each.name.upper()))


def recipient_with(code: str) -> Recipient | None:
    return next((each for each in recipients() if each.code == code), None)


@transaction.atomic
def add_recipient(
    *,
    code: str,
    kind: str = Recipient.Kind.SOCIETY,
    next_sequence: int | None = None,
    by: Membership,
    at: datetime,
    **settings: Any,
) -> Recipient:
    """A society is named by its code or name. One that was removed goes on with its numbers."""
    require_editor(by, ONLY_EDITORS)
    lock_catalogue(by.tenant_id)
    new = _new_licensee(code) if kind == Recipient.Kind.LICENSEE else _new_society(code)
    if listed := recipient_with(new.code):
        raise Invalid(
            code=_("%(listed)s is one of your recipients already. Change its settings there.")
            % {"listed": listed}
        )
    new.publisher_id, new.sender_code = by.tenant_id, usual_sender_code(by.tenant, accounts())
    recipient = Recipient.objects.filter(code=new.code).first() or new
    recipient.is_removed = False
    _apply(recipient, {name: value for name, value in settings.items() if value != ""})
    _number_from(recipient, next_sequence, at)
    _save(recipient, "recipient added", None, by)
    return recipient


@transaction.atomic
def change_recipient(
    *, code: str, next_sequence: int | None = None, by: Membership, at: datetime, **settings: Any
) -> Recipient:
    require_editor(by, ONLY_EDITORS)
    recipient = locked_recipients(by, [code])[0]
    before = _described(recipient)
    _apply(recipient, settings)
    _number_from(recipient, next_sequence, at)
    _save(recipient, "recipient changed", before, by)
    return recipient


@transaction.atomic
def remove_recipient(*, code: str, by: Membership) -> None:
    require_editor(by, ONLY_EDITORS)
    recipient = locked_recipients(by, [code])[0]
    if recipient.account:
        raise Invalid(
            code=_("You have an account with %(recipient)s, so it stays in the list.")
            % {"recipient": recipient}
        )
    recipient.is_removed = True
    _save(recipient, "recipient removed", None, by)


def locked_recipients(by: Membership, codes: list[str]) -> list[Recipient]:
    """Each is stored, and nobody else changes or numbers it until the transaction ends."""
    lock_catalogue(by.tenant_id)
    mine = {each.code: each for each in recipients()}
    if unknown := [code for code in codes if code not in mine]:
        choices = ", ".join(f"{code} ({each})" for code, each in mine.items())
        cure = (
            _("Add it first, or choose from: %(choices)s.") % {"choices": choices}
            if mine
            else _("Add it first.")
        )
        raise Invalid(
            to=_('"%(unknown)s" is not one of your recipients. %(cure)s')
            % {"unknown": unknown[0], "cure": cure}
        )
    chosen = [mine[code] for code in dict.fromkeys(codes)]
    for each in chosen:
        if not each.pk:
            each.save()
    return chosen


def _new_society(code_or_name: str) -> Recipient:
    society = find_real_society(code_or_name)
    if not society:
        raise Invalid(
            code=_('"%(code_or_name)s" is no society. Give its CISAC code, such as 035.')
            % {"code_or_name": code_or_name}
        )
    return Recipient(code=society.code, name=society.name, version=default_version(society.code))


def _new_licensee(code: str) -> Recipient:
    code = code.strip().upper()
    if not _LICENSEE_CODE.fullmatch(code):
        raise Invalid(code=_("A licensee's code is two to four letters or digits, with a letter."))
    return Recipient(kind=Recipient.Kind.LICENSEE, code=code, version=V30)


def _apply(recipient: Recipient, settings: dict[str, Any]) -> None:
    for name in SETTINGS if recipient.is_licensee else SETTINGS[1:]:
        setattr(recipient, name, settings.get(name, getattr(recipient, name)))
    recipient.sender_code = recipient.sender_code.strip().upper()
    version, problems = Version(recipient.version), {}
    if not recipient.name.strip():
        problems["name"] = _("Give the licensee's name.")
    if recipient.is_licensee and version is not V30:
        problems["version"] = _("Licensed uses are reported in CWR 3.0 only. Choose that.")
    longest = 4 if version is V30 else 3
    if given := recipient.code_given_by_society:
        if recipient.sender_code != given:
            problems["sender_code"] = _(
                "%(recipient)s has given you %(given)s. Only it can change that."
            ) % {"recipient": recipient, "given": given}
    elif not re.fullmatch(f"[A-Z0-9]{{2,{longest}}}", recipient.sender_code):
        problems["sender_code"] = _(
            "In CWR %(version)s a sender code is 2 to %(longest)s letters or digits. "
            "Enter the one that this recipient knows you by."
        ) % {"version": version, "longest": longest}
    if recipient.character_set not in ("", *(allowed := character_sets(version))):
        problems["character_set"] = _(
            "CWR %(version)s cannot be written in %(character_set)s. "
            "Leave it automatic, or choose from: %(choices)s."
        ) % {
            "version": version,
            "character_set": recipient.character_set,
            "choices": ", ".join(allowed),
        }
    if problems:
        raise Invalid(**problems)


def _number_from(recipient: Recipient, sequence: int | None, at: datetime) -> None:
    if sequence is None:
        return
    year = timezone.localdate(at).year
    if not 1 <= sequence <= LAST_SEQUENCE:
        raise Invalid(
            next_sequence=_("A file's number is from 1 to %(most)s.") % {"most": LAST_SEQUENCE}
        )
    if sequence in (used := numbers_used([recipient], year)[recipient.code]):
        raise Invalid(
            next_sequence=_(
                "%(recipient)s has had a file numbered %(sequence)s this year. "
                "Choose another: the highest so far is %(used)s."
            )
            % {"recipient": recipient, "sequence": sequence, "used": max(used)}
        )
    recipient.sequence_year, recipient.next_sequence = year, sequence


def _described(recipient: Recipient) -> dict[str, Any]:
    return model_to_dict(recipient, ["code", *SETTINGS, "sequence_year", "next_sequence"])


def _save(recipient: Recipient, action: str, before: dict[str, Any] | None, by: Membership) -> None:
    recipient.save()
    after = _described(recipient)
    log_change(recipient, action=action, tenant=by.tenant, by=by.user, before=before, after=after)
