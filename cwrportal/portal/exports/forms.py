from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cwrportal.portal.agreements.fields import society_choices
from ingest.formats.cwr.versions import V22, V30, Version
from ingest.sending.characters import character_sets
from ingest.sending.models import Recipient
from ingest.sending.numbering import LAST_SEQUENCE
from works.domain.codes import code_table

CHANGED, EVERY, WITHDRAW = "changed", "every", "withdraw"
_VERSIONS = [(each.value, f"CWR {each}") for each in Version]


class SendingForm(forms.Form):
    what = forms.ChoiceField(choices=[(each, each) for each in (CHANGED, EVERY, WITHDRAW)])
    to = forms.MultipleChoiceField(error_messages={"required": _("Tick at least one recipient.")})
    retraction_reason = forms.ChoiceField(
        label=_("Why you withdraw"),
        required=False,
        choices=lambda: [
            ("", gettext("Choose a reason")),
            *code_table("retraction_reason").items(),
        ],
        help_text=_("CWR 3.0 tells the society this. Earlier versions have no place for it."),
    )

    def __init__(self, *args: Any, recipients: list[Recipient], **options: Any) -> None:
        super().__init__(*args, **options)
        to: Any = self.fields["to"]
        to.choices = [(each.code, each.name) for each in recipients]

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("what") != WITHDRAW:
            given["retraction_reason"] = ""
        elif not given.get("retraction_reason"):
            self.add_error("retraction_reason", gettext("Choose why you withdraw these works."))


def _character_sets() -> list[tuple[str, str]]:
    of_2, of_3 = character_sets(V22), character_sets(V30)
    labels = []
    for name, text in (of_2 | of_3).items():
        only = gettext("%(name)s, for CWR 2") if name in of_2 else gettext("%(name)s, for CWR 3.0")
        labels.append((name, text if name in of_2 and name in of_3 else only % {"name": text}))
    return [("", gettext("Automatic: UTF-8 when a name or title needs it")), *labels]


class RecipientForm(forms.Form):
    """For a recipient that is stored, or for a new one with only its kind set."""

    code = forms.CharField(
        label=_("Code"),
        max_length=4,
        help_text=_("Two to four letters or digits, as the licensee gives it."),
    )
    name = forms.CharField(label=_("Name"), max_length=100)
    version = forms.ChoiceField(label=_("CWR version"), choices=_VERSIONS)
    sender_code = forms.CharField(
        label=_("Your sender code"),
        max_length=4,
        help_text=_(
            "What this recipient calls you in file names. Most use the code that CISAC gave you."
        ),
    )
    next_sequence = forms.IntegerField(
        label=_("Number of the next file"),
        required=False,
        min_value=1,
        max_value=LAST_SEQUENCE,
        help_text=_(
            "Fill it in if another system has sent this recipient files this year. "
            "The count starts again each January."
        ),
    )
    character_set = forms.ChoiceField(
        label=_("Character set"), required=False, choices=_character_sets
    )
    takes_agreements = forms.BooleanField(required=False)

    def __init__(self, data: QueryDict | None, *, recipient: Recipient) -> None:
        initial = {name: getattr(recipient, name, None) for name in self.base_fields}
        super().__init__(data, initial=initial | {"next_sequence": None})
        is_new = not recipient.code
        for name in ("version", "takes_agreements") if recipient.is_licensee else ("name",):
            del self.fields[name]
        if recipient.code_given_by_society:
            del self.fields["sender_code"]
        if not is_new:
            del self.fields["code"]
        elif not recipient.is_licensee:
            self.fields["code"] = forms.ChoiceField(
                label=gettext("Society"), choices=society_choices(gettext("Choose a society"))
            )
            self.fields["version"] = forms.ChoiceField(
                label=gettext("CWR version"),
                required=False,
                choices=[("", gettext("The usual one for that society")), *_VERSIONS],
                help_text=gettext("Ask the society which it prefers. You can change it later."),
            )
