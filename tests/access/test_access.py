"""Every route, by every method, as every role.

A method that a route has no rule for is tried by those likeliest to get through. With
CWRPORTAL_FUZZ_RUNS set, the test makes all the other attempts instead.
"""

import os

import pytest
from django.urls import get_resolver

from cwrportal.api.base import TokenView
from cwrportal.staff.site import site
from tests.access.asking import (
    ACCESS,
    METHODS,
    ROUTES,
    outcome,
    request,
    rules_of,
    taken_back,
    views_in,
)
from tests.access.changes import Changes
from tests.access.rules import MEMBERS, OUTSIDERS
from tests.access.scene import MARKER, Guest
from tests.world import Role

pytestmark = pytest.mark.xdist_group("access")  # So that one process builds the scene.
TRIES_THE_REST = "CWRPORTAL_FUZZ_RUNS" in os.environ
ADMINS = (Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN)
REFUSALS = [401, 403, 404, 405]


def shows_the_marker(response, body):
    return MARKER in f"{body}{response.headers}".upper()


def likeliest(route):
    admitted = {role for each in METHODS if (rule := getattr(route, each)) for role in rule.admits}
    return [role for role in (*ADMINS, Role.ANONYMOUS) if role in admitted] or list(Role)


def who_tries(route, method):
    first = list(Role) if getattr(route, method) else likeliest(route)
    return [role for role in Role if role not in first] if TRIES_THE_REST else first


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
            with Changes().watched() as changes:
                response, body = request(scene, name, method, role)
            allowed, faults = [expected(rule, role)] if rule else REFUSALS, []
            if outcome(response) not in allowed:
                faults.append(f"{outcome(response)}, not {allowed}")
            if role in OUTSIDERS | {Role.ANONYMOUS} and shows_the_marker(response, body):
                faults.append("shows another tenant's data")
            if outcome(response) in REFUSALS and (tables := changes.tables()):
                faults.append(f"is refused, yet changes {tables}")
            if role in OUTSIDERS and changes.written:
                faults += changes.trespasses(scene.world.member(role).tenant)
            wrong += [f"{method} as {role}: {fault}" for fault in faults]
    assert wrong == []


def test_a_read_only_token_writes_by_no_route(scene, db):
    answers = {}
    for name in (name for name in ACCESS if name.startswith("api:")):
        for method, rule in rules_of(name).items():
            if method != "get":
                is_staffs = rule.admits.isdisjoint({Role.PUBLISHER_ADMIN, Role.EDITOR})
                token = Guest.SOCIETY_READER if is_staffs else Guest.PUBLISHER_READER
                with taken_back():
                    response, body = request(scene, name, method, token)
                answers[name, method] = response.status_code, b"read-only" in body
    assert set(answers.values()) == {(403, True)}, answers


@pytest.mark.parametrize("guest", [Guest.OPERATOR, Guest.FORMER_MEMBER])
def test_without_a_membership_nothing_of_a_tenants_is_open(guest, scene, db):
    """The former member still has the session and token of an admin of both tenants."""
    if (guest is Guest.FORMER_MEMBER) != TRIES_THE_REST:
        pytest.skip("`make fuzz` tries the former member, and `make test` the operator.")
    wrong = []
    for name in (name for name in ACCESS if ":" in name):  # The rest are about the user alone.
        is_theirs = guest is Guest.OPERATOR and name.startswith("operator:")
        for method, rule in rules_of(name).items():
            with taken_back():
                response, body = request(scene, name, method, guest)
            if is_theirs or Role.ANONYMOUS in rule.admits:
                allowed = [200, 302]
            else:
                allowed = [302, *REFUSALS] if rule.admits >= MEMBERS else REFUSALS
            if outcome(response) not in allowed or shows_the_marker(response, body):
                wrong.append(f"{method} {name}: {outcome(response)}")
    assert wrong == []


def test_no_route_that_takes_a_session_can_be_forged_from_another_site(scene, db):
    """Upload views check for themselves, once they have judged the request's size."""
    exempt = {
        name: getattr(view, "cls", object)
        for name, view in views_in(get_resolver())
        if getattr(view, "csrf_exempt", False) and set(rules_of(name)) != {"get"}
    }
    with pytest.MonkeyPatch.context() as patch:
        for role in Role:
            patch.setattr(scene.client(role, for_api=False).handler, "enforce_csrf_checks", True)
        for name in [
            "portal:send",
            *(n for n, v in exempt.items() if not issubclass(v, TokenView)),
        ]:
            for role in rules_of(name)["post"].admits - OUTSIDERS:
                with taken_back():
                    response, _ = request(scene, name, "post", role)
                assert "403_csrf.html" in [each.name for each in response.templates], name


def test_the_admin_has_no_action_or_autocomplete_that_is_not_a_route_of_its_own(scene, db, rf):
    asking = rf.get("/admin/")
    asking.membership = scene.world.member(Role.SOCIETY_ADMIN)
    asking.user = asking.membership.user
    for screen in site._registry.values():
        assert (screen.get_actions(asking), screen.get_autocomplete_fields(asking)) == ({}, ())
