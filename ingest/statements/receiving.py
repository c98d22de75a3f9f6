"""What a member does to a statement. Workers do the rest."""

from datetime import datetime

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.jobs.models import Job
from ingest.jobs.running import start_job
from ingest.pipeline.receiving import refuse_too_large
from ingest.uploads.models import SMALL_SIZE
from works.audit.services import log_change
from works.catalogue.locks import lock_catalogue
from works.catalogue.services import require_editor
from works.files import name_of, sha256_of
from works.royalties.models import Statement
from works.royalties.selectors import ready_statements
from works.tenants.errors import AlreadyDecided
from works.tenants.models import Membership, Tenant

LOAD, SHARE, CLEAR = "statements.load", "statements.share", "statements.clear"
State = Statement.State
_ONLY_EDITORS = gettext_lazy(
    "Only a publisher's admin or editor can load or change its statements."
)
_RIVAL = (
    "is from the same distribution, with other lines. If one replaces the other, remove the old."
)


def job_of(statement: Statement) -> Job | None:
    return Job.objects.filter(pk=statement.job_id or 0).first()


def _start(statement: Statement, kind: str, label: str, by: Membership | Tenant) -> None:
    statement.job_id = start_job(
        kind, label=label, by=by, is_small=statement.size <= SMALL_SIZE, id=statement.pk
    ).pk
    statement.save(update_fields=["job_id", "state"])


def note_rivals(statement: Statement) -> None:
    """Once it counts or has stopped counting: warns of each that shares a distribution."""
    alike = ("society_code", "distribution", "recipient", "currency")
    rows = list(
        ready_statements().filter(**{n: getattr(statement, n) for n in alike}).order_by("pk")
    )
    for row in rows:
        row.warnings = [each for each in row.warnings if not each.endswith(_RIVAL)]
        row.warnings += [f"{each.name} {_RIVAL}" for each in rows if each != row][:1]
    Statement.objects.bulk_update(rows, ["warnings"])


@transaction.atomic
def give_up(statement: Statement) -> None:
    """Its job has failed for good, so what that left is cleared away."""
    lock_catalogue(statement.publisher_id)
    statement.refresh_from_db()
    job = job_of(statement)
    if statement.state == State.READY or not job or job.state != Job.State.FAILED:
        return
    if statement.state == State.LOADING:
        statement.state, statement.problem = State.REFUSED, job.problem
        statement.save(update_fields=["problem"])
    _start(statement, CLEAR, f"Clearing {statement.name}", job.tenant)


def receive_statement(
    *, file: "File[bytes]", by: Membership, at: datetime
) -> tuple[Statement, bool]:
    """With whether it is new. The same statement in other bytes is refused when it has been read."""
    require_editor(by, _ONLY_EDITORS)
    refuse_too_large(file.size)
    sha256 = sha256_of(file)
    same = Statement.objects.filter(sha256=sha256, state__in=(State.LOADING, State.READY))
    for known in same:
        job = job_of(known)
        if known.state == State.READY or (job and not job.is_finished):
            return known, False
    # Out of sight until its bytes are kept, which takes too long to do in a transaction.
    statement = Statement.objects.create(
        publisher_id=by.tenant_id,
        name=name_of(file),
        sha256=sha256,
        size=file.size,
        by=by.user,
        received_at=at,
        state=State.REMOVED,
    )
    default_storage.save(statement.path, file)
    with transaction.atomic():
        statement.state = State.LOADING
        _start(statement, LOAD, f"Loading {statement.name}", by)
        after = {"sha256": statement.sha256}
        log_change(statement, action="statement sent", tenant=by.tenant, by=by.user, after=after)
    return statement, True


@transaction.atomic
def share_again(*, statement: Statement, by: Membership) -> None:
    """Match its lines and work out its writers' parts by the catalogue as it is now."""
    require_editor(by, _ONLY_EDITORS)
    lock_catalogue(by.tenant_id)
    statement.refresh_from_db()
    if statement.state != State.READY:
        raise AlreadyDecided(_("This statement is not loaded, so there is nothing to work out."))
    _start(statement, SHARE, "Matching lines and working out writers' shares", by)
    log_change(statement, action="statement worked out again", tenant=by.tenant, by=by.user)


@transaction.atomic
def remove_statement(*, statement: Statement, by: Membership) -> None:
    """It stops counting at once, and can be sent again. Choices of works are remembered."""
    require_editor(by, _ONLY_EDITORS)
    lock_catalogue(by.tenant_id)
    statement.refresh_from_db()
    statement.state = State.REMOVED
    _start(statement, CLEAR, f"Removing {statement.name}", by)
    note_rivals(statement)
    before = {"name": statement.name, "sha256": statement.sha256}
    log_change(statement, action="statement removed", tenant=by.tenant, by=by.user, before=before)
