"""What is done on an outside server: delivering exports, and collecting answers."""

import posixpath
import time
from io import BytesIO
from tempfile import TemporaryFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.answers.receiving import receive_answers
from ingest.formats.cwr.filenames import parts_of, zip_name
from ingest.jobs.running import NotFinished, Turn
from ingest.pipeline.receiving import TooLarge, refuse_too_large
from ingest.sftp import names
from ingest.sftp.errors import Trouble
from ingest.sftp.models import CollectedFile, OutsideServer, Parcel
from ingest.sftp.remote import Remote, RemoteFile, connected
from ingest.sftp.wholeness import why_cut_short
from ingest.sftp.zipping import zipped
from works.tenants.errors import Invalid

TURN_SECONDS = 20  # Longer than other jobs' turns, since each one signs in afresh.


def exchange(turn: Turn, server: OutsideServer) -> None:
    """Raises Trouble, OtherHostKey and NotFinished. A fault in one half does not stop the other."""
    with connected(server, lambda: turn.report(0)) as remote:
        visit, troubles = Exchange(turn, server, remote), []
        for half in (visit.deliver_all, visit.collect_all):
            try:
                half()
            except Trouble as trouble:
                troubles.append(str(trouble))
        if troubles:
            raise Trouble(" ".join(troubles))


class Exchange:
    def __init__(self, turn: Turn, server: OutsideServer, remote: Remote) -> None:
        self.turn, self.server, self.remote = turn, server, remote
        self._until = time.monotonic() + TURN_SECONDS

    def _done_one(self) -> None:
        if time.monotonic() > self._until:
            raise NotFinished

    def deliver_all(self) -> None:
        waiting = Parcel.objects.filter(server=self.server, state=Parcel.State.WAITING)
        while parcel := waiting.select_related("export").order_by("export__created_at").first():
            self._deliver(parcel)
            self._done_one()

    def _deliver(self, parcel: Parcel) -> None:
        export, remote, row = parcel.export, self.remote, Parcel.objects.filter(pk=parcel.pk)
        name = zip_name(export.name) if parts_of(export.name) else export.name
        path = posixpath.join(self.server.send_folder, name)
        part = f"{path}.part"
        # Only our rename removes the part. So if it has gone, the file must not be sent twice.
        if not parcel.is_uploaded or remote.exists(part):
            if remote.exists(path):
                raise Trouble(
                    f"The host has another file called {path}. Ask the recipient to remove it, "
                    "or cancel this delivery."
                )
            row.update(is_uploaded=False)
            self._upload(parcel, part)
            if not row.filter(state=Parcel.State.WAITING).update(is_uploaded=True):
                remote.remove(part)  # It was cancelled meanwhile.
                return
            try:
                remote.rename(part, path)
            except Trouble as trouble:
                if trouble.is_a_refusal:
                    row.update(is_uploaded=False)
                raise
        elif not remote.exists(path):
            text = f"The connection broke as {name} was renamed. The host seems to have taken it."
            self.server.note(text, timezone.now())
        if names.needs_marker(name):
            remote.put(names.stem_of(path) + names.DELIVERED, BytesIO())
        with transaction.atomic():
            row.update(state=Parcel.State.DELIVERED, delivered_at=timezone.now())
            self.server.note(f"Delivered {name}.", timezone.now())

    def _upload(self, parcel: Parcel, path: str) -> None:
        export = parcel.export
        assert export.created_at
        with (
            zipped(export.path, export.name, export.created_at, lambda: self.turn.report(0))
            if parts_of(export.name)
            else default_storage.open(export.path)
        ) as file:
            self.remote.put(path, file)

    def collect_all(self) -> None:
        if not self.server.collect_folder:
            return
        there = self.remote.files_in(self.server.collect_folder)
        present = {each.name for each in there}
        collected = CollectedFile.objects.filter(server=self.server)
        known = set(collected.values_list("modified", "name", "size"))
        troubles = []
        for each in there:
            name = each.name
            if each in known or names.is_marker(name) or names.is_temporary(name):
                continue
            if names.needs_marker(name) and present.isdisjoint(names.delivery_markers(name)):
                continue
            try:
                self._collect(each)
            except Trouble as trouble:
                if not trouble.is_a_refusal:
                    raise
                troubles.append(trouble)  # One unreadable file must not hold up the rest.
            else:
                self._done_one()
        if troubles:
            raise troubles[0]

    def _collect(self, there: RemoteFile) -> None:
        path = posixpath.join(self.server.collect_folder, there.name)
        try:
            text, is_taken = self._import(there, path), True
        except (Invalid, TooLarge) as refusal:
            text, is_taken = f"Left {there.name} where it is. {refusal}", False
        with transaction.atomic():
            values = {"size": there.size, "modified": there.modified}
            CollectedFile.objects.update_or_create(
                server=self.server, name=there.name, defaults=values
            )
            self.server.note(text, timezone.now(), is_problem=not is_taken)
        if is_taken:
            self._acknowledge(path)

    def _import(self, there: RemoteFile, path: str) -> str:
        refuse_too_large(there.size)
        with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
            self.remote.get(path, file, settings.LIMITS.file_size)
            if why := why_cut_short(file):
                raise Invalid(file=_("%(why)s It will be read again if it changes.") % {"why": why})
            __, is_new = receive_answers(
                file=File(file, there.name),
                society=self.server.recipient.code,
                by=self.turn.job.tenant,
                at=timezone.now(),
            )
        return f"Collected {there.name}{'' if is_new else ', which had been imported before'}."

    def _acknowledge(self, path: str) -> None:
        try:
            if names.needs_marker(posixpath.basename(path)):
                self.remote.put(names.stem_of(path) + names.PICKED_UP, BytesIO())
            if self.server.removes_collected:
                self.remote.remove(path)
        except Trouble as trouble:
            self.server.note(str(trouble), timezone.now(), is_problem=True)
