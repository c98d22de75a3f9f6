"""What a member does to its writers and publishers, and to its own standard terms."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db import transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.catalogue.agreements import agreements_naming, mark_outdated
from works.catalogue.directory import Directory, index
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import Catalogue, CatalogueParty
from works.catalogue.selectors import catalogue_works
from works.catalogue.services import require_editor
from works.domain.identifiers import is_ipi_base_number, is_ipi_name_number
from works.domain.shares import HALF, SHARE_FIELDS, SOCIETY_FIELDS, Shares
from works.domain.societies import SOCIETIES
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

EDITABLE = (*CatalogueParty.DESCRIPTION, "controlled")
SHARES = SHARE_FIELDS
LONGEST_NAME, LONGEST_NUMBER = 160, 9


@transaction.atomic
def add_party(
    *, kind: str, number: str = "", details: Mapping[str, Any], by: Membership
) -> CatalogueParty:
    """`details` are some of EDITABLE. A blank number gets the next free one."""
    require_editor(by)
    directory = Directory(lock_catalogue(by.tenant_id))
    directory.own()  # Or the publisher could be entered twice.
    directory.save()
    if not (number.isascii() and number.isprintable()) or len(number) > LONGEST_NUMBER:
        raise Invalid(
            number=_("Use up to %(most)s plain letters and digits.") % {"most": LONGEST_NUMBER}
        )
    number = number.strip().upper() or directory.next_number()
    if holder := CatalogueParty.objects.filter(publisher=by.tenant_id, number=number).first():
        raise Invalid(
            number=_("%(holder)s has this number. Choose another, or leave it blank.")
            % {"holder": holder}
        )
    row = CatalogueParty(publisher_id=by.tenant_id, kind=kind, number=number, controlled=False)
    _apply(row, details)
    row.save()
    directory.save()
    log_change(row, action=f"{kind} entered", tenant=by.tenant, by=by.user, after=dict(details))
    return row


@transaction.atomic
def edit_party(
    *, row: CatalogueParty, details: Mapping[str, Any], revises: int, by: Membership
) -> CatalogueParty:
    """`revises` is the revision that its author saw. A worker takes the change to its works."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    if not (current := CatalogueParty.objects.filter(pk=row.pk).first()):
        raise AlreadyDecided(_("Someone has removed %(row)s meanwhile.") % {"row": row})
    row = current
    if row.revision != revises:
        raise AlreadyDecided(_("Someone has changed %(row)s meanwhile.") % {"row": row})
    before = {name: getattr(row, name) for name in details if getattr(row, name) != details[name]}
    if before:
        after = {name: details[name] for name in before}
        _apply(row, after)
        row.revision += 1
        row.unapplied = " ".join(sorted({*row.unapplied.split(), *after}))
        row.save(force_update=True)
        action = f"{row.kind} edited"
        log_change(row, action=action, tenant=by.tenant, by=by.user, before=before, after=after)
    return row


@transaction.atomic
def remove_party(*, row: CatalogueParty, by: Membership) -> None:
    """Only one that nothing names. Earlier revisions of works keep their own copy of it."""
    require_editor(by)
    if row.pk == lock_catalogue(by.tenant_id).own_party_id:
        raise Invalid(
            **{
                "": _("%(row)s is your own company, which every chain of title needs.")
                % {"row": row}
            }
        )
    if row.works.exists() or agreements_naming(row).exists():
        raise Invalid(
            **{
                "": _("Works or agreements name %(row)s. Take it out of those first.")
                % {"row": row}
            }
        )
    before = {name: getattr(row, name) for name in ("number", *EDITABLE)}
    log_change(row, action=f"{row.kind} removed", tenant=by.tenant, by=by.user, before=before)
    try:
        row.delete()
    except ProtectedError:
        raise Invalid(
            **{
                "": _("%(row)s has a part in a royalty statement, so the entry is kept.")
                % {"row": row}
            }
        ) from None


@transaction.atomic
def set_terms(*, details: Mapping[str, Any], shares: Shares, by: Membership) -> Catalogue:
    """The publisher's own details, and what it takes of a writer's part when no agreement says."""
    require_editor(by)
    catalogue = lock_catalogue(by.tenant_id)
    directory = Directory(catalogue)
    own = directory.own()
    directory.save()
    problems = {
        name: _("Name the society that collects this right for you, or choose “No society”.")
        for name, share in zip(SOCIETY_FIELDS, shares, strict=True)
        if share and not details.get(name, getattr(own, name))
    }
    if shares[0] > HALF:
        problems["pr_share"] = _("Publishers may own half of the performing right at most.")
    if problems:
        raise Invalid(**problems)
    catalogue.own_party = edit_party(row=own, details=details, revises=own.revision, by=by)
    before, after = (
        {n: getattr(catalogue, n) for n in SHARES},
        dict(zip(SHARES, shares, strict=True)),
    )
    if before != after:
        for name, share in after.items():
            setattr(catalogue, name, share)
        catalogue.save(update_fields=SHARES)
        mark_outdated(catalogue_works().filter(chains_are_derived=True), "Standard terms changed")
        log_change(
            catalogue, action="terms set", tenant=by.tenant, by=by.user, before=before, after=after
        )
    return catalogue


def _apply(row: CatalogueParty, details: Mapping[str, Any]) -> None:
    for name, value in details.items():
        setattr(row, name, value)
    # What came in a file may be faulty, and must not bar a change to something else.
    problems = {name: text for name, text in _problems(row) if name in details or not row.pk}
    if problems:
        raise Invalid(**problems)
    index(row)


def _problems(row: CatalogueParty) -> Iterator[tuple[str, str]]:
    if not row.last_name.strip():
        yield "last_name", _("Fill this in.")
    for name in ("last_name", "first_name"):
        text = getattr(row, name)
        if len(text) > LONGEST_NAME or any(each < " " or each == "\x7f" for each in text):
            yield (
                name,
                _("Write it on one line, in up to %(most)s characters.") % {"most": LONGEST_NAME},
            )
    if row.first_name and row.kind == CatalogueParty.Kind.PUBLISHER:
        yield (
            "first_name",
            _("Only a writer has a first name. Put a publisher's whole name in one."),
        )
    if number := row.ipi_name_number:
        same = {"publisher": row.publisher_id, "kind": row.kind, "ipi_name_number": number}
        if not is_ipi_name_number(number):
            yield (
                "ipi_name_number",
                _(
                    "Its last two digits do not fit the rest. "
                    "Check it for a typing mistake, or leave it blank."
                ),
            )
        elif holder := CatalogueParty.objects.filter(**same).exclude(pk=row.pk).first():
            yield (
                "ipi_name_number",
                _("%(holder)s (%(number)s) has this number. Use that entry.")
                % {"holder": holder, "number": holder.number},
            )
    if row.ipi_base_number and not is_ipi_base_number(row.ipi_base_number):
        yield (
            "ipi_base_number",
            _(
                "An IPI base number looks like I-000000229-7. "
                "Check it for a typing mistake, or leave it blank."
            ),
        )
    for name in SOCIETY_FIELDS:
        if getattr(row, name) and getattr(row, name) not in SOCIETIES:
            yield name, _("No society has this code. Use CISAC's three digits, such as 052.")
