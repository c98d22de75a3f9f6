"""One request's worth of the editor: what was typed, against which revision, for which recipient."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any
from urllib.parse import parse_qsl

from django.core.exceptions import BadRequest
from django.utils import timezone
from django.utils.translation import gettext as _

from cwrportal.portal.editor.feedback import Feedback
from cwrportal.portal.editor.parts import work_part
from cwrportal.portal.editor.reading import Reading
from cwrportal.portal.editor.rows import Row
from cwrportal.web.display.changes import changes_between
from cwrportal.web.display.facts import in_words, label_of
from cwrportal.web.tenancy import MemberRequest
from ingest.editing.services import Review, review_work, to_be_derived
from ingest.sending.models import Recipient
from ingest.sending.recipients import default_version, recipients
from works.catalogue.models import CatalogueParty, CatalogueWork, Revision
from works.catalogue.selectors import works_in_versions
from works.domain.contributions import as_stated
from works.domain.merging import Clash, merged
from works.domain.societies import SOCIETIES
from works.domain.work import Publisher, Work, Writer
from works.local.writing import number

MOST_ROWS = 3000
_CHOSEN = "editor_recipient"


def posted(request: MemberRequest) -> Mapping[str, str]:
    """The page packs its inputs into one, as a large work has more than Django takes singly."""
    data: dict[str, Any] = request.POST.dict()
    data |= parse_qsl(data.pop("packed", ""), keep_blank_values=True)
    if sum(name.endswith(".was") for name in data) > MOST_ROWS:
        raise BadRequest(
            _("The editor takes up to %(most)s rows. Send this work in a file.")
            % {"most": number(MOST_ROWS)}
        )
    return data


class Sitting:
    def __init__(self, request: MemberRequest, row: CatalogueWork | None) -> None:
        self.request, self.row = request, row
        self.data = posted(request) if request.method == "POST" else {}
        self.revises = self._revision_seen()
        self.stored = self._work_at(self.revises)
        if request.method == "POST":
            derived = self.data.get("chains") != "stated"
            self._take(Row.typed(work_part(derived=derived), self.data), derived=derived)
        else:
            self.show(self.stored or _a_new_work(request.GET))

    def _revision_seen(self) -> int | None:
        if not self.row or self.request.method != "POST":
            return self.row.revision if self.row else None
        seen = self.data.get("revises", "")
        if not (seen.isdecimal() and len(seen) < 10 and 0 < int(seen) <= self.row.revision):
            raise BadRequest(_("The form does not say which revision it changes. Open it again."))
        return int(seen)

    def _work_at(self, revision: int | None) -> Work | None:
        if not (self.row and revision):
            return None
        version = self.row.history.values_list("version", flat=True).get(number=revision)
        return works_in_versions([version])[version]

    def _take(self, root: Row, *, derived: bool) -> None:
        self.root, self.derived = root, derived
        self.reading = Reading(root, self.stored, derived=derived)
        self.__dict__.pop("review", None)

    def show(self, work: Work) -> None:
        derived = work.chains_are_derived
        self._take(Row.showing(work_part(derived=derived), work, self.stored), derived=derived)

    @cached_property
    def recipients(self) -> list[Recipient]:
        return [each for each in recipients() if each.code in SOCIETIES]

    @cached_property
    def recipient(self) -> Recipient | None:
        """The one in the link, or chosen last, or else the publisher's first. Any society will do."""
        session, own = self.request.session, {each.code: each for each in self.recipients}
        code = (self.data or self.request.GET).get(
            "recipient", session.get(_CHOSEN, next(iter(own), ""))
        )
        code = code if code in SOCIETIES else ""
        if self.data and session.get(_CHOSEN) != code:
            session[_CHOSEN] = code
        if not code or code in own:
            return own.get(code)
        return Recipient(code=code, name=SOCIETIES[code].name, version=default_version(code))

    @cached_property
    def review(self) -> Review:
        return review_work(
            work=self.reading.work,
            publisher_id=self.request.membership.tenant_id,
            on=timezone.localdate(),
            recipient=self.recipient,
        )

    def feedback(self, *, is_saving: bool = False) -> Feedback:
        return Feedback(self.root, self.reading, self.review, is_saving=is_saving)

    def _completed(self) -> Work:
        """With the details of known parties, but no number that has only been foreseen."""
        work = self.review.work
        numbers = {each.party_number for each in work.parties}
        foreseen = numbers - {each.party_number for each in self.reading.work.parties}
        known = CatalogueParty.objects.filter(number__in=foreseen)
        foreseen -= set(known.values_list("number", flat=True))
        for party in work.parties:
            party.party_number = "" if party.party_number in foreseen else party.party_number
        for link in (link for writer in work.writers for link in writer.publishers):
            if link.publisher_party_number in foreseen:
                link.publisher_party_number = ""
        return work

    def override(self) -> None:
        """The derived chains become rows to edit."""
        self.show(as_stated(self._completed()))

    def derive(self) -> None:
        self.show(to_be_derived(self.reading.work))

    def later_revisions(self) -> list[Revision]:
        if not self.row or self.revises == self.row.revision:
            return []
        later = self.row.history.filter(number__gt=self.revises or 0).select_related("by")
        return list(later.order_by("-number")[:5])

    def catch_up(self) -> dict[str, Any]:
        """Puts what was typed on top of the current revision, and says what the other changed."""
        assert self.row
        later, base, mine = self.later_revisions(), self.stored, self._completed()
        self.revises = self.row.revision
        self.stored = self._work_at(self.revises)
        assert base
        assert self.stored
        work, clashes = merged(base=base, mine=mine, theirs=self.stored)
        self.show(work)
        return {
            "revisions": later,
            "changes": [] if self.row.is_removed else changes_between(base, self.stored),
            "clashes": [_in_words(each) for each in clashes if not _is_derived(each, work)],
        }


def _a_new_work(given: Mapping[str, Any]) -> Work:
    """A link may give its title and ISWC."""
    part = work_part(derived=True)
    work: Work = part.new()
    work.title, work.iswc = given.get("title", ""), given.get("iswc", "")
    work.chains_are_derived, work.writers = True, [part.lists["writers"].new()]
    return work


def _is_derived(clash: Clash, work: Work) -> bool:
    return work.chains_are_derived and clash.name.endswith("_share")


def _in_words(clash: Clash) -> str:
    whose = f"{clash.owner.identity}: " if isinstance(clash.owner, Writer | Publisher) else ""
    theirs, mine = (
        in_words(clash.name, each) or _("nothing")
        for each in (clash.theirs, getattr(clash.owner, clash.name))
    )
    field = whose + label_of(clash.name)
    return _("%(field)s: they have %(theirs)s, and you %(mine)s.") % {
        "field": field,
        "theirs": theirs,
        "mine": mine,
    }
