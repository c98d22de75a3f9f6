"""The table of all routes, and asking for one of them."""

import json
from contextlib import contextmanager
from importlib import import_module
from pkgutil import iter_modules

from django.db import connection, transaction
from django.test import override_settings
from django.test.client import MULTIPART_CONTENT, encode_multipart
from django.urls import URLResolver, get_resolver, reverse

from tests.access import routes
from tests.access.rules import NOBODY, Rule
from tests.access.scene import Scene

TABLES = [import_module(f"{routes.__name__}.{each.name}") for each in iter_modules(routes.__path__)]
ACCESS = {name: route for table in TABLES for name, route in table.ROUTES.items()}
METHODS = ("get", "post", "put", "patch", "delete")


def views_in(resolver, namespace=""):
    for each in resolver.url_patterns:
        if isinstance(each, URLResolver):
            yield from views_in(each, f"{each.namespace}:" if each.namespace else namespace)
        else:
            yield namespace + (each.name or f"(unnamed) {each.pattern}"), each.callback


ROUTES = sorted(name for name, _ in views_in(get_resolver()))


@contextmanager
def taken_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def furnished_scene(django_db_blocker, folder):
    settings = override_settings(MEDIA_ROOT=folder, API_REQUESTS_A_MINUTE=10**9)
    with django_db_blocker.unblock(), settings, taken_back():
        scene = Scene()
        for table in TABLES:
            if hasattr(table, "furnish"):
                table.furnish(scene)
        connection.check_constraints()  # Or PostgreSQL checks all these rows after every test.
        yield scene


def rules_of(name):
    return {method: rule for method in METHODS if (rule := getattr(ACCESS[name], method))}


def request(scene, name, method, role, *, more=None, query=None):
    """The response and its body. `more` is laid over the rule's data."""
    route = ACCESS[name]
    rule = getattr(route, method) or Rule(NOBODY)
    url = reverse(name, args=route.arguments(scene), query=query)
    data = (rule.data(scene) if rule.data else {}) | (more or {})
    client = scene.client(role, for_api=name.startswith("api:"))
    if method == "get":
        response = client.get(url, data)
    elif rule.as_json:
        response = client.generic(method.upper(), url, json.dumps(data), "application/json")
    else:
        body = encode_multipart("BoUnDaRyStRiNg", data)
        response = client.generic(method.upper(), url, body, MULTIPART_CONTENT)
    return response, response.getvalue()


def outcome(response):
    is_sign_in = response.get("Location", "").startswith(reverse("account_login") + "?next=")
    return 401 if is_sign_in else response.status_code
