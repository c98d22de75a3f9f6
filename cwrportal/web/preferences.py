"""The page on which a user chooses language, regional format and time zone."""

from typing import Any, cast

from babel import Locale
from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from cwrportal.web.account import forms_only
from cwrportal.web.people.forms import Form
from cwrportal.web.readers import reader_in_browser
from cwrportal.web.refusals import posted
from works.local.choices import BRITISH, languages, locale_named, regional_locales, zone_names
from works.local.readers import read_by
from works.people.preferences import choose_preferences
from works.tenants.models import User


def _name_of(locale: Locale) -> str:
    return capfirst(locale.get_display_name(locale_named(get_language()) or BRITISH) or str(locale))


def _choice(label: str, names: dict[str, str], otherwise: str, **options: Any) -> forms.ChoiceField:
    automatic = _("Automatic: %(choice)s") % {"choice": otherwise}
    choices = [("", automatic), *sorted(names.items(), key=lambda pair: pair[1])]
    return forms.ChoiceField(label=label, choices=choices, required=False, **options)


def _form(request: HttpRequest, user: User) -> Form:
    form, browser = Form(posted(request)), reader_in_browser(request)
    if len(codes := languages()) > 1:
        own = {code: (each := locale_named(code)) and each.display_name for code in codes}
        names = {code: capfirst(name or code) for code, name in own.items()}
        form.fields["language"] = _choice(
            _("Language"), names, names[browser.language], initial=user.language
        )
    form.fields["regional_format"] = _choice(
        _("Dates and numbers"),
        {str(each): _name_of(each) for each in regional_locales()},
        _name_of(browser.locale),
        initial=user.regional_format,
    )
    form.fields["time_zone"] = _choice(
        _("Time zone"),
        {name: name.replace("_", " ") for name in zone_names()},
        str(browser.zone or timezone.get_default_timezone()).replace("_", " "),
        initial=user.time_zone,
        help_text=_("Deadlines and the days in reports stay in this site's zone, %(zone)s.")
        % {"zone": timezone.get_default_timezone_name()},
    )
    return form


@login_required
@forms_only
def preferences(request: HttpRequest) -> HttpResponse:
    user = cast("User", request.user)
    if (form := _form(request, user)).is_valid():
        choose_preferences(user=user, **{"language": user.language} | form.cleaned_data)
        with read_by(reader_in_browser(request).preferring(user)):
            messages.success(request, _("Your choices are saved."))
        return redirect("preferences")
    return render(request, "account/preferences.html", {"form": form, "now": timezone.now()})
