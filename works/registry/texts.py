"""Reasons and messages, as users type them."""

from django.utils.translation import gettext as _

from works.local import writing
from works.tenants.errors import Invalid


def checked_text(text: str, field: str, *, required: bool = True, most: int = 2000) -> str:
    text = text.strip()
    if required and not text:
        raise Invalid(**{field: _("The %(field)s is empty. Write a few words.") % {"field": field}})
    if len(text) > most:
        raise Invalid(
            **{
                field: _("The %(field)s is over %(most)s characters long. Shorten it.")
                % {"field": field, "most": writing.number(most)}
            }
        )
    if "\0" in text or text != text.encode(errors="replace").decode():
        raise Invalid(
            **{
                field: _("The %(field)s holds a character that is not text. Type it again.")
                % {"field": field}
            }
        )
    return text
