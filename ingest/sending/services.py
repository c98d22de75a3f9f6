"""Checking a choice of works for some recipients, and then sending it or dropping it."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from datetime import datetime

from django.db import transaction
from django.utils.translation import gettext as _

from ingest.jobs.running import start_job
from ingest.sending.models import Dispatch, Export, Recipient
from ingest.sending.numbering import name_export
from ingest.sending.outdating import why_outdated
from ingest.sending.parts import delete_parts
from ingest.sending.previewing import PREVIEW
from ingest.sending.recipients import ONLY_EDITORS, locked_recipients, recipients
from ingest.sending.writing import WRITE
from ingest.uploads.models import SMALL_COUNT
from works.audit.services import log_change
from works.catalogue.choosing import Choice
from works.catalogue.locks import lock_catalogue
from works.catalogue.services import require_editor
from works.domain.codes import code_table
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Account, Membership

UNSENT = (Export.State.CHECKING, Export.State.READY)


@transaction.atomic
def check_works(
    *,
    choice: Choice,
    to: Sequence[str],
    only_changed: bool = False,
    retraction_reason: str = "",
    by: Membership,
    at: datetime,
) -> Dispatch:
    """Nothing is sent yet. `to` holds recipients' codes; with a reason, the works are withdrawn."""
    require_editor(by, ONLY_EDITORS)
    if not to:
        raise Invalid(to=_("Choose at least one recipient."))
    chosen = locked_recipients(by, list(to))
    if problems := [problem for each in chosen if (problem := refusal_by(each))]:
        raise Invalid(to=problems)
    if retraction_reason:
        _vet_withdrawal(choice, chosen, only_changed, retraction_reason)
    missing = set(choice.work) - set(
        choice.works().filter(pk__in=choice.work).values_list("pk", flat=True)
    )
    if missing:
        raise Invalid(
            works=_("Work %(missing)s is not in your catalogue. Choose the works again.")
            % {"missing": min(missing)}
        )
    dispatch = Dispatch.objects.create(
        publisher_id=by.tenant_id,
        choice=asdict(choice),
        only_changed=only_changed,
        retraction_reason=retraction_reason,
        by_id=by.user_id,
        created_at=at,
    )
    Export.objects.bulk_create(
        Export(
            publisher_id=by.tenant_id,
            dispatch=dispatch,
            recipient=each,
            is_hosted=bool(each.account),
            version=each.version,
            character_set=each.character_set,
        )
        for each in chosen
    )
    is_small = not choice.works()[SMALL_COUNT // len(chosen) :].exists()
    dispatch.job = start_job(
        PREVIEW, label="Checking the works", by=by, is_small=is_small, dispatch_id=dispatch.pk
    )
    dispatch.save(update_fields=["job"])
    after = {"to": ", ".join(each.code for each in chosen)}
    log_change(dispatch, action="works checked", tenant=by.tenant, by=by.user, after=after)
    return dispatch


def refusal_by(recipient: Recipient) -> str:
    """Why it would refuse any file. Blank if it would not."""
    if recipient.account and recipient.account.standing != Account.Standing.APPROVED:
        return _(
            "%(recipient)s has not approved your account, or has suspended it. Ask the society."
        ) % {"recipient": recipient}
    return ""


def _vet_withdrawal(
    choice: Choice, chosen: list[Recipient], only_changed: bool, reason: str
) -> None:
    if reason not in (reasons := code_table("retraction_reason")):
        raise Invalid(
            retraction_reason=_("Give one of these reasons: %(choices)s.")
            % {"choices": ", ".join(reasons)}
        )
    if only_changed or choice == Choice():
        raise Invalid(works=_("Choose the works to withdraw. It is never done to all by default."))
    if licensee := next((each for each in chosen if each.is_licensee), None):
        raise Invalid(
            to=_("%(licensee)s is a licensee. Works are withdrawn from societies only.")
            % {"licensee": licensee}
        )


def check_again(*, dispatch: Dispatch, by: Membership, at: datetime) -> Dispatch:
    """The same choice as it now is, for the recipients that have not been sent it."""
    exports = dispatch.exports.select_related("recipient").order_by("pk")
    unsent = [each for each in exports if each.is_unsent]
    choice = Choice(**dispatch.choice)
    if choice.work:  # Some may have been removed since.
        choice = replace(
            choice, work=list(choice.works().values_list("pk", flat=True)) or choice.work
        )
    again = check_works(
        choice=choice,
        to=[each.recipient.code for each in unsent or exports],
        only_changed=dispatch.only_changed,
        retraction_reason=dispatch.retraction_reason,
        by=by,
        at=at,
    )
    drop_unsent(dispatch)
    return again


@transaction.atomic
def send_exports(
    *, dispatch: Dispatch, to: Collection[str] | None = None, by: Membership, at: datetime
) -> list[Export]:
    """What passed, exactly as it was checked: to every recipient that has any, or to these."""
    require_editor(by, ONLY_EDITORS)
    lock_catalogue(by.tenant_id)
    exports = list(dispatch.exports.select_related("recipient", "job").order_by("pk"))
    if unknown := set(to or ()) - {each.recipient.code for each in exports}:
        raise Invalid(
            to=_('These works were not checked for "%(unknown)s". Check them for it.')
            % {"unknown": min(unknown)}
        )
    exports = [each for each in exports if to is None or each.recipient.code in to]
    if any(each.state == Export.State.CHECKING for each in exports):
        raise AlreadyDecided(_("The works are still being checked. Send them when that is done."))
    if not (due := [each for each in exports if each.can_be_sent]):
        if any(each.name for each in exports):
            raise AlreadyDecided(_("These works have been sent already."))
        raise Invalid(to=_("Nothing here can be sent. Correct the works, and check them again."))
    current = {each.code: each for each in recipients()}
    for export in due:
        recipient = current.get(export.recipient.code)
        if problem := why_outdated(export, recipient, at):
            raise AlreadyDecided(_("%(problem)s Check the works again.") % {"problem": problem})
        assert recipient
        _send(export, recipient, by, at)
    return due


def _send(export: Export, recipient: Recipient, by: Membership, at: datetime) -> None:
    if problem := refusal_by(recipient):
        raise Invalid(to=problem)
    sender_code = export.job.arguments["sender_code"] if export.job else recipient.sender_code
    if not export.name:
        name_export(export, recipient, at)
    export.state, export.sent_by_id = Export.State.WRITING, by.user_id
    export.job = start_job(
        WRITE,
        label=f"Writing {export}",
        by=by,
        is_small=export.transaction_count <= SMALL_COUNT,
        export_id=export.pk,
        sender_code=sender_code,
    )
    export.save()
    action = "works withdrawn" if export.dispatch.retraction_reason else "works sent"
    after = {"recipient": recipient.code} | export.counts
    log_change(export, action=action, tenant=by.tenant, by=by.user, after=after)


def discard(*, dispatch: Dispatch, by: Membership) -> None:
    """Drops what has not been sent."""
    require_editor(by, ONLY_EDITORS)
    log_change(dispatch, action="check discarded", tenant=by.tenant, by=by.user)
    drop_unsent(dispatch)


def drop_unsent(dispatch: Dispatch) -> None:
    with transaction.atomic():
        lock_catalogue(dispatch.publisher_id)
        Dispatch.objects.select_for_update(of=["self"]).filter(pk=dispatch.pk).first()
        dropped = list(dispatch.exports.filter(state__in=UNSENT))
        dispatch.exports.filter(state__in=UNSENT).delete()
        Dispatch.objects.filter(pk=dispatch.pk, exports=None).delete()
    for export in dropped:
        delete_parts(export)
