"""Works that a program writes: each is checked, and stored or refused on its own."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.edits.findings import WARNING
from ingest.edits.typed import Problem, problems_of
from works.audit.services import log_change
from works.catalogue.completing import preview_works
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.services import require_editor
from works.catalogue.storing import Change, Origin, Stored, store_works
from works.domain.work import Work
from works.tenants.models import Membership

NEW = 0  # As `revises`: no work may have this number yet.


@dataclass
class Entry:
    work: Work
    revises: int | None = None  # The revision that its author saw. None: whichever there is.

    stored: Stored | None = None
    problems: list[Problem] = field(default_factory=list)
    clash: str = ""  # With another entry, or with what someone else has stored.

    @property
    def faults(self) -> list[Problem]:
        """What a society would reject or leave out."""
        return [each for each in self.problems if each.severity is not WARNING]


@transaction.atomic
def write_works(*, entries: Sequence[Entry], by: Membership, at: datetime) -> None:
    """Up to a thousand. Each entry is given its outcome."""
    require_editor(by)
    catalogue = lock_catalogue(by.tenant_id)
    for entry in entries:
        entry.work.submitter_work_number = entry.work.submitter_work_number.strip()
    _find_clashes(entries)
    drafts, today = [deepcopy(entry.work) for entry in entries], timezone.localdate(at)
    completed = preview_works(publisher_id=by.tenant_id, works=drafts, on=today)
    for entry, work in zip(entries, completed, strict=True):
        entry.problems = problems_of(work)
    sound = [entry for entry in entries if not (entry.clash or entry.faults)]
    origin = Origin("Written through the API", by.user_id, at)
    stored = store_works(publisher_id=by.tenant_id, works=[e.work for e in sound], origin=origin)
    for entry, outcome in zip(sound, stored, strict=True):
        entry.stored = outcome
    looked_at = CatalogueWork.objects.filter(pk__in=[each.id for each in stored])
    looked_at.exclude(outdated_by="").update(outdated_by="")
    if changed := [each for each in stored if each.change is not Change.UNCHANGED]:
        revisions = {each.work.submitter_work_number: each.revision for each in changed}
        subject = looked_at.get(pk=changed[0].id) if len(changed) == 1 else catalogue
        log_change(subject, action="works written", tenant=by.tenant, by=by.user, after=revisions)


def _find_clashes(entries: Sequence[Entry]) -> None:
    numbers = [entry.work.submitter_work_number for entry in entries]
    known = dict(CatalogueWork.objects.filter(number__in=numbers).values_list("number", "revision"))
    seen = set()
    for entry, number in zip(entries, numbers, strict=True):
        if number and number in seen:
            entry.clash = _("An earlier item has the number %(number)s. Send each work once.") % {
                "number": number
            }
        elif entry.revises == NEW and number in known:
            entry.clash = _(
                "You have a work %(number)s already. Replace it, or choose another number."
            ) % {"number": number}
        elif entry.revises and number not in known:
            entry.clash = _('You have no work "%(number)s" to revise. Correct the number.') % {
                "number": number
            }
        elif entry.revises and entry.revises != known[number]:
            entry.clash = _("Work %(number)s is at revision %(known)s now. Read it again.") % {
                "number": number,
                "known": known[number],
            }
        seen.add(number)
