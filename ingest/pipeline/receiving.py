"""Stage 1. Keep the bytes, and queue them for a society."""

import logging
from datetime import datetime
from typing import IO, NamedTuple

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from ingest.formats.cwr.filenames import recipient_in
from ingest.formats.cwr.versions import V30
from ingest.formats.detect import holds_statement
from ingest.formats.iswc.names import RESOLUTION_AGENCY, agency_in
from ingest.pipeline.leases import released
from ingest.pipeline.recovery import steps_due
from ingest.pipeline.steps import wake
from ingest.uploads.logs import logged_as
from ingest.uploads.models import Chunk, Finding, Submission, Upload
from works.audit.services import log_change
from works.domain.iswc_errors import Error
from works.domain.societies import ALL_SOCIETIES, find_society
from works.files import name_of, over_the_limit, sha256_of
from works.tenants.models import Account, Membership
from works.tenants.selectors import accounts

_SENDER_EDITS = ("HDRF003", "HDRF005", "HDRF007", "HDRF008", "HDRF012")
_SENDER_EDITS_30 = ("HDRF003", "HDRF007")
log = logging.getLogger(__name__)


class Refused(Exception):
    """The file was not taken. `field` is what to correct: "file" or "to"."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class TooLarge(Refused):
    def __init__(self) -> None:
        super().__init__("file", over_the_limit())


def refuse_too_large(size: int) -> None:
    if size > settings.LIMITS.file_size:
        raise TooLarge


class Receipt(NamedTuple):
    submission: Submission
    is_new: bool


def receive(
    *,
    file: "File[bytes]",
    to: str = "",
    check_only: bool = False,
    is_export: bool = False,
    by: Membership,
    at: datetime,
) -> list[Receipt]:
    """One receipt for each society, which judges, registers and answers the file on its own.

    `to` holds codes or names, parted by commas; 000 is every society that has approved the
    publisher. Left blank, it comes from the file's name.
    """
    name = name_of(file)
    refuse_statement(file)
    addressed = _accounts_for(to, name)
    upload = keep_upload(file=file, publisher_id=by.tenant_id, is_export=is_export, at=at)
    with transaction.atomic():
        # Two requests with the same bytes take turns, in whatever order they name the societies.
        Upload.objects.select_for_update(no_key=True, of=["self"]).get(pk=upload.pk)
        return [
            submit(upload=upload, name=name, account=each, check_only=check_only, by=by, at=at)
            for each in addressed
        ]


def refuse_statement(file: IO[bytes]) -> None:
    """No society may see one."""
    file.seek(0)
    if holds_statement(file, settings.LIMITS):
        raise Refused(
            "file",
            _(
                "This is a royalty statement, which is for you alone. "
                "Load it under Royalties, or post it to statements/."
            ),
        )


def keep_upload(
    *, file: "File[bytes]", publisher_id: int, is_export: bool = False, at: datetime
) -> Upload:
    """A publisher's bytes are kept once. Raises TooLarge."""
    refuse_too_large(file.size)
    upload = Upload(publisher_id=publisher_id, sha256=sha256_of(file))
    if not default_storage.exists(upload.path):
        default_storage.save(upload.path, file)
    return Upload.objects.get_or_create(
        publisher_id=publisher_id,
        sha256=upload.sha256,
        defaults={"size": file.size, "received_at": at, "is_export": is_export},
    )[0]


def _agency_in(file_name: str, mine: dict[str, Account]) -> str:
    """A resolution file names CISAC. It goes to the publisher's agency here, if it has just one."""
    if (agency := agency_in(file_name) or "") != RESOLUTION_AGENCY or agency in mine:
        return agency
    enabled = [code for code, each in mine.items() if each.may_request_iswcs] or list(mine)
    return enabled[0] if len(enabled) == 1 else ""


