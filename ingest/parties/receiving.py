"""Keeps a list's bytes, and queues its load."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import datetime

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from ingest.parties.leases import soon, wake
from works.audit.services import log_change
from works.domain.listed import ListedParty
from works.files import name_of, sha256_of
from works.parties.models import PartyList
from works.tenants.errors import Invalid, NotAllowed
from works.tenants.models import Membership

SENT_AS_ROWS = "Rows sent through the API"


def require_loader(member: Membership) -> None:
    if not member.may_configure_society:
        raise NotAllowed(_("Only a society's admin can load its list of interested parties."))


def receive_list(*, file: "File[bytes]", by: Membership, at: datetime) -> PartyList:
    """Once it has loaded without a problem, it replaces the society's whole list."""
    require_loader(by)
    if not file.size:
        raise Invalid(file=_("The file is empty. Choose one that holds the whole list."))
    party_list = PartyList(
        society_id=by.tenant_id,
        name=name_of(file),
        size=file.size,
        sha256=sha256_of(file),
        by=by.user,
        received_at=at,
        due_at=soon(),
    )
    if not default_storage.exists(party_list.path):
        default_storage.save(party_list.path, file)
    with transaction.atomic():
        party_list.save()
        after = {"sha256": party_list.sha256}
        log_change(party_list, action="party list sent", tenant=by.tenant, by=by.user, after=after)
        wake(party_list.pk)
    return party_list


def receive_rows(
    *, rows: Iterable[Mapping[str, str]], name: str = SENT_AS_ROWS, by: Membership, at: datetime
) -> PartyList:
    """Their keys are ListedParty's fields. They are kept, and read, as a spreadsheet."""
    text = io.StringIO()
    writer = csv.DictWriter(text, ListedParty._fields, quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    return receive_list(file=ContentFile(text.getvalue().encode(), name), by=by, at=at)
