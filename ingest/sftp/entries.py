"""What the two kinds of folder have in common."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from io import BytesIO
from typing import IO

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingest.sftp.access import Visitor
from ingest.sftp.models import Area, FolderEntry
from works.tenants.errors import NotAllowed


@dataclass(frozen=True)
class Listed:
    """A file as a client sees it."""

    name: str
    size: int
    at: datetime
    stored_as: str = ""
    text: str = ""

    def open(self) -> IO[bytes]:
        if self.stored_as:
            return default_storage.open(self.stored_as)
        return BytesIO(self.text.encode())


def listed(entry: FolderEntry) -> Listed:
    return Listed(entry.name, entry.size, entry.created_at, entry.stored_as, entry.text)


def oldest_kept(at: datetime) -> datetime:
    return at - timedelta(days=settings.SFTP_DAYS)


def discard(entries: QuerySet[FolderEntry]) -> int:
    found = list(entries.values_list("pk", "stored_as"))
    for pk, stored_as in found:
        # Not if the row has been given other bytes meanwhile.
        if FolderEntry.objects.filter(pk=pk, stored_as=stored_as).delete()[0] and stored_as:
            transaction.on_commit(partial(default_storage.delete, stored_as))
    return len(found)


@dataclass
class Folder:
    visitor: Visitor
    area: Area
    at: datetime

    def entries(self, *kinds: str) -> QuerySet[FolderEntry]:
        return FolderEntry.objects.filter(
            account=self.visitor.account, area=self.area, kind__in=kinds
        )

    def keep(self, kind: str, name: str, **values: object) -> None:
        FolderEntry.objects.update_or_create(
            account=self.visitor.account,
            area=self.area,
            name=name,
            defaults={"kind": kind, "created_at": self.at, **values},
        )

    def require_sender(self) -> None:
        member = self.visitor.member
        if not member.may_send:
            raise NotAllowed(
                _("A viewer can only read. Ask an admin of %(tenant)s to make you an editor.")
                % {"tenant": member.tenant}
            )
