from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cwrportal.web.people.forms import Form
from ingest.sftp import sshkeys
from ingest.sftp.models import OutsideServer
from ingest.sftp.servers import SETTINGS

_INTERVALS = {
    5: _("Every 5 minutes"),
    15: _("Every 15 minutes"),
    60: _("Every hour"),
    1440: _("Once a day"),
}


class ServerForm(Form):
    host = forms.CharField(
        label=_("Host"), max_length=255, help_text=_("Such as sftp.example.org.")
    )
    port = forms.IntegerField(label=_("Port"), min_value=1, max_value=65535)
    username = forms.CharField(label=_("User name"), max_length=200)
    password = forms.CharField(
        label=_("Password"),
        required=False,
        strip=False,
        max_length=1000,
        help_text=_("Only if the recipient gave you one. Otherwise you sign in with a key."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    forgets_password = forms.BooleanField(
        label=_("Forget the password"), required=False, help_text=_("Sign in with the key alone.")
    )
    private_key = forms.CharField(
        label=_("Private key"),
        required=False,
        max_length=sshkeys.LONGEST,
        help_text=_("Only if the recipient knows a key of yours already. Otherwise one is made."),
        widget=forms.Textarea({"rows": 2, "spellcheck": "false", "autocomplete": "off"}),
    )
    send_folder = forms.CharField(label=_("Deliver to the folder"), max_length=200)
    collect_folder = forms.CharField(
        label=_("Collect answers from the folder"),
        required=False,
        max_length=200,
        help_text=_("Leave it blank to collect nothing."),
    )
    collect_minutes = forms.TypedChoiceField()  # Its choices include the present interval.
    removes_collected = forms.BooleanField(
        label=_("Remove answers once they are collected"),
        required=False,
        help_text=_("Some societies ask for it. Either way, each answer is imported once."),
    )
    is_paused = forms.BooleanField(
        label=_("Pause"), required=False, help_text=_("Files wait, and nothing is collected.")
    )

    def __init__(self, data: Any, server: OutsideServer) -> None:
        super().__init__(data, initial={name: getattr(server, name) for name in SETTINGS})
        minutes = server.collect_minutes
        intervals = {
            minutes: gettext("Every %(minutes)s minutes") % {"minutes": minutes}
        } | _INTERVALS
        self.fields["collect_minutes"] = forms.TypedChoiceField(
            label=gettext("Look for answers"), coerce=int, choices=sorted(intervals.items())
        )
        unused = [] if server.pk else ["is_paused"]
        if server.has_password:
            self.fields["password"].help_text = gettext(
                "One is stored. Leave this blank to keep it."
            )
        else:
            unused.append("forgets_password")
        if server.pk:
            self.fields["private_key"].help_text = gettext(
                "One is stored. Leave this blank to keep it."
            )
        if server.recipient.is_licensee:
            unused += ["collect_folder", "collect_minutes", "removes_collected"]
        for name in unused:
            del self.fields[name]

    @property
    def given(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        forgets = given.pop("forgets_password", False)
        return given | {"password": given["password"] or ("" if forgets else None)}
