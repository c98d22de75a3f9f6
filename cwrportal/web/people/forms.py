from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from works.people.typed import LONGEST_EMAIL, LONGEST_NAME

_ADDRESS = gettext_lazy("Email address")


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("label_suffix", "")
        super().__init__(*args, **kwargs)


def an_address(label: StrOrPromise = _ADDRESS, **options: Any) -> forms.EmailField:
    return forms.EmailField(label=label, max_length=LONGEST_EMAIL, **options)


class AddressForm(Form):
    email = an_address()


class NewUserForm(Form):
    name = forms.CharField(
        label=gettext_lazy("Your name"),
        max_length=LONGEST_NAME,
        widget=forms.TextInput({"autocomplete": "name"}),
    )
    password = forms.CharField(
        label=gettext_lazy("Password"),
        strip=False,
        max_length=1000,
        validators=[validate_password],
        help_text=gettext_lazy("At least 8 characters, not all digits, and not a common password."),
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
    )


class PublisherForm(Form):
    publisher = forms.CharField(
        label=gettext_lazy("Publisher's name"),
        max_length=LONGEST_NAME,
        help_text=gettext_lazy("As the societies know it."),
    )
    ipi_name_number = forms.CharField(
        label=gettext_lazy("IPI name number"),
        max_length=20,
        help_text=gettext_lazy(
            "Up to 11 digits, from your society. Each society checks it when you apply."
        ),
        widget=forms.TextInput({"inputmode": "numeric"}),
    )
