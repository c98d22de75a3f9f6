"""On the cache that the product would choose: Redis if REDIS_URL is set, otherwise its own."""

import multiprocessing
from uuid import uuid4

import pytest
from allauth.core import context, ratelimit
from django.core.cache import cache
from django.test import Client, RequestFactory

from cwrportal.api.throttling import count_request
from cwrportal.settings.data import CACHES

PROCESSES = 4


@pytest.fixture
def _real_cache(settings):
    settings.CACHES = {"default": CACHES["default"] | {"KEY_PREFIX": uuid4().hex}}


def passed_in_all(attempt, times):
    forking = multiprocessing.get_context("fork")
    start, passed = forking.Barrier(PROCESSES), forking.Array("i", PROCESSES)

    def run(place):
        start.wait(30)
        passed[place] = sum(bool(attempt()) for _ in range(times))

    children = [forking.Process(target=run, args=[place]) for place in range(PROCESSES)]
    for child in children:
        child.start()
    for child in children:
        child.join()
    assert [child.exitcode for child in children] == [0] * PROCESSES
    return sum(passed)


def a_sign_in():
    with context.request_context(request := RequestFactory().post("/")):
        return ratelimit.consume(request, action="login_failed", key="someone@example.com")


@pytest.mark.usefixtures("_real_cache")
class TestTheRealCache:
    def test_processes_share_a_tokens_1200_requests(self):
        assert passed_in_all(lambda: not count_request(1, 1000), 310) == 1200

    def test_processes_share_a_users_five_attempts_to_sign_in(self):
        assert passed_in_all(a_sign_in, 2) == 5

    def test_a_flood_of_other_counts_erases_none(self):
        cache.set_many(dict.fromkeys(map(str, range(1000)), 1))

        assert len(cache.get_many(map(str, range(1000)))) == 1000

    def test_what_has_expired_is_gone(self):
        cache.set("key", ["old"], 60)
        assert (cache.add("key", ["new"]), cache.get("key")) == (False, ["old"])
        assert cache.touch("key", 0)
        assert (cache.get("key"), cache.add("key", True), cache.get("key")) == (None, True, True)
        assert (cache.delete("key"), cache.delete("key")) == (True, False)


def test_a_forged_address_does_not_start_a_new_count_of_attempts(world):
    def attempt(number):
        form = {"login": f"nobody{number}@example.com", "password": "no"}
        forged = {"X-Forwarded-For": f"198.51.100.{number}"}
        return Client().post("/account/sign-in/", form, headers=forged).text

    assert ["Too many" in attempt(number) for number in range(11)] == [False] * 10 + [True]
