"""Why a service changed nothing. Each message is fit to show to the user."""


class Refused(Exception):
    pass


class NotAllowed(Refused):
    """The role may not do it, or the object is another tenant's."""


class AlreadyClosed(Refused):
    """It has been decided, undone or withdrawn already."""


class Invalid(Refused):
    """`field` names the argument at fault, if one is."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


def checked_text(text: str, field: str, *, required: bool = True, most: int = 2000) -> str:
    text = text.strip()
    if required and not text:
        raise Invalid(f"The {field} is empty. Write a few words.", field)
    if len(text) > most:
        raise Invalid(f"The {field} is over {most:,} characters long. Shorten it.", field)
    if "\0" in text or text != text.encode(errors="replace").decode():
        raise Invalid(f"The {field} holds a character that is not text. Type it again.", field)
    return text
