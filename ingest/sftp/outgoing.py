"""An account's `outgoing` folder: its replies, and notes on files that were not taken.

A reply of CWR 3.0 is zipped, and has markers. Nothing is copied here but those zips.
"""

from collections.abc import Iterator

from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from ingest.formats.cwr.filenames import parts_of, zip_name
from ingest.replies.models import Reply
from ingest.replies.selectors import written_replies
from ingest.sftp import names
from ingest.sftp.entries import Folder, Listed, discard, listed, oldest_kept
from ingest.sftp.models import Area, FolderEntry, Offer
from ingest.sftp.zipping import zipped
from works.tenants.errors import NotAllowed

NOTE = FolderEntry.Kind.NOTE
_FOR_ISWC = Q(submission__arrival__area=Area.ISWC) | Q(
    submission__arrival=None, name__startswith="iswcp_"
)


class Outgoing(Folder):
    def files(self) -> list[Listed]:
        replies = self._replies().exclude(offer__is_removed=True)
        found = {each.name: each for reply in replies for each in _files_of(reply)}
        return [*found.values(), *map(listed, self.entries(NOTE).order_by("name"))]

    def find(self, name: str) -> Listed | None:
        if note := self.entries(NOTE).filter(name=name).first():
            return listed(note)
        reply = self._behind(name).exclude(offer__is_removed=True).last()
        return (
            next((each for each in _files_of(reply) if each.name == name), None) if reply else None
        )

    def begin(self, name: str, *, afresh: bool) -> None:
        self.require_sender()
        if not name.endswith(names.PICKED_UP) or not self._behind(name).exists():
            raise NotAllowed(
                _("Files go in %(folder)s. Only a reply's %(marker)s goes here.")
                % {"folder": f"{self.area}incoming", "marker": names.PICKED_UP}
            )

    def pick_up(self, marker: str) -> None:
        self.begin(marker, afresh=True)
        for reply in self._behind(marker):
            Offer.objects.update_or_create(reply=reply, defaults={"picked_up_at": self.at})

    def remove(self, name: str) -> None:
        """A reply leaves the folder with its markers, and stays in the portal."""
        self.require_sender()
        if discard(self.entries(NOTE).filter(name=name)):
            return
        if not (reply := self._behind(name).last()):
            raise FileNotFoundError
        if name.endswith(names.PICKED_UP):
            Offer.objects.filter(reply=reply).update(picked_up_at=None)
        elif not name.endswith((names.DELIVERED, names.TEST_MODE)):
            Offer.objects.update_or_create(reply=reply, defaults={"is_removed": True})

    def _replies(self) -> QuerySet[Reply]:
        replies = written_replies().filter(
            account=self.visitor.account, created_at__gte=oldest_kept(self.at)
        )
        if Area.ISWC in self.visitor.areas:
            replies = replies.filter(_FOR_ISWC if self.area == Area.ISWC else ~_FOR_ISWC)
        return replies.select_related("offer", "submission")

    def _behind(self, name: str) -> QuerySet[Reply]:
        """The reply that a file, its zip or a marker stands for."""
        stem = names.stem_of(name)
        return self._replies().filter(name__in=[stem, ".".join(stem.rsplit("_", 1))])


def _files_of(reply: Reply) -> Iterator[Listed]:
    offer: Offer = getattr(reply, "offer", None) or Offer(reply=reply)
    name = zip_name(reply.name) if parts_of(reply.name) else reply.name
    if name == reply.name:
        yield Listed(name, reply.size or 0, reply.created_at, reply.path)
    else:
        yield Listed(name, offer.zip_size or _zip(offer), reply.created_at, offer.zip_path)
        yield Listed(names.stem_of(name) + names.DELIVERED, 0, reply.created_at)
    if reply.submission.is_test:
        text = (
            "The reply of this name answers a file sent in test mode. Nothing was registered.\r\n"
        )
        yield Listed(names.stem_of(name) + names.TEST_MODE, len(text), reply.created_at, text=text)
    if offer.picked_up_at:
        yield Listed(names.stem_of(name) + names.PICKED_UP, 0, offer.picked_up_at)


def _zip(offer: Offer) -> int:
    reply = offer.reply
    with zipped(reply.path, reply.name, reply.created_at, lambda: None) as file:
        default_storage.save(offer.zip_path, File(file))
    size = default_storage.size(offer.zip_path)
    Offer.objects.update_or_create(reply=reply, defaults={"zip_size": size})
    return size
