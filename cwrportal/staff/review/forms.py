"""The one form for every decision."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cwrportal.staff.acting import Form, explained, only_when
from ingest.review import decisions, queue
from ingest.review.models import Action
from works.tenants.models import Membership

KINDS = {
    "waive": _("Waive"),
    "reject": _("Reject"),
    "ask": _("Ask the publisher"),
    "check_again": _("Check again"),
    "assign": _("Assign"),
}


_EFFECTS = {
    "waive": _("It is registered, if nothing else stops it."),
    "reject": _("It is not registered, and you say why."),
    "ask": _("It stays in the queue until you decide."),
    "check_again": _("By today's agreements, parties and settings."),
    "assign": _("It becomes a colleague's job, or yours."),
}


def _words(kind: str, label: StrOrPromise, help_text: StrOrPromise) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 2, "maxlength": decisions.LONGEST_TEXT})
    field = forms.CharField(label=label, help_text=help_text, required=False, widget=widget)
    return only_when(f"kind={kind}", field)


class DecisionForm(Form):
    kind = forms.ChoiceField(
        label=_("Decision"),
        choices=lambda: [(kind, explained(name, _EFFECTS[kind])) for kind, name in KINDS.items()],
        widget=forms.RadioSelect,
        error_messages={"required": _("Choose a decision.")},
    )
    reason = _words("waive", _("Reason"), _("The publisher reads it."))
    until = only_when(
        "kind=waive",
        forms.DateField(
            label=_("Keep waiving until (optional)"),
            help_text=_(
                "With a date, all this publisher's failures of this edit are waived: those in the "
                "queue, and those sent up to that day."
            ),
            required=False,
            widget=forms.DateInput(attrs={"type": "date"}),
        ),
    )
    note = _words(
        "reject",
        _("Note to the publisher"),
        _("The whole transaction is rejected, so its other failures are closed too."),
    )
    question = _words("ask", _("Question"), _("It goes out in a later ACK and in the portal."))
    assignee: forms.Field = only_when(
        "kind=assign",
        forms.ModelChoiceField(
            None,
            label=_("Assign to"),
            empty_label=_("Nobody"),
            required=False,
            error_messages={"invalid_choice": _("Choose an admin or reviewer of this society.")},
        ),
    )
    expected = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        assignee: Any = self.fields["assignee"]
        assignee.queryset = queue.deciders()

    def decide(self, failures: decisions.Failures, by: Membership) -> Action | int:
        """An assignment is no action: it gives the number assigned."""
        said, at = self.cleaned_data, timezone.now()
        match said["kind"]:
            case "waive":
                return decisions.waive(
                    failures=failures, reason=said["reason"], until=said["until"], by=by, at=at
                )
            case "reject":
                return decisions.reject(failures=failures, note=said["note"], by=by, at=at)
            case "ask":
                return decisions.ask(failures=failures, question=said["question"], by=by, at=at)
            case "check_again":
                return decisions.check_again(failures=failures, by=by, at=at)
        return decisions.assign(failures=failures, to=said["assignee"], by=by)
