"""Requests made from the OpenAPI document, sent in this process to the furnished scene.

CWRPORTAL_FUZZ_RUNS of 1,000 makes about that many requests; more makes more of each kind.
"""

import os
import re
import zlib
from contextlib import contextmanager

import pytest

RUNS = int(os.environ.get("CWRPORTAL_FUZZ_RUNS", 0))
if not RUNS:
    pytest.skip("Left to `make fuzz`.", allow_module_level=True)

import requests
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from django.test import Client
from django.urls import resolve, reverse
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.access.asking import ACCESS, request, taken_back
from tests.world import Role

pytestmark = pytest.mark.usefixtures("_no_network", "db")
SCHEMA = schemathesis.openapi.from_dict(
    Client().get("/api/v1/openapi.json", SERVER_NAME="localhost").json()
)
SCHEMA.app = get_wsgi_application()
OPERATIONS = {each.ok().label: each.ok() for each in SCHEMA.get_all_operations()}
ROLES = (Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN)
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@contextmanager
def _one_connection():
    """As Django's test client does: the scene lives in a transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def _in_the_scene(operation, scene):
    """The route's name, and the path's parameters that name something real."""
    name = resolve(re.sub(r"{\w+}", "1", operation.path)).view_name
    return name, resolve(reverse(name, args=ACCESS[name].arguments(scene))).kwargs


@pytest.mark.parametrize("label", OPERATIONS)
def test_no_answer_is_a_fault_or_departs_from_the_description(label, scene):
    operation = OPERATIONS[label]
    name, real = _in_the_scene(operation, scene)
    method = operation.method.lower()

    def send(case, role):
        headers = {"Authorization": f"Bearer {scene.world.tokens[role.email]}"}
        with taken_back(), _one_connection():
            case.validate_response(case.call(headers=headers), checks=CHECKS)

    @seed(zlib.crc32(label.encode()))
    @settings(
        max_examples=max(RUNS // 250, 2),
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(mode) for mode in GenerationMode]), st.integers(0, 7))
    def try_made_up_requests(case, lot):
        if lot < 7:
            case.path_parameters = dict(real)
        for role in ROLES:
            send(case, role)

    for role in ROLES:  # A sound request first, which chance would seldom make.
        with taken_back():
            response, body = request(scene, name, method, role)
        headers = {header.lower(): [value] for header, value in response.items()}
        asked = requests.Request(
            method, f"http://localhost{response.request['PATH_INFO']}"
        ).prepare()
        answer = schemathesis.Response(response.status_code, headers, body, asked, 0, verify=False)
        operation.Case(path_parameters=dict(real)).validate_response(answer, checks=CHECKS)
    try_made_up_requests()
