from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cwrportal.web.people.forms import Form
from cwrportal.web.refusals import posted, problems_on
from cwrportal.web.sftp import how_to_connect
from cwrportal.web.tenancy import MemberRequest
from ingest.sftp import sshkeys
from ingest.sftp.incoming import files_not_taken
from ingest.sftp.keys import add_key, keys_seen_by, remove_key
from works.people.typed import LONGEST_NAME


class KeyForm(Form):
    public_key = forms.CharField(
        label=_("Public key"),
        max_length=sshkeys.LONGEST,
        help_text=_("Run ssh-keygen -t ed25519, and paste the file whose name ends in .pub."),
        widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
    )
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=LONGEST_NAME,
        help_text=_("Left blank, it is the key's comment."),
    )


def key_list(request: MemberRequest) -> HttpResponse:
    form = KeyForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            key = add_key(**form.cleaned_data, by=request.membership, at=timezone.now())
            messages.success(request, gettext("The key “%(key)s” is added.") % {"key": key})
            return redirect("portal:sftp")
    if "PRIVATE" in form.data.get("public_key", "").upper():  # It is not sent back.
        form.data = {"name": form.data.get("name", "")}
    context = {
        "section": "settings",
        "tab": "sftp",
        "form": form,
        "server": how_to_connect(),
        "keys": keys_seen_by(request.membership).order_by("-pk"),
        "not_taken": files_not_taken()[:20],
    }
    return render(request, "portal/sftp/keys.html", context, status=422 if form.errors else 200)


def remove(request: MemberRequest, pk: int) -> HttpResponse:
    key = get_object_or_404(keys_seen_by(request.membership), pk=pk)
    remove_key(key=key, by=request.membership)
    messages.success(
        request,
        gettext("The key “%(key)s” is removed, and its connections are ended.") % {"key": key},
    )
    return redirect("portal:sftp")
