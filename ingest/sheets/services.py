"""What a member does to an import. The long work is in jobs."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.sheet.catalogue.fields import place_named
from ingest.formats.sheet.catalogue.headings import faults_of
from ingest.jobs.running import start_job
from ingest.sheets.checking import CHECK
from ingest.sheets.files import keep
from ingest.sheets.importing import IMPORT, UNDO
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.remembering import remember_columns
from ingest.uploads.models import SMALL_SIZE
from works.audit.services import log_change
from works.catalogue.directory import Directory
from works.catalogue.locks import lock_catalogue
from works.catalogue.services import require_editor
from works.files import bare_name
from works.local.english import in_english
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

Outcome, State = SheetEntry.Outcome, SheetImport.State
WAITING = (State.COLUMNS, State.QUESTIONS, State.PREVIEW)
_CWR = re.compile(rb"(?:\xef\xbb\xbf)?HDR[A-Z0-9 ]{10}")
_JOBS: dict[str, str] = {State.CHECKING: CHECK, State.IMPORTING: IMPORT, State.UNDOING: UNDO}


class IsCwr(Invalid):
    pass


def _is_cwr(file: "File[bytes]") -> bool:
    """Plain or zipped."""
    try:
        return bool(_CWR.match(next(Source(file, settings.LIMITS).blocks(), b"")))
    except Unreadable:
        return False
    finally:
        file.seek(0)


def too_large() -> str:
    limit = f"{settings.SHEET_SIZE / (1 << 20):,.4g} MiB"
    return _(
        "The file is larger than the limit of %(limit)s. Split its rows over several files."
    ) % {"limit": limit}


def _begin(
    sheet: SheetImport, step: SheetImport.State, action: str, by: Membership, **after: Any
) -> None:
    label = f"{in_english(step.label)} {sheet.name}"
    is_small = sheet.size <= SMALL_SIZE // 2  # A workbook is zipped, and a row is a work.
    sheet.step = step
    sheet.job = start_job(_JOBS[step], label=label, by=by, is_small=is_small, sheet_id=sheet.pk)
    if step == State.CHECKING:
        sheet.counts = {}
    sheet.save()
    log_change(sheet, action=action, tenant=by.tenant, by=by.user, after=after or None)


def _locked(sheet: SheetImport, by: Membership, *states: str) -> SheetImport:
    require_editor(by)
    sheet = SheetImport.objects.select_for_update().get(pk=sheet.pk)
    if sheet.state not in states:
        raise AlreadyDecided(
            _('That cannot be done now: this import\'s state is "%(state_label)s".')
            % {"state_label": sheet.state_label}
        )
    return sheet


def receive_sheet(*, file: "File[bytes]", by: Membership, at: datetime) -> SheetImport:
    require_editor(by)
    if not file.size:
        raise Invalid(file=_("The file is empty. Save it again, and send the new copy."))
    if file.size > settings.SHEET_SIZE:
        raise Invalid(file=too_large())
    if _is_cwr(file):
        raise IsCwr(file=_("This is a CWR file, not a spreadsheet. Import it as a CWR file."))
    name = bare_name(file)
    path = keep(by.tenant_id, file)
    with transaction.atomic():
        directory = Directory(lock_catalogue(by.tenant_id))
        directory.own()  # A preview may name the publisher itself, which needs its lasting number.
        directory.save()
        sheet = SheetImport.objects.create(
            publisher_id=by.tenant_id,
            name=name[:255] or "unnamed",
            path=path,
            size=file.size,
            by=by.user,
            received_at=at,
        )
        _begin(sheet, State.CHECKING, "spreadsheet received", by)
    return sheet


@transaction.atomic
def name_columns(*, sheet: SheetImport, columns: Sequence[str], by: Membership) -> SheetImport:
    """One Place, or a blank, for each heading. They are remembered for sheets of this shape."""
    sheet = _locked(sheet, by, *WAITING)
    if len(columns) != len(sheet.headings):
        raise Invalid(
            columns=_("Give one for each of the %(count)s headings.")
            % {"count": len(sheet.headings)}
        )
    mapping = [place_named(each) for each in columns]
    unknown = [each for each, place in zip(columns, mapping, strict=True) if each and not place]
    faults = [
        _('"%(each)s" is no field. Name one as in "writer.2.last_name".') % {"each": each}
        for each in unknown
    ]
    if faults := faults or faults_of(mapping):
        raise Invalid(columns=faults)
    named = [str(place or "") for place in mapping]
    if named != sheet.columns:
        sheet.answers = {}  # They were about other cells.
    sheet.columns, sheet.columns_are_settled = named, True
    remember_columns(sheet)
    _begin(sheet, State.CHECKING, "spreadsheet's columns named", by)
    return sheet


@transaction.atomic
def answer_questions(
    *, sheet: SheetImport, answers: Mapping[str, str], by: Membership
) -> SheetImport:
    """Also to read a previewed sheet in another way, or with no answers just to check it again."""
    sheet = _locked(sheet, by, State.QUESTIONS, State.PREVIEW)
    asked = {each["key"]: each for each in sheet.questions}
    faults = [_('"%(key)s" was not asked.') % {"key": key} for key in answers.keys() - asked.keys()]
    for key, each in asked.items():
        if answers.get(key, each["answer"]) not in each["options"]:
            faults.append(
                _("Choose an answer to this: %(question)s") % {"question": each["question"]}
            )
    if faults:
        raise Invalid(answers=faults)
    sheet.answers |= answers
    _begin(sheet, State.CHECKING, "spreadsheet's questions answered", by, answers=dict(answers))
    return sheet


@transaction.atomic
def import_sheet(*, sheet: SheetImport, by: Membership) -> SheetImport:
    """The new and changed works. Those with errors are left out."""
    sheet = _locked(sheet, by, State.PREVIEW)
    if not sheet.counts.keys() & {Outcome.NEW, Outcome.CHANGED}:
        raise AlreadyDecided(_("There is nothing to import: no work is new or changed."))
    _begin(sheet, State.IMPORTING, "spreadsheet imported", by, **sheet.counts)
    return sheet


@transaction.atomic
def undo_import(*, sheet: SheetImport, by: Membership) -> SheetImport:
    """New works are removed and changed ones put back, but for those edited since."""
    sheet = _locked(sheet, by, State.IMPORTED)
    _begin(sheet, State.UNDOING, "import undone", by)
    return sheet


@transaction.atomic
def resume(*, sheet: SheetImport, by: Membership) -> SheetImport:
    """Goes on with one whose job stopped."""
    sheet = _locked(sheet, by, State.STOPPED)
    _begin(sheet, State(sheet.step), "import resumed", by)
    return sheet


def may_discard(sheet: SheetImport) -> bool:
    return sheet.state in WAITING or (sheet.state, sheet.step) == (State.STOPPED, State.CHECKING)


@transaction.atomic
def discard(*, sheet: SheetImport, by: Membership) -> None:
    """Only one that has changed no work."""
    sheet = _locked(sheet, by, *WAITING, State.STOPPED)
    if not may_discard(sheet):
        raise AlreadyDecided(_("Some of its works may be in the catalogue. Let it go on instead."))
    log_change(sheet, action="spreadsheet discarded", tenant=by.tenant, by=by.user)
    paths = list(filter(None, (sheet.path, sheet.marked_path)))
    sheet.delete()
    transaction.on_commit(lambda: list(map(default_storage.delete, paths)))
