"""What requests get while Redis or the database is away. Each server here is the test's own."""

import json
import shutil
import signal
import socket

import pytest
from django.test import Client
from redis import RedisError

from benchmarks import catalogue
from benchmarks.drill.servers import own_postgresql, own_redis
from benchmarks.site import SiteFailed, a_site
from cwrportal.redis_cache import RedisCache
from tests.world import PASSWORD, Role


@pytest.fixture
def redis_gone(world, settings):
    if not shutil.which("redis-server"):
        pytest.skip("It needs redis-server.")
    with own_redis() as redis:
        backend = "cwrportal.redis_cache.RedisCache"
        settings.CACHES = {"default": {"BACKEND": backend, "LOCATION": redis.url}}
        assert world.api(Role.REVIEWER).get("/api/v1/me/").status_code == 200
        redis.stop(signal.SIGKILL)
        yield


def test_without_redis_the_api_answers_and_still_throttles(world, redis_gone, settings):
    settings.API_REQUESTS_A_MINUTE = 2
    api = world.api(Role.EDITOR)

    assert [api.get("/api/v1/uploads/").status_code for _ in range(3)] == [200, 200, 429]


def test_without_redis_nobody_signs_in_but_those_who_have_carry_on(world, redis_gone):
    stranger = Client(raise_request_exception=False)

    refused = stranger.post("/account/sign-in/", {"login": Role.EDITOR.email, "password": PASSWORD})

    assert (refused.status_code, refused["Retry-After"]) == (503, "10")
    assert "Not available just now" in refused.text
    assert "_auth_user_id" not in stranger.session
    assert world.browser(Role.EDITOR).get("/files/").status_code == 200


def test_a_silent_redis_is_waited_for_once():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"redis://127.0.0.1:{silent.getsockname()[1]}/0"
        for words in ("Timeout", "not asked again"):  # Each thread has a cache of its own.
            with pytest.raises(RedisError, match=words):
                RedisCache(url, {"OPTIONS": {"socket_timeout": 0.01}}).get("key")


@pytest.mark.slow
@pytest.mark.processes
def test_a_file_sent_without_redis_is_answered_and_a_lost_database_is_a_503(tmp_path):
    catalogue.main(["--works", "5", str(file := tmp_path / "works.V22")])
    with (
        own_postgresql() as database,
        own_redis() as redis,
        a_site(DATABASE_URL=database.url, REDIS_URL=redis.url, CWRPORTAL_LEASE_SECONDS="4") as site,
    ):
        site.provision(["052"])
        site.start(workers=1)
        redis.stop(signal.SIGKILL)
        upload = site.upload(file, "052")
        redis.start()
        assert site.reply_to(upload).startswith(b"HDR")

        database.stop(signal.SIGINT)
        with pytest.raises(SiteFailed, match=r"503.*unavailable"):
            site.call("/api/v1/me/")
        with pytest.raises(SiteFailed, match="gave 503"):
            site.call("/files/", Cookie="sessionid=anyonewhosignedin")
        database.start()
        assert json.loads(site.call("/api/v1/me/"))["may_upload"]
