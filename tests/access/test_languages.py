"""A reader's language, formats and zone change what people read, and nothing that a machine does."""

import gettext
import re

import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from django.db import connection
from django.utils.translation import trans_real

from tests.access.asking import ACCESS, request, rules_of, taken_back
from tests.world import Role
from works.tenants.models import User

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("access")]
MARK = "\N{SNOWMAN}"
PAGES = [name for name in ACCESS if name.startswith(("portal:", "admin:"))]
FOR_MACHINES = re.compile(
    r""" (href|action|class|name|value|min|max|step|datetime|hx-[a-z]+|viewBox|points|transform"""
    r"""|d|[cr]?[xy][12]?|width|height)="([^"]*)\""""
)
CHANGES_ANYWAY = re.compile(r'name="csrfmiddlewaretoken" value="\w+"|type="submit"[^>]*')


class Marking(gettext.NullTranslations):
    """A language that translates everything."""

    def gettext(self, message):
        return message + MARK

    def ngettext(self, one, many, count):
        return super().ngettext(one, many, count) + MARK


@pytest.fixture
def abroad(settings, tmp_path):
    (folder := tmp_path / "de/LC_MESSAGES").mkdir(parents=True)
    with (folder / "django.mo").open("wb") as file:
        write_mo(file, Catalog("de"))
    settings.LOCALE_PATHS = [tmp_path]
    trans_real.translation("de")._fallback = Marking()
    chosen = {"language": "de", "regional_format": "de_DE", "time_zone": "Pacific/Kiritimati"}
    return lambda: User.objects.update(**chosen)


def someone_among(roles):
    return next(role for role in Role if role in roles)


def test_no_link_form_value_or_coordinate_is_localised(scene, db, abroad):
    def values():
        found = {}
        for name in (name for name in PAGES if ACCESS[name].get):
            with taken_back():
                response, body = request(scene, name, "get", someone_among(ACCESS[name].get.admits))
            if response["Content-Type"].startswith("text/html"):
                found[name] = set(FOR_MACHINES.findall(CHANGES_ANYWAY.sub("", body.decode())))
        return found

    at_home = values()
    abroad()
    found = values()

    _, page = request(scene, "admin:index", "get", Role.REVIEWER)
    assert MARK.encode() in page
    assert b'<html lang="de"' in page
    assert {name: new for name in found if (new := found[name] - at_home[name])} == {}


def test_nothing_translated_is_stored(scene, db, abroad):
    stored = {}

    def watch(execute, sql, params, many, context):
        text = str(params)
        is_marked = MARK in text or "u2603" in text
        is_for_one_reader = "django_session" in sql or "works_letter" in sql
        if is_marked and not sql.startswith("SELECT") and not is_for_one_reader:
            stored[name] = f"{sql[:40]} {text[:400]}"
        return execute(sql, params, many, context)

    abroad()
    for name in PAGES:
        for method, rule in rules_of(name).items():
            with taken_back(), connection.execute_wrapper(watch):
                request(scene, name, method, someone_among(rule.admits))
    assert not stored, "\n".join(f"{name}: {what}" for name, what in stored.items())
