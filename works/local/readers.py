"""Who is reading what is being written now.

Django's current time zone is never changed. It stays the site's, so that "today" is the same day
in every rule, file and API answer, whoever asks.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, Protocol, Self
from zoneinfo import ZoneInfo

from babel import Locale
from django.conf import settings
from django.utils import translation

from works.local.choices import BRITISH, languages, locale_named, zone_named


class Preferences(Protocol):
    """A user's. Blank leaves the choice to the browser."""

    language: str
    regional_format: str
    time_zone: str


class Reader(NamedTuple):
    language: str = ""  # Blank: English.
    locale: Locale = BRITISH
    zone: ZoneInfo | None = None  # None: the site's.

    def preferring(self, chosen: Preferences) -> Self:
        """A choice that the site no longer has is passed over."""
        return type(self)(
            chosen.language if chosen.language in languages() else self.language,
            locale_named(chosen.regional_format) or self.locale,
            zone_named(chosen.time_zone) or self.zone,
        )


_reader = ContextVar("reader", default=Reader())  # noqa: B039  It cannot be changed.


def reader() -> Reader:
    return _reader.get()


@contextmanager
def read_by(someone: Reader) -> Iterator[None]:
    token = _reader.set(someone)
    try:
        with translation.override(someone.language or settings.LANGUAGE_CODE):
            yield
    finally:
        _reader.reset(token)
