"""Agreements that a member enters in its catalogue, and perhaps files with a hosted society."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.review.agreements import enter_agreement, require_revision
from ingest.review.vetting import vet_agreement
from works.agreements.models import Agreement
from works.audit.services import log_change
from works.catalogue.agreements import keep_agreements, mark_outdated, works_assigned_by
from works.catalogue.directory import Directory, describe, parties_in
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import Catalogue, CatalogueAgreement, CatalogueParty
from works.catalogue.services import require_editor
from works.domain import agreement as domain
from works.domain.plain import to_plain
from works.domain.shares import Share
from works.domain.societies import SOCIETIES
from works.tenants.errors import Invalid
from works.tenants.models import Account, Membership

LONGEST_NUMBER = 14


@transaction.atomic
def save_agreement(
    *,
    terms: domain.Agreement,
    revises: int | None = None,
    administers: bool = False,
    writer_rate: Share | None = None,
    file_with: Account | None = None,
    by: Membership,
    at: datetime,
) -> CatalogueAgreement:
    """It must pass the edits that an AGR does. `revises` is the revision that its author saw.

    Problems are named as in `terms`. Its parties are completed in place, from the directory.
    """
    require_editor(by)
    catalogue = lock_catalogue(by.tenant_id)
    number = terms.submitter_agreement_number
    earlier = CatalogueAgreement.objects.filter(publisher=by.tenant_id, number=number).first()
    require_revision(number, earlier.revision if earlier else None, revises)
    is_with_a_writer = terms.agreement_type in domain.ORIGINAL_TYPES
    if administers and is_with_a_writer:
        raise Invalid(administers=_("Only a publisher appoints an administrator. Change the type."))
    if writer_rate is not None and not is_with_a_writer:
        raise Invalid(writer_rate=_("Only an agreement with a writer has this. Leave it blank."))
    _complete_parties(catalogue, terms)
    vet_agreement(terms, None, timezone.localdate(at))
    private: dict[str, Any] = {"administers": administers, "writer_rate": writer_rate}
    (row,) = keep_agreements(publisher_id=by.tenant_id, stated=[terms], at=at, **private)
    if not earlier or row.revision != earlier.revision:
        log_change(
            row,
            action="agreement revised" if earlier else "agreement entered",
            tenant=by.tenant,
            by=by.user,
            before=earlier.stated | {n: getattr(earlier, n) for n in private} if earlier else None,
            after=to_plain(terms) | private,
        )
    if file_with:
        file_agreement(row=row, account=file_with, by=by, at=at)
    return row


def _complete_parties(catalogue: Catalogue, terms: domain.Agreement) -> None:
    directory = Directory(catalogue)
    directory.own()
    directory.read([terms])
    for kind, party in parties_in(terms):
        row = directory.row_for(kind, party)
        if party.party_number not in ("", row.number):
            holder = CatalogueParty.objects.filter(number=party.party_number).first()
            place = next(n for n, each in enumerate(terms.parties) if each is party)
            problem = _("%(holder)s has this number. Choose another, or leave it blank.") % {
                "holder": holder or _("Another party")
            }
            raise Invalid(**{f"parties.{place}.party_number": problem})
        if not party.party_number:
            describe(party, row, blanks_only=True)
    directory.save()


@transaction.atomic
def file_agreement(
    *, row: CatalogueAgreement, account: Account, by: Membership, at: datetime
) -> Agreement:
    """As a new agreement there, or as a new version of the one that the society has."""
    lock_catalogue(by.tenant_id)
    row.refresh_from_db()
    on_file = Agreement.objects.filter(account=account, submitter_number=row.number).first()
    revises = on_file.latest_id if on_file else None
    return enter_agreement(account=account, terms=row.terms, revises=revises, by=by, at=at)


@transaction.atomic
def set_society_numbers(
    *, row: CatalogueAgreement, numbers: Mapping[str, str], by: Membership
) -> None:
    """What societies call it, by their codes, for those that say so outside an ACK. Blank forgets one."""
    require_editor(by)
    for code, number in numbers.items():
        if code not in SOCIETIES:
            raise Invalid(
                society_numbers=_(
                    'No society has the code "%(code)s". Use three digits, such as 052.'
                )
                % {"code": code}
            )
        if len(number) > LONGEST_NUMBER or not (number.isascii() and number.isprintable()):
            raise Invalid(
                society_numbers=_("A society's number has up to %(most)s plain letters and digits.")
                % {"most": LONGEST_NUMBER}
            )
    lock_catalogue(by.tenant_id)
    row.refresh_from_db()
    before = row.society_numbers
    row.society_numbers = {
        code: text.upper() for code, text in (before | dict(numbers)).items() if text
    }
    if row.society_numbers != before:
        row.save(update_fields=["society_numbers"])
        log_change(
            row, action="society's number set", tenant=by.tenant, by=by.user, after=dict(numbers)
        )


@transaction.atomic
def remove_agreement(*, row: CatalogueAgreement, by: Membership) -> None:
    """For one entered by mistake. What a society has on file stands."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    log_change(row, action="agreement removed", tenant=by.tenant, by=by.user, before=row.stated)
    reached = works_assigned_by(by.tenant_id, [row.assignor_party_id])
    mark_outdated(reached, f"Agreement {row} was removed")
    row.delete()
