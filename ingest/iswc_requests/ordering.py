"""Asking an agency about a choice of works."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.answers.receiving import code_of_society
from ingest.formats.cwr import filenames
from ingest.formats.cwr.versions import V30
from ingest.formats.iswc.names import RESOLUTION_AGENCY, file_name
from ingest.formats.iswc.requests import identifier
from ingest.iswc.scanning import not_enabled
from ingest.iswc_requests.models import IswcOrder
from ingest.jobs.running import start_job
from ingest.sending.models import Recipient
from ingest.sending.numbering import take_number
from ingest.sending.recipients import default_version, hosted_accounts, recipient_with
from works.audit.services import log_change
from works.catalogue.choosing import Choice
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.services import require_editor
from works.domain.codes import code_table
from works.domain.identifiers import is_iswc
from works.domain.societies import society_name
from works.tenants.errors import Invalid
from works.tenants.models import Account, Membership, Tenant
from works.tenants.selectors import accounts, usual_sender_code

WRITE = "write_iswc_request"


def works_for(choice: Choice, *, allocates: bool) -> QuerySet[CatalogueWork]:
    """Resolution can also confirm an ISWC that a work has."""
    works = choice.works().filter(is_removed=False)
    return works.filter(iswc="") if allocates else works


@transaction.atomic
def order_iswcs(
    *,
    choice: Choice,
    agency: str,
    allocates: bool = True,
    form: str = IswcOrder.Form.JSON,
    disambiguation_reason: str = "",
    disambiguate_from: Sequence[str] = (),
    by: Membership,
    at: datetime,
) -> IswcOrder:
    """`agency` is a society's code or name. One that is hosted here is sent the file at once."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    code = _agency(agency, allocates)
    is_hosted = _is_hosted(hosted_accounts().get(code))
    form = IswcOrder.Form.JSON if is_hosted else form
    if form == IswcOrder.Form.ISR and not allocates:
        raise Invalid(form=_("An ISR asks for allocation. To resolve, choose JSON or a flat file."))
    if not (chosen := works_for(choice, allocates=allocates)[:2].count()):
        if allocates:
            raise Invalid(
                works=_(
                    "The choice holds no work that lacks an ISWC. Choose again in the catalogue."
                )
            )
        raise Invalid(
            works=_("The choice holds no work of your catalogue. Choose again in the catalogue.")
        )
    order = IswcOrder(
        publisher_id=by.tenant_id,
        agency_code=code,
        is_hosted=is_hosted,
        allocates=allocates,
        form=form,
        choice=asdict(choice),
        disambiguation_reason=disambiguation_reason,
        disambiguate_from=list(map(identifier, disambiguate_from)),
        created_at=_free_second(at),
        by=by.user,
    )
    _check_disambiguation(order, chosen)
    order.name = _name(order, by)
    order.save()
    order.job = start_job(
        WRITE, label=f"Preparing the request to {order.agency}", by=by, order_id=order.pk
    )
    order.save(update_fields=["job"])
    after = {"society": code, "kind": "allocation" if allocates else "resolution"}
    log_change(order, action="ISWCs requested", tenant=by.tenant, by=by.user, after=after)
    return order


def _agency(code_or_name: str, allocates: bool) -> str:
    if not (code := code_of_society(code_or_name)):
        raise Invalid(
            agency=_('"%(code_or_name)s" is no society. Give its CISAC code, such as 052.')
            % {"code_or_name": code_or_name}
        )
    if allocates and code == RESOLUTION_AGENCY:
        raise Invalid(agency=_("CISAC only resolves. For allocation, choose a society."))
    return code


def _is_hosted(account: Account | None) -> bool:
    if account and account.standing != Account.Standing.APPROVED:
        raise Invalid(
            agency=_("Your account with %(society)s is not approved. Ask its staff.")
            % {"society": account.society}
        )
    if account and account.is_test:
        raise Invalid(
            agency=_("%(society)s has your account in test mode, which gives no ISWCs.")
            % {"society": account.society}
        )
    if account and (fault := not_enabled(account)):
        raise Invalid(agency=f"{fault.problem} {fault.fix}")
    return bool(account)


def _check_disambiguation(order: IswcOrder, chosen: int) -> None:
    reasons, iswcs = code_table("iswc_disambiguation_reason"), order.disambiguate_from
    if not (iswcs or order.disambiguation_reason):
        return
    if chosen > 1 or order.form == IswcOrder.Form.ISR:
        raise Invalid(
            disambiguate_from=_("Disambiguate one work at a time, in JSON or a flat file.")
        )
    if order.disambiguation_reason not in reasons:
        raise Invalid(
            disambiguation_reason=_("Say how it differs: one of %(choices)s.")
            % {"choices": ", ".join(reasons)}
        )
    if not iswcs or not all(map(is_iswc, iswcs)):
        raise Invalid(disambiguate_from=_("Give a valid ISWC for each work that this one is not."))


def _free_second(at: datetime) -> datetime:
    """An answer names its request by the time, and so does a file's name."""
    last = IswcOrder.objects.aggregate(last=Max("created_at"))["last"]
    moment = at.replace(microsecond=0)
    return max(moment, last + timedelta(seconds=1)) if last else moment


def sender_code_at(agency: str, publisher: Tenant) -> str:
    recipient = recipient_with(agency) or Recipient.objects.filter(code=agency).first()
    return recipient.sender_code if recipient else usual_sender_code(publisher, accounts()) or "XXX"


def _name(order: IswcOrder, by: Membership) -> str:
    code, sender = order.agency_code, sender_code_at(order.agency_code, by.tenant)
    if order.form != IswcOrder.Form.ISR:
        return file_name(created=order.created_at, agency=code, sender=sender, form=order.format)
    # An ISR is numbered among the CWR files that the society is sent, whether or not it gets others.
    unlisted = {"name": society_name(code), "version": default_version(code), "is_removed": True}
    recipient, _is_new = Recipient.objects.get_or_create(
        publisher_id=by.tenant_id, code=code, defaults=unlisted | {"sender_code": sender}
    )
    year = timezone.localdate(order.created_at).year
    return filenames.file_name(
        year=year,
        sequence=take_number(recipient, year),
        sender=sender,
        recipient=code,
        version=V30,
        file_type=filenames.FileType.ISR,
    )
