"""Reasons and messages, as users type them."""

from works.tenants.errors import Invalid


def checked_text(text: str, field: str, *, required: bool = True, most: int = 2000) -> str:
    text = text.strip()
    if required and not text:
        raise Invalid(**{field: f"The {field} is empty. Write a few words."})
    if len(text) > most:
        raise Invalid(**{field: f"The {field} is over {most:,} characters long. Shorten it."})
    if "\0" in text or text != text.encode(errors="replace").decode():
        raise Invalid(**{field: f"The {field} holds a character that is not text. Type it again."})
    return text
