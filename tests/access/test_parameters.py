"""Every query parameter and body field of every route, given what it should not be given.

Names are learnt by watching what each view asks for, so a new one is tried without being listed.
Each is given another tenant's id; with CWRPORTAL_FUZZ_RUNS over 1,000, odd text and numbers too.
"""

import os
import re
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.core.cache import cache
from django.core.files.base import ContentFile
from django.db import connection
from django.db.models import CharField, F, TextField, Value
from django.db.models.functions import Concat, Left
from django.http import QueryDict
from django.urls import resolve, reverse
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.jobs.running import run_job
from ingest.sending.services import check_works
from ingest.statements.receiving import receive_statement
from tests.access.asking import ACCESS, request, rules_of
from tests.access.changes import Changes
from tests.api.described import description
from tests.builders import a_work, an_agreement
from tests.builders.statements import a_statement, paid
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.world import OTHER_SOCIETY, Role
from works.catalogue.choosing import Choice
from works.catalogue.models import CatalogueWork
from works.registry.models import Claim, Work
from works.tenants.models import Account
from works.tenants.scoping import unscoped

pytestmark = [
    pytest.mark.skipif("CWRPORTAL_FUZZ_RUNS" not in os.environ, reason="Left to `make fuzz`."),
    pytest.mark.usefixtures("_no_network", "_neighbours", "db"),
]
THEIRS, THEIR_ID = "WAXWING", 900_001  # The first of each kind of the neighbours' rows has this id.
MARKUP = "\"'><zz-bad>"
IS_LONG = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", 0)) > 1000
ODD_VALUES = [str(THEIR_ID), *[f"{MARKUP}\r\n../\0", "9" * 30] * IS_LONG]
IN_ORDER = [Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN, Role.ANONYMOUS]


def _number_rows_from(first):
    with connection.cursor() as cursor:
        for model in apps.get_models():
            if model._meta.pk.get_internal_type() == "BigAutoField":
                values = [model._meta.db_table, first - 1]
                if connection.vendor == "sqlite":
                    cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", values[:1])
                    cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", values)
                else:
                    cursor.execute("SELECT setval(pg_get_serial_sequence(%s, 'id'), %s)", values)


@pytest.fixture(scope="module")
def _neighbours(scene):
    """The other publisher's dealings with the other society."""
    world, them = scene.world, Role.OTHER_PUBLISHER
    _number_rows_from(THEIR_ID)
    drafts = an_agreement(THEIRS), a_work(THEIRS, THEIRS), a_work("W2", THEIRS)
    world.send(*drafts, by=them, to=OTHER_SOCIETY, name=f"{THEIRS}.V22")
    (work,) = add_works(world, a_typed_work(THEIRS, a_writer(THEIRS), number="T1"), by=them)
    add_agreements(world, a_deal("T2", "OG", (THEIRS, 50, 0, 0), ("Yew", 50, 100, 100)), by=them)
    with world.acting_as(them) as by:
        acting = {"by": by, "at": timezone.now()}
        dispatch = check_works(choice=Choice(work=[work.id]), to=[OTHER_SOCIETY], **acting)
        run_job(dispatch.job_id)
        file = ContentFile(a_statement(paid("1", THEIRS)), f"{THEIRS}.txt")
        run_job(receive_statement(file=file, **acting)[0].job_id)
    with scopes_disabled():
        assert all(m.objects.filter(pk=THEIR_ID).exists() for m in (Work, Claim, CatalogueWork))
        Account.objects.create(pk=THEIR_ID, publisher=_a_stranger(), society=_their_society(world))
    _number_rows_from(THEIR_ID + 1000)


def _a_stranger():
    return Account.publisher.field.related_model.objects.create(
        code="WAX", name=THEIRS, kind="publisher"
    )


def _their_society(world):
    return world.account(Role.OTHER_PUBLISHER, OTHER_SOCIETY).society


@contextmanager
def _names_asked_for(names):
    with pytest.MonkeyPatch.context() as patch:
        for way in ("__getitem__", "__contains__", "getlist"):

            def noting(given, name, *others, _usual=getattr(QueryDict, way), **named):  # noqa: B008
                names.setdefault(re.sub(r"[-\dA-Z]+", "0", name), name)  # One of each row or edit.
                return _usual(given, name, *others, **named)

            patch.setattr(QueryDict, way, noting, raising=False)
        yield


def _described(scene, name, method):
    """An API route's names, each with whether it takes a list."""
    route = resolve(reverse(name, args=ACCESS[name].arguments(scene))).route
    path = description()["paths"].get("/" + re.sub(r"<\w+:(\w+)>", r"{\1}", route), {})
    operation = path.get(method, {})
    shapes = {p["name"]: {} for p in operation.get("parameters", ()) if p["in"] == "query"}
    for content in operation.get("requestBody", {}).get("content", {}).values():
        named = content["schema"].get("$ref", "").rpartition("/")[2]
        shapes |= description()["components"]["schemas"].get(named, {}).get("properties", {})
    return {field: shape.get("type") == "array" for field, shape in shapes.items()}


def _faults(scene, name, method, role, **given):
    cache.clear()  # Or a throttle would answer in the view's place.
    with Changes().watched() as changes:
        try:
            response, body = request(scene, name, method, role, **given)
        except Exception as error:
            return [repr(error)[:200]]
    faults = ["is a 5xx"] * (response.status_code >= 500)
    faults += ["shows another tenant's data"] * (THEIRS.encode() in body.upper())
    faults += ["lets markup through"] * (b"<zz-bad>" in body and "html" in response["Content-Type"])
    if role is not Role.ANONYMOUS and changes.written:
        tenant = scene.world.member(role).tenant
        faults += changes.trespasses(tenant, among=lambda key: key == THEIR_ID)
    return faults


@pytest.mark.parametrize("name", sorted(ACCESS))
def test_no_value_reaches_another_tenants_row_or_breaks_a_view(name, scene):
    wrong = []
    for method, rule in rules_of(name).items():
        lists = _described(scene, name, method) if name.startswith("api:") else {}
        for role in [role for role in IN_ORDER if role in rule.admits][: 2 if lists else 1]:
            names, tried = {each: each for each in lists}, {"csrfmiddlewaretoken"}
            with _names_asked_for(names):
                wrong += _faults(scene, name, method, role)
                while field := next((each for each in names.values() if each not in tried), None):
                    tried.add(field)
                    for value in ODD_VALUES:
                        more = {field: [value] if lists.get(field) else value}
                        query = None if method == "get" or lists else more
                        found = _faults(scene, name, method, role, more=more, query=query)
                        wrong += [f"{method} {more} as {role}: {fault}" for fault in found]
    assert not wrong, "\n".join(wrong)


def test_markup_in_every_stored_name_title_and_note_stays_text_on_every_page(scene):
    free_text = re.compile("name$|title|text|reason|note|label|message|description|value|fault")
    for model in apps.get_models():
        if model._meta.app_label in ("works", "ingest"):
            for field in model._meta.concrete_fields:
                room = (field.max_length or 10_000) - len(MARKUP)
                if (
                    isinstance(field, CharField | TextField)
                    and free_text.search(field.name)
                    and room > 8
                ):
                    spoilt = Concat(
                        Value(MARKUP), Left(F(field.name), room), output_field=TextField()
                    )
                    unscoped(model).update(**{field.name: spoilt})
    wrong = [
        f"{name} as {role}: {fault}"
        for name, route in ACCESS.items()
        for role in IN_ORDER
        if route.get and role in route.get.admits
        for fault in _faults(scene, name, "get", role)
    ]
    assert not wrong, "\n".join(wrong)