def _accounts_for(to: str, file_name: str) -> list[Account]:
    mine = {account.society.code: account for account in accounts()}
    choices = ", ".join(f"{code} ({account.society.name})" for code, account in mine.items())
    cure = (
        _("Choose one of yours: %(choices)s.") % {"choices": choices}
        if mine
        else _("Apply to a society under Settings.")
    )
    codes_by_name = {account.society.name.upper(): code for code, account in mine.items()}
    wanted = to.strip() or recipient_in(file_name) or _agency_in(file_name, mine)
    parts = [wanted] if wanted.upper() in codes_by_name else map(str.strip, wanted.split(","))
    codes: list[str] = []
    for part in filter(None, parts):
        society = find_society(part)
        code = codes_by_name.get(part.upper(), society.code if society else "")
        if code == ALL_SOCIETIES:
            codes += [c for c, each in mine.items() if each.standing == Account.Standing.APPROVED]
            if not codes:
                raise Refused("to", _("No society has approved your account yet. Ask one to."))
        elif code in mine:
            codes.append(code)
        elif society:
            raise Refused(
                "to",
                _("You have no account with %(society)s. %(cure)s")
                % {"society": society.name, "cure": cure},
            )
        else:
            raise Refused(
                "to", _('"%(part)s" is not a society. %(cure)s') % {"part": part, "cure": cure}
            )
    if not codes:
        raise Refused("to", _("The file's name gives no society. %(cure)s") % {"cure": cure})
    return [mine[code] for code in dict.fromkeys(codes)]


@transaction.atomic
def submit(
    *, upload: Upload, name: str, account: Account, check_only: bool, by: Membership, at: datetime
) -> Receipt:
    """The same bytes to the same society are the same submission. A check always runs afresh.

    Every file comes through here, so this is where test mode turns one into a check.
    """
    is_test = not check_only and Account.objects.filter(pk=account.pk, is_test=True).exists()
    check_only = check_only or is_test
    values = {"account": account, "name": name, "by": by.user, "received_at": at}
    if check_only:
        submission, is_new = (
            Submission.objects.create(upload=upload, is_test=is_test, **values),
            True,
        )
    else:
        submission, is_new = Submission.objects.select_for_update(
            no_key=True, of=["self"]
        ).get_or_create(upload=upload, sent_to=account.society, defaults=values)
    if is_new or _run_again(submission, at):
        action = "file checked" if check_only else "file sent" if is_new else "file sent again"
        action = "file sent in test mode" if is_test else action
        after = {"society": account.society.code, "sha256": upload.sha256}
        log_change(submission, action=action, tenant=by.tenant, by=by.user, after=after)
        with logged_as(submission):
            log.info("Upload received")
        wake(*steps_due(submission))
    return Receipt(submission, is_new)


def _run_again(submission: Submission, at: datetime) -> bool:
    """A failed file goes on from where it stopped. One refused for its sender starts afresh."""
    changes = released() | {"received_at": at, "stirred_at": at, "finished_at": None}
    if submission.state == Submission.State.FAILED:
        submission.chunks.exclude(step=Chunk.Step.DONE).update(**released())
        changes |= {"state": Submission.State.RUNNING, "fault": "", "is_untold": True}
    elif submission.state == Submission.State.DONE and _was_refused_for_its_sender(submission):
        changes |= {"state": Submission.State.QUEUED, "stage": Submission.Stage.SCAN}
        changes |= {"run": submission.run + 1, "counts": {}, "edit_counts": {}, "bytes_scanned": 0}
    else:
        return False
    for name, value in changes.items():
        setattr(submission, name, value)
    submission.save(update_fields=changes)
    return True


def sender_edits(submission: Submission) -> tuple[str, ...]:
    """Those that the society can cure by changing the account, so that the same file passes."""
    if submission.iswc_form:
        return Error.SENDER.edit, Error.NOT_ENABLED.edit
    return _SENDER_EDITS_30 if submission.version == V30 else _SENDER_EDITS


def _was_refused_for_its_sender(submission: Submission) -> bool:
    return Finding.objects.filter(submission=submission, edit__in=sender_edits(submission)).exists()
