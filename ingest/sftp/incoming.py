"""An account's `incoming` folder. Only a file that its client has closed gets this far."""

from contextlib import suppress
from typing import IO
from uuid import uuid4

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from ingest.pipeline.receiving import Refused, receive, refuse_statement
from ingest.sftp import names
from ingest.sftp.entries import Folder, Listed, discard, listed
from ingest.sftp.models import Arrival, FolderEntry, Offer
from ingest.sftp.wholeness import why_cut_short
from works.tenants.errors import Invalid, NotAllowed

WAITING, MARKER, NOTE = FolderEntry.Kind
MOST_WAITING = 100
MOST_SMALL = 10_000  # Markers and notes. The oldest make way.


def files_not_taken() -> QuerySet[FolderEntry]:
    """Those that wait, and the notes on refusals. Newest first."""
    entries = FolderEntry.objects.exclude(kind=MARKER)
    return entries.select_related("account__society").order_by("-created_at")


class Incoming(Folder):
    def files(self) -> list[Listed]:
        return [listed(each) for each in self.entries(WAITING, MARKER).order_by("name")]

    def find(self, name: str) -> Listed | None:
        entry = self.entries(WAITING, MARKER).filter(name=name).first()
        return listed(entry) if entry else None

    def begin(self, name: str, *, afresh: bool) -> None:
        """Asked before a byte is taken."""
        self._check(name)
        if afresh:  # Or a marker would release the older file, if this one broke off.
            discard(self.entries(WAITING).filter(name=name))

    def accept(self, name: str, file: IO[bytes], size: int) -> str:
        """What the sender should be told, if anything. Raises Invalid."""
        if names.is_marker(name):
            self._mark(name)
            return ""
        reason, is_a_fault = self._reason_to_wait(name, file)
        if not reason:
            self._take(name, file)
            return ""
        try:
            refuse_statement(file)  # Or it would wait in silence, for the ending of its name.
        except Refused as refusal:
            raise Invalid(file=str(refusal)) from refusal
        self._require_room(name, size)
        stored_as = default_storage.save(f"sftp/waiting/{uuid4().hex}", File(file))
        with transaction.atomic():
            discard(self.entries(WAITING).filter(name=name))
            self.keep(WAITING, name, size=size, stored_as=stored_as, text=reason)
        return self.tell(name, reason) if is_a_fault else ""

    def rename(self, old: str, new: str) -> str:
        self._check(new)
        if not (entry := self.entries(WAITING, MARKER).filter(name=old).first()):
            raise FileNotFoundError
        if names.is_marker(new) or entry.kind == MARKER:
            if entry.size or not names.is_marker(new):
                raise NotAllowed(_("A marker is an empty file of its own. Upload it as such."))
            self.remove(old)
            self._mark(new)
            return ""
        with default_storage.open(entry.stored_as) as file:
            reason, is_a_fault = self._reason_to_wait(new, file)
            if not reason:
                self._take(new, file, was=old)
                return ""
        with transaction.atomic():
            discard(self.entries(WAITING).filter(name=new).exclude(pk=entry.pk))
            self.entries(WAITING).filter(pk=entry.pk).update(name=new, text=reason)
        return self.tell(new, reason) if is_a_fault else ""

    def remove(self, name: str) -> None:
        self.require_sender()
        if not discard(self.entries(WAITING, MARKER).filter(name=name)):
            raise FileNotFoundError

    def tell(self, name: str, reason: str) -> str:
        """Leaves a note in `outgoing`, since many clients show no server's words."""
        text = f"{name} was not taken. {reason}\r\n"
        self._keep_small(NOTE, name + names.NOT_TAKEN, size=len(text.encode()), text=text)
        return text.strip()

    def _check(self, name: str) -> None:
        self.require_sender()
        if len(name) > names.LONGEST or not name.isprintable() or name.endswith(names.NOT_TAKEN):
            raise NotAllowed(
                _(
                    "A name has up to %(most)s printable characters in UTF-8, and does not end in "
                    "%(ending)s. Rename the file."
                )
                % {"most": names.LONGEST, "ending": names.NOT_TAKEN}
            )

    def _reason_to_wait(self, name: str, file: IO[bytes]) -> tuple[str, bool]:
        """And whether that is unusual."""
        marker = names.stem_of(name) + names.DELIVERED
        is_marked = self.entries(MARKER).filter(name__in=names.delivery_markers(name)).exists()
        if not names.is_final(name):
            return f"Its name looks temporary. Rename it, or add an empty {marker}.", False
        if names.needs_marker(name) and not is_marked:
            return f"It is waiting for an empty {marker}.", False
        if why := why_cut_short(file):
            cure = f"Send it again. If it is whole, add an empty {marker}."
            return f"{why} It may have been cut short. {cure}", True
        return "", False

    def _require_room(self, name: str, size: int) -> None:
        others = self.entries(WAITING).exclude(name=name)
        held = others.aggregate(files=Count("pk"), size=Sum("size", default=0))
        if held["files"] >= MOST_WAITING or held["size"] + size > 2 * settings.LIMITS.file_size:
            raise Invalid(
                file=_(
                    "Up to %(most)s files, of twice %(size_label)s in all, may wait in incoming. "
                    "Rename, mark or remove those that are there."
                )
                % {"most": MOST_WAITING, "size_label": settings.LIMITS.size_label}
            )

    def _mark(self, marker: str) -> None:
        """The sender's word that a file is whole is taken, whatever the file looks like."""
        self._keep_small(MARKER, marker)
        if marker.endswith(names.DELIVERED):
            for entry in self.entries(WAITING).filter(name__in=names.names_marked_by(marker)):
                # Another connection may take it first.
                with suppress(FileNotFoundError), default_storage.open(entry.stored_as) as file:
                    self._take(entry.name, file)

    def _take(self, name: str, file: IO[bytes], was: str = "") -> None:
        member, account = self.visitor
        waiting = list(
            self.entries(WAITING).filter(name__in=(name, was)).values_list("pk", flat=True)
        )
        try:
            (receipt,) = receive(
                file=File(file, name), to=account.society.code, by=member, at=self.at
            )
        except Refused as refusal:
            discard(self.entries(WAITING).filter(pk__in=waiting))
            raise Invalid(file=str(refusal)) from refusal
        with transaction.atomic():
            Arrival.objects.update_or_create(
                submission=receipt.submission, defaults={"area": self.area}
            )
            # The same bytes get no new reply, so the sender is shown the old ones again.
            Offer.objects.filter(reply__submission=receipt.submission).update(is_removed=False)
            discard(self.entries(WAITING).filter(pk__in=waiting))
            discard(self.entries(NOTE).filter(name=name + names.NOT_TAKEN))
            if self.entries(MARKER).filter(name__in=names.delivery_markers(name)).exists():
                self._keep_small(MARKER, names.stem_of(name) + names.PICKED_UP)

    def _keep_small(self, kind: str, name: str, **values: object) -> None:
        self.keep(kind, name, **values)
        discard(self.entries(kind).order_by("-created_at")[MOST_SMALL:])
