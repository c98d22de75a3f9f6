from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from ingest.convert.converting import TARGETS

CHOICES = [(each, "JSON" if each == "json" else f"CWR {each}") for each in TARGETS]


class TargetForm(forms.Form):
    to = forms.ChoiceField(
        label=_("Convert it to"),
        choices=CHOICES,
        widget=forms.RadioSelect,
        error_messages={"required": _("Choose what to convert the file to.")},
    )
    recipient = forms.CharField(
        label=_("For one society (optional)"),
        required=False,
        max_length=100,
        help_text=_("Its code or name. Its own edits are applied too, and its shares kept."),
    )
    revisions = forms.BooleanField(required=False, widget=forms.CheckboxInput({"role": "switch"}))


class DropForm(TargetForm):
    file = forms.FileField(allow_empty_file=True, error_messages={"required": _("Choose a file.")})
    to = forms.ChoiceField(
        label=_("What to do with it"),
        required=False,
        initial="",
        choices=[
            ("", _("Only view it")),
            *((value, format_lazy(_("To {target}"), target=label)) for value, label in CHOICES),
        ],
        widget=forms.RadioSelect,
    )

    field_order = ["file"]
