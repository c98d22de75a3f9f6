import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo

GERMAN = {
    "Sign out": "Abmelden",
    "Your choices are saved.": "Gespeichert.",
    "Choose a new password": "Neues Passwort wählen",
    "All registered": "Alle registriert",
    ("%(shown)s member", "%(shown)s members"): ("%(shown)s Mitglied", "%(shown)s Mitglieder"),
}


@pytest.fixture
def _german(settings, tmp_path):
    catalogue = Catalog("de")
    for english, german in GERMAN.items():
        catalogue.add(english, german)
    (folder := tmp_path / "locale/de/LC_MESSAGES").mkdir(parents=True)
    with (folder / "django.mo").open("wb") as file:
        write_mo(file, catalogue)
    settings.LOCALE_PATHS = [tmp_path / "locale"]
