"""Every route, by every method, as every role.

A method that a route has no rule for is tried by those likeliest to get through. With
CWRPORTAL_FUZZ_RUNS set, the test makes all the other attempts instead.
"""

import json
import os
from importlib import import_module
from pkgutil import iter_modules

import pytest
from django.db import transaction
from django.test import override_settings
from django.test.client import MULTIPART_CONTENT, encode_multipart
from django.urls import URLResolver, get_resolver, reverse

from tests.access import routes
from tests.access.rules import OUTSIDERS, Rule
from tests.access.scene import MARKER, Scene
from tests.world import Role

pytestmark = pytest.mark.xdist_group("access")  # So that one process builds the scene.
TABLES = [import_module(f"{routes.__name__}.{each.name}") for each in iter_modules(routes.__path__)]
ACCESS = {name: route for table in TABLES for name, route in table.ROUTES.items()}
METHODS = ("get", "post", "put", "patch", "delete")
TRIES_THE_REST = "CWRPORTAL_FUZZ_RUNS" in os.environ
ADMINS = (Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN)


def routes_in(resolver, namespace=""):
    for each in resolver.url_patterns:
        if isinstance(each, URLResolver):
            yield from routes_in(each, f"{each.namespace}:" if each.namespace else namespace)
        else:
            yield namespace + (each.name or f"(unnamed) {each.pattern}")


ROUTES = sorted(routes_in(get_resolver()))


@pytest.fixture(scope="module")
def scene(django_db_setup, django_db_blocker, tmp_path_factory):
    files = override_settings(MEDIA_ROOT=tmp_path_factory.mktemp("files"))
    with django_db_blocker.unblock(), files, transaction.atomic():
        scene = Scene()
        for table in TABLES:
            if hasattr(table, "furnish"):
                table.furnish(scene)
        yield scene
        transaction.set_rollback(True)


def ask(scene, name, method, role):
    """The response and its body. Whatever the request changed is taken back."""
    route = ACCESS[name]
    rule = getattr(route, method) or Rule(frozenset())
    url = reverse(name, args=route.arguments(scene))
    data = rule.data(scene) if rule.data else {}
    with transaction.atomic():
        client = scene.client(role, for_api=name.startswith("api:"))
        if method == "get":
            response = client.get(url, data)
        elif rule.as_json:
            response = client.generic(method.upper(), url, json.dumps(data), "application/json")
        else:
            body = encode_multipart("BoUnDaRyStRiNg", data)
            response = client.generic(method.upper(), url, body, MULTIPART_CONTENT)
        body = response.getvalue()
        transaction.set_rollback(True)
    return response, body


def likeliest(route):
    admitted = {role for each in METHODS if (rule := getattr(route, each)) for role in rule.admits}
    return [role for role in (*ADMINS, Role.ANONYMOUS) if role in admitted] or list(Role)


def who_tries(route, method):
    first = list(Role) if getattr(route, method) else likeliest(route)
    return [role for role in Role if role not in first] if TRIES_THE_REST else first


def outcome(response):
    is_sign_in = response.get("Location", "").startswith(reverse("account_login") + "?next=")
    return 401 if is_sign_in else response.status_code


def expected(rule, role):
    if role in rule.admits:
        return rule.status[role] if isinstance(rule.status, dict) else rule.status
    return 401 if role is Role.ANONYMOUS else 404 if role in rule.not_found else 403


def test_no_rule_outlives_its_route():
    assert set(ACCESS) <= set(ROUTES)


def test_no_two_routes_share_a_name():
    assert sorted(set(ROUTES)) == ROUTES


@pytest.mark.parametrize("name", ROUTES)
def test_each_route_admits_only_its_roles(name, scene, db):
    assert name in ACCESS, f"Decide who may use {name}, and add it under tests/access."
    wrong = []
    for method in METHODS:
        rule = getattr(ACCESS[name], method)
        for role in who_tries(ACCESS[name], method):
            response, body = ask(scene, name, method, role)
            allowed = [expected(rule, role)] if rule else [401, 403, 404, 405]
            if outcome(response) not in allowed:
                wrong.append(f"{method} as {role}: {outcome(response)}, not {allowed}")
            if (
                role in OUTSIDERS | {Role.ANONYMOUS}
                and MARKER in f"{body}{response.headers}".upper()
            ):
                wrong.append(f"{method} as {role}: shows another tenant's data")
    assert wrong == []
