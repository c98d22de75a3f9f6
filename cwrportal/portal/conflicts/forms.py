"""What a publisher types about a case. The services judge it."""

from typing import Any

from django import forms
from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from works.conflicts.casework import LONGEST_MESSAGE
from works.tenants.errors import AlreadyDecided, Invalid

LONGEST_REASON = 2000


class MessageForm(forms.Form):
    text = forms.CharField(
        label=_("Your response"),
        max_length=LONGEST_MESSAGE,
        widget=forms.Textarea({"rows": 4}),
        help_text=_("The society's staff and every side will read it."),
        error_messages={"required": _("Write your response before you send it.")},
    )


class EvidenceForm(forms.Form):
    file = forms.FileField(
        label=_("Evidence file"),
        error_messages={
            "required": _("Choose a file to attach."),
            "empty": _("The file is empty. Choose another."),
        },
    )
    description = forms.CharField(
        label=_("What it shows (optional)"), required=False, max_length=LONGEST_REASON
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        limit = filesizeformat(settings.MAX_EVIDENCE_SIZE).replace("B", "iB")
        self.too_large = gettext("The file is over the limit of %(limit)s. Send it in parts.") % {
            "limit": limit
        }
        field = self.fields["file"]
        field.help_text = gettext(
            "Up to %(limit)s. The society's staff and every side can download it, so cover "
            "up what is confidential."
        ) % {"limit": limit}
        field.widget.attrs |= {
            "data-most": str(settings.MAX_EVIDENCE_SIZE),
            "data-too-large": self.too_large,
        }


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason (optional)"),
        required=False,
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 2}),
    )


def show_refusal(form: forms.Form, error: Invalid | AlreadyDecided) -> int:
    """Puts each problem beside its field, and gives the page's status."""
    if isinstance(error, AlreadyDecided):
        form.add_error(None, str(error))
        return 409
    for name, problems in error.problems.items():
        for problem in problems:
            form.add_error(name if name in form.fields else None, problem)
    return 422
