"""The languages, regional formats and time zones that a reader can have."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from babel import Locale, UnknownLocaleError, localedata, parse_locale
from django.conf import settings
from django.conf.locale import LANG_INFO
from django.utils.translation import to_language

BRITISH = Locale("en", "GB")
_AREAS = "Africa America Antarctica Arctic Asia Atlantic Australia Europe Indian Pacific".split()


def languages() -> list[str]:
    """English, and those with a catalogue of ours. Django's own would translate half a page."""
    return [settings.LANGUAGE_CODE, *_compiled_in(*settings.LOCALE_PATHS)]


@cache
def _compiled_in(*folders: Path) -> list[str]:
    files = (file for each in folders for file in each.glob("*/LC_MESSAGES/django.mo"))
    return sorted({to_language(file.parts[-3]) for file in files})


def language_among(tags: Iterable[str]) -> str:
    """The first that the site has: "pt-br" takes "pt" if there is nothing closer."""
    here = languages()
    for tag in tags:
        base = tag.partition("-")[0]
        related = (each for each in here if each.partition("-")[0] == base)
        if found := next((each for each in (tag, base, *related) if each in here), None):
            return found
    return settings.LANGUAGE_CODE


@lru_cache(maxsize=256)
def locale_named(tag: str) -> Locale | None:
    """From "de-at" or "de_AT". An unknown region is ignored, and plain English is British."""
    for name in (tag.replace("-", "_"), tag.partition("-")[0]):
        with suppress(ValueError, UnknownLocaleError):
            found = Locale.parse(name)
            if parse_locale(name)[1] in (None, found.territory):  # Or Babel has guessed one.
                return BRITISH if str(found) == "en" else found
    return None


@cache
def regional_locales() -> list[Locale]:
    """Of the languages that Django knows, which keeps the list to a few hundred."""
    spoken = {code.partition("-")[0] for code in LANG_INFO}
    named = (name for name in localedata.locale_identifiers() if name.partition("_")[0] in spoken)
    return [each for each in map(Locale.parse, named) if each.territory and not each.variant]


@cache
def zone_names() -> frozenset[str]:
    places = (name for name in available_timezones() if name.partition("/")[0] in _AREAS)
    return frozenset({"UTC", *places})


def zone_named(name: str) -> ZoneInfo | None:
    return ZoneInfo(name) if name and name in zone_names() else None
