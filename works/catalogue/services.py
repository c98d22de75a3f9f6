"""What a member does to one work."""

from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import works_in_versions
from works.catalogue.storing import Change, Origin, remove_works, store_works
from works.domain.work import Work
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Membership

_ONLY_EDITORS = gettext_lazy("Only a publisher's admin or editor can change its catalogue.")


def require_editor(by: Membership, refusal: StrOrPromise = _ONLY_EDITORS) -> None:
    if not by.may_send:
        raise NotAllowed(str(refusal))


@transaction.atomic
def save_work(
    *, work: Work, revises: int | None = None, source: str = "", by: Membership, at: datetime
) -> CatalogueWork:
    """`revises` is the revision that its author saw; None is for a new work."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    number = work.submitter_work_number
    earlier = CatalogueWork.objects.filter(publisher=by.tenant_id, number=number).first()
    if earlier and revises is None:
        taken = _('"%(earlier)s" has the number %(number)s. Choose another, or leave it blank.') % {
            "earlier": earlier,
            "number": number,
        }
        raise Invalid(submitter_work_number=taken)
    if revises is not None and not earlier:
        raise Invalid(
            submitter_work_number=_("A work keeps its number: societies know it by that.")
        )
    if earlier and earlier.revision != revises:
        raise AlreadyDecided(_("Someone has changed this work meanwhile."))
    origin = Origin(source or ("Edited by hand" if earlier else "Entered by hand"), by.user_id, at)
    (stored,) = store_works(publisher_id=by.tenant_id, works=[work], origin=origin)
    CatalogueWork.objects.filter(pk=stored.id).update(outdated_by="")  # Someone has looked.
    row = CatalogueWork.objects.get(pk=stored.id)
    if stored.change is not Change.UNCHANGED:
        action, after = "work edited" if earlier else "work entered", {"revision": row.revision}
        log_change(row, action=action, tenant=by.tenant, by=by.user, after=after)
    return row


@transaction.atomic
def remove_work(*, row: CatalogueWork, by: Membership, at: datetime) -> None:
    """From the catalogue only: what societies have registered stands."""
    require_editor(by)
    origin = Origin("Removed", by.user_id, at)
    if remove_works(publisher_id=by.tenant_id, ids=[row.pk], origin=origin):
        log_change(row, action="work removed", tenant=by.tenant, by=by.user)


def restore_work(
    *, row: CatalogueWork, revision: int, revises: int, by: Membership, at: datetime
) -> CatalogueWork:
    """Make an earlier revision the current one. Derived chains follow today's agreements."""
    earlier = row.history.filter(number=revision).first()
    if not earlier:
        raise Invalid(
            revision=_("Choose a revision from 1 to %(revision)s.") % {"revision": row.revision}
        )
    work = works_in_versions([earlier.version_id])[earlier.version_id]
    source = f"Restored from revision {revision}"
    return save_work(work=work, revises=revises, source=source, by=by, at=at)
