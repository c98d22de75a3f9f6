"""Every edit that a society can set, and changing what each does."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff.edits.common import MODES, Change, preview_page, society_of
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.catalogue import EDITS, EDITS_30
from ingest.edits.findings import TR
from ingest.edits.policy import NO_INTEREST, Mode
from ingest.review import configuring, queue
from ingest.review.policies import SettableEdit, settable_edits
from ingest.review.preview import preview_edits
from works.tenants.errors import Invalid

_GROUPS: dict[str, StrOrPromise] = {
    "AGREEMENT-NUMBERS": gettext_lazy("Agreement numbers"),
    "MUSICMARK": "MusicMark",
    "SGAE SACEM GEMA": gettext_lazy("SGAE, SACEM and GEMA"),
    "GEMA SACEM": gettext_lazy("GEMA and SACEM"),
}
_NEEDS = {
    "agreements": gettext_lazy("Uses agreements"),
    "iswc-block": gettext_lazy("Needs a block of ISWCs"),
}
_TWINS = {edit.follows: edit.id for edit in EDITS_30.values() if edit.follows}
_TONES = {Mode.REJECT: "bad", Mode.HOLD: "warn", Mode.WARN: "info", Mode.OFF: "quiet"}


def _origin(edit: SettableEdit) -> str:
    if edit.added:
        return _("Added by the society")
    if edit.id == NO_INTEREST:
        return _("A work that fails it is answered “no interest” (NP)")
    if edit.default is not Mode.OFF:
        return _("Yours in the CWR specification")
    group = _GROUPS.get(edit.whose, edit.whose)
    return "" if edit.mode is Mode.OFF else _("Adopted: %(group)s") % {"group": group}


def _versions(edit: SettableEdit) -> str:
    if edit.added:
        return ""
    if twin := _TWINS.get(edit.id):
        return _("%(twin)s in CWR 3.0") % {"twin": twin}
    return _("CWR 2 only") if edit.id in EDITS else _("CWR 3.0 only")


def _row(edit: SettableEdit, waiting: dict[str, int]) -> dict[str, Any]:
    is_mild = not edit.added and (EDITS.get(edit.id) or EDITS_30[edit.id]).severity is not TR
    notes = [
        _origin(edit),
        _versions(edit),
        _NEEDS.get(edit.needs),
        is_mild and _("Rejects only the part at fault"),
    ]
    return {
        "edit": edit,
        "notes": [note for note in notes if note],
        "tone": _TONES[edit.mode],
        "waiting": waiting.get(edit.id, 0),
    }


def page(request: MemberRequest) -> HttpResponseBase:
    edits = settable_edits(society_of(request))
    waiting = queue.open_counts(edits)
    in_force, switched_off, no_interest = [], [], []
    others: dict[tuple[str, StrOrPromise], list[dict[str, Any]]] = {}
    for edit in edits.values():
        row = _row(edit, waiting)
        if edit.id == NO_INTEREST:
            no_interest.append(row)
        elif edit.mode is not Mode.OFF:
            in_force.append(row)
        elif edit.default is not Mode.OFF:
            switched_off.append(row)
        else:
            others.setdefault((edit.whose, _GROUPS.get(edit.whose, edit.whose)), []).append(row)
    return site.page(
        request,
        "staff/edits/edits.html",
        title=_("Edits"),
        modes=MODES,
        in_force=in_force,
        switched_off=switched_off,
        no_interest=no_interest,
        others=[(*group, rows) for group, rows in others.items()],
    )


def _asked_for(posted: QueryDict, edits: dict[str, SettableEdit]) -> dict[str, Mode]:
    """Only what this admin touched, so that an old page does not undo a colleague's change."""
    modes = {}
    for edit in edits.values():
        mode = posted.get(edit.id)
        if mode and mode != posted.get(f"was-{edit.id}"):
            if mode not in list(Mode):
                raise Invalid(modes=_("Set %(id)s to reject, hold, warn or off.") % {"id": edit.id})
            modes[edit.id] = Mode(mode)
        elif edit.whose and edit.whose == posted.get("adopt") and edit.mode is Mode.OFF:
            modes[edit.id] = Mode.HOLD
    return {edit: mode for edit, mode in modes.items() if mode is not edits[edit].mode}


def change(request: MemberRequest) -> HttpResponseBase:
    society, now = society_of(request), timezone.now()
    edits = settable_edits(society)
    modes = _asked_for(request.POST, edits)
    if not modes:
        messages.warning(request, _("Nothing was changed. Choose another mode for an edit first."))
        return redirect("admin:edits")
    if "save" in request.POST:
        again = "check_again" in request.POST
        configuring.set_modes(modes=modes, check_queue_again=again, by=request.membership, at=now)
        said = ", ".join(f"{edit}: {mode.label.lower()}" for edit, mode in modes.items())
        messages.success(request, _("Saved. %(said)s.") % {"said": said})
        return redirect("admin:edits")
    added = [custom for edit in modes if (custom := edits[edit].added)]
    preview = preview_edits(society=society, edits=list(modes), added=added, at=now)
    changes = [
        Change(edit, edits[edit].rule, edits[edit].mode, mode, preview.by_edit[edit])
        for edit, mode in modes.items()
    ]
    return preview_page(request, preview, changes, {e: mode.value for e, mode in modes.items()})
