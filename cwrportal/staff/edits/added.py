"""Adding an edit without code, or changing one."""

from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff.acting import Form, only_when, problems_on
from cwrportal.staff.edits.common import MODES, Change, preview_page, society_of, territory_choices
from cwrportal.staff.site import site
from cwrportal.web.display.codes import glossed
from cwrportal.web.refusals import posted
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.custom import KINDS, PARTIES, CustomEdit, field_choices
from ingest.edits.policy import Mode
from ingest.replies.acknowledgement import TEXT_LENGTH
from ingest.review import configuring
from ingest.review.policies import SettableEdit, settable_edits
from ingest.review.preview import preview_edits
from works.domain.codes import spelt_out
from works.domain.shares import Right, as_decimal

_UNCHOSEN = ("", gettext_lazy("Choose…"))
_PARTIES = {
    "publishers": gettext_lazy("Controlled publishers"),
    "writers": gettext_lazy("Controlled writers"),
    "all": gettext_lazy("Controlled publishers and writers"),
}
_DRAFT, _STANDING = "DRAFT", "STANDING"  # Ids for the preview alone.


def _fields() -> list[Any]:
    groups = [
        (
            f"{spelt_out('record_type', record)} ({record})",
            [(f"{record}.{name}", f"{glossed(label)} ({record})") for name, label in fields],
        )
        for record, fields in field_choices().items()
    ]
    return [_UNCHOSEN, *groups]


def _of_a_share(label: StrOrPromise, choices: Any) -> forms.ChoiceField:
    return only_when("kind=share", forms.ChoiceField(label=label, choices=choices, required=False))


def _bound(label: StrOrPromise) -> forms.DecimalField:
    field = forms.DecimalField(
        label=label, required=False, min_value=0, max_value=100, max_digits=5, decimal_places=2
    )
    return only_when("kind=share", field)


def _share(percent: Decimal | None) -> int | None:
    return None if percent is None else int(percent * 100)


class EditForm(Form):
    kind = forms.ChoiceField(
        label=gettext_lazy("What it checks"), choices=list(KINDS.items()), widget=forms.RadioSelect
    )
    field = only_when(
        "kind=required list pattern",
        forms.ChoiceField(label=gettext_lazy("Field"), choices=_fields, required=False),
    )
    values = only_when(
        "kind=list",
        forms.CharField(
            label=gettext_lazy("Allowed values"),
            help_text=gettext_lazy(
                "One on each line. A blank field passes; add a second edit to require it."
            ),
            required=False,
            max_length=20_000,
            widget=forms.Textarea(attrs={"rows": 5}),
        ),
    )
    pattern = only_when(
        "kind=pattern",
        forms.CharField(
            label=gettext_lazy("Pattern"),
            help_text=gettext_lazy(
                "A regular expression for the whole value, such as [A-Z]{2}[0-9]+. A blank field "
                "passes."
            ),
            required=False,
        ),
    )
    parties = _of_a_share(
        gettext_lazy("Whose collection share"), [(key, _PARTIES[key]) for key in PARTIES]
    )
    right = _of_a_share(
        gettext_lazy("Right"), [(each.name, each.label.capitalize()) for each in Right]
    )
    tis_code = _of_a_share(gettext_lazy("Territory"), lambda: [_UNCHOSEN, *territory_choices()])
    least = _bound(gettext_lazy("At least (%)"))
    most = _bound(gettext_lazy("At most (%)"))
    message = forms.CharField(
        label=gettext_lazy("Message (optional)"),
        help_text=gettext_lazy(
            "What the publisher is told is wrong. Left empty, it names the value and the rule."
        ),
        required=False,
        max_length=TEXT_LENGTH,
    )
    fix = forms.CharField(
        label=gettext_lazy("What to do (optional)"), required=False, max_length=TEXT_LENGTH
    )
    mode = forms.ChoiceField(label=gettext_lazy("When a transaction fails it"), choices=MODES)

    def as_edit(self, edit_id: str) -> CustomEdit:
        """What belongs to the other kinds is left out."""
        said = self.cleaned_data
        edit = CustomEdit(edit_id, said["kind"], said["message"], said["fix"])
        if edit.kind == "share":
            whose = {name: said[name] for name in ("parties", "right", "tis_code")}
            return replace(edit, least=_share(said["least"]), most=_share(said["most"]), **whose)
        record, name = said["field"].partition(".")[::2]
        values = dict.fromkeys(filter(None, map(str.strip, said["values"].splitlines())))
        return replace(
            edit,
            record=record,
            field=name,
            values=tuple(values) if edit.kind == "list" else (),
            pattern=said["pattern"] if edit.kind == "pattern" else "",
        )


def _initial(stored: SettableEdit | None) -> dict[str, Any]:
    if not (stored and (edit := stored.added)):
        return {"kind": "required", "mode": Mode.HOLD.value}
    bounds = {"least": edit.least, "most": edit.most}
    return asdict(edit) | {
        "field": f"{edit.record}.{edit.field}",
        "values": "\n".join(edit.values),
        "mode": stored.mode.value,
        **{name: as_decimal(share) for name, share in bounds.items() if share is not None},
    }


def write(request: MemberRequest, edit_id: str = "") -> HttpResponseBase:
    stored = settable_edits(society_of(request)).get(edit_id)
    if edit_id and not (stored and stored.added):
        raise Http404
    form = EditForm(posted(request), initial=_initial(stored))
    if form.is_valid() and "back" not in request.POST:
        with problems_on(form, record="field"):
            edit, mode = form.as_edit(edit_id), Mode(form.cleaned_data["mode"])
            if "save" not in request.POST:
                return _preview(request, form, edit, stored)
            edit = configuring.save_added_edit(
                edit=edit,
                mode=mode,
                check_queue_again="check_again" in request.POST,
                by=request.membership,
                at=timezone.now(),
            )
            messages.success(
                request,
                _("Saved as %(id)s. %(rule)s") % {"id": edit.id, "rule": glossed(edit.rule)},
            )
            return redirect("admin:edits")
    return site.page(
        request,
        "staff/edits/added.html",
        title=_("Change %(edit_id)s") % {"edit_id": edit_id} if edit_id else _("Add an edit"),
        trail=[(_("Edits"), reverse("admin:edits"))],
        form=form,
    )


def _preview(
    request: MemberRequest, form: EditForm, edit: CustomEdit, stored: SettableEdit | None
) -> HttpResponseBase:
    configuring.validate_added_edit(edit)
    tried = [replace(edit, id=_DRAFT)]
    if stored and stored.added and stored.added != edit:
        tried.append(replace(stored.added, id=_STANDING))
    preview = preview_edits(society=society_of(request), added=tried, at=timezone.now())
    change = Change(
        edit.id,
        glossed(edit.rule),
        stored.mode if stored else None,
        Mode(form.cleaned_data["mode"]),
        preview.by_edit[_DRAFT],
        preview.by_edit.get(_STANDING),
    )
    typed = {name: str(request.POST.get(name, "")) for name in form.fields}
    return preview_page(request, preview, [change], typed, can_go_back=True)
