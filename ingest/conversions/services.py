"""Opening, converting and removing documents."""

from datetime import timedelta

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.conversions.models import Conversion, Document, next_expiry
from ingest.conversions.selectors import documents
from ingest.convert.converting import TARGETS
from ingest.jobs.models import Job
from ingest.jobs.running import start_job
from ingest.uploads.models import Submission
from works.audit.services import log_change
from works.domain.societies import find_society
from works.files import name_of, over_the_limit
from works.tenants.errors import Invalid
from works.tenants.models import Membership

INDEX, CONVERT = "index document", "convert document"


def add_document(*, file: "File[bytes]", by: Membership) -> Document:
    if not file.size:
        raise Invalid(file=_("The file is empty. Export it again, and use the new copy."))
    if file.size > settings.LIMITS.file_size:
        raise Invalid(file=over_the_limit())
    document = _new(name_of(file), Document.Origin.DROPPED, by, size=file.size)
    default_storage.save(document.path, file)
    with transaction.atomic():
        document.save()
        log_change(document, action="file added to the viewer", tenant=by.tenant, by=by.user)
    return document


def _new(name: str, origin: Document.Origin, by: Membership, **others: object) -> Document:
    return Document(publisher_id=by.tenant_id, by=by.user, name=name, origin=origin, **others)


@transaction.atomic
def open_kept_file(
    *,
    path: str,
    name: str,
    size: int,
    origin: Document.Origin,
    submission: Submission | None = None,
    by: Membership,
) -> Document:
    """For a file that is in storage already. It is indexed once, however often it is opened."""
    document = documents().filter(kept_at=path, submission=submission).first()
    if not document:
        document = _new(name, origin, by, kept_at=path, size=size, submission=submission)
        document.save()
    return read_document(document=document, by=by)


@transaction.atomic
def read_document(*, document: Document, by: Membership) -> Document:
    """Has it indexed, unless it is or is being."""
    document = Document.objects.select_for_update(no_key=True, of=["self"]).get(pk=document.pk)
    if not document.job or document.job.state == Job.State.FAILED:
        document.job = start_job(
            INDEX,
            label=f"Reading {document}",
            by=by,
            is_small=document.is_small,
            document=document.pk,
        )
        document.save(update_fields=["job"])
    return document


def keep(document: Document) -> None:
    """Its time starts again whenever it is used, though that is written once a day at most."""
    if document.expires_at < next_expiry() - timedelta(days=1):
        documents().filter(pk=document.pk).update(expires_at=next_expiry())


def _society_code(recipient: str) -> str:
    society = find_society(recipient) if recipient else None
    if recipient and not society:
        raise Invalid(
            recipient=_('"%(recipient)s" is not a society. Give its code (052) or name (PRS).')
            % {"recipient": recipient}
        )
    return society.code if society else ""


def convert_file(
    *, file: "File[bytes]", to: str, recipient: str = "", revisions: bool = False, by: Membership
) -> Conversion:
    code = _society_code(recipient)  # First, so that a refused file is not kept.
    document = add_document(file=file, by=by)
    return start_conversion(document=document, to=to, recipient=code, revisions=revisions, by=by)


@transaction.atomic
def start_conversion(
    *, document: Document, to: str, recipient: str = "", revisions: bool = False, by: Membership
) -> Conversion:
    if to not in TARGETS:
        raise Invalid(to=_("Choose one of %(choices)s.") % {"choices": ", ".join(TARGETS)})
    code = _society_code(recipient)
    result = _new(document.name, Document.Origin.CONVERTED, by)
    result.save()
    conversion = Conversion.objects.create(
        source=document,
        source_name=document.name,
        result=result,
        target=to,
        recipient=code,
        revisions=revisions,
    )
    label = f"Converting {document} to {conversion.target_label}"
    conversion.job = start_job(
        CONVERT, label=label, by=by, is_small=document.is_small, conversion=conversion.pk
    )
    conversion.save(update_fields=["job"])
    keep(document)
    log_change(conversion, action="file converted", tenant=by.tenant, by=by.user)
    return conversion


@transaction.atomic
def remove_document(*, document: Document, by: Membership) -> None:
    """A file that was sent, or a reply, only leaves the viewer."""
    Document.objects.filter(pk=document.pk).update(expires_at=timezone.now())
    log_change(document, action="file removed from the viewer", tenant=by.tenant, by=by.user)
