import json
import os
import re
import subprocess
import sys
from ipaddress import ip_network
from pathlib import Path

import pytest
from django.http import JsonResponse

from cwrportal.home import kept_secret
from cwrportal.web.proxies import believe_trusted_proxies
from tests.world import Role

ROOT = Path(__file__).parents[2]
IN_PRODUCTION = """
import json, django
django.setup()
from django.conf import settings
from django.core.management import call_command
from django.test import Client

call_command("check", "--deploy", "--fail-level", "WARNING")

def asked(peer, scheme):
    headers = {"Host": "cwr.example.org", "X-Forwarded-Proto": scheme}
    answer = Client(REMOTE_ADDR=peer).get("/api/v1/me/", headers=headers)
    return [answer.status_code, dict(answer.headers), answer.text]

print(json.dumps({
    "plain": asked("127.0.0.1", "http"),
    "secure": asked("127.0.0.1", "https"),
    "stranger": asked("192.0.2.9", "https"),
}))
"""


@pytest.mark.slow
def test_an_https_address_is_all_that_production_needs(tmp_path):
    home = tmp_path / "home"
    ours = {name: value for name, value in os.environ.items() if "CWRPORTAL" not in name} | {
        "DJANGO_SETTINGS_MODULE": "cwrportal.settings",
        "CWRPORTAL_HOME": str(home),
        "CWRPORTAL_URL": "https://cwr.example.org",
    }

    run = subprocess.run(
        [sys.executable, "-c", IN_PRODUCTION], env=ours, cwd=ROOT, capture_output=True, text=True
    )

    assert run.stdout.startswith("System check identified no issues (0 silenced)."), run.stderr
    seen = json.loads(run.stdout.splitlines()[-1])
    assert seen["plain"][1]["Location"] == "https://cwr.example.org/api/v1/me/"
    assert seen["secure"][0] == 401
    assert seen["secure"][1]["Strict-Transport-Security"].startswith("max-age=31536000")
    assert (seen["stranger"][0], "CWRPORTAL_TRUSTED_PROXIES" in seen["stranger"][2]) == (400, True)
    assert [each for each in (home, home / "secret-key") if each.stat().st_mode & 0o077] == []


def test_a_secret_that_others_could_read_is_made_private(tmp_path):
    (path := tmp_path / "key").write_text("kept")
    path.chmod(0o644)

    assert kept_secret(path, lambda: "new") == "kept"
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("peer", "forwarded_for", "client", "is_secure"),
    [
        ("192.0.2.1", "198.51.100.7", "192.0.2.1", False),
        ("10.0.0.1", "198.51.100.7", "198.51.100.7", True),
        ("::ffff:10.0.0.1", "203.0.113.5, 198.51.100.7, 10.0.0.2", "198.51.100.7", True),
        ("10.0.0.1", "10.0.0.3, 198.51.100.7:4711", "198.51.100.7", True),
        ("10.0.0.1", "[2001:db8::1]:4711", "2001:db8::1", True),
        ("10.0.0.1", "198.51.100.7, unknown", "10.0.0.1", True),
        ("10.0.0.1", "", "10.0.0.1", True),
    ],
)
def test_only_a_trusted_proxy_names_the_client(
    rf, settings, peer, forwarded_for, client, is_secure
):
    settings.TRUSTED_PROXIES = [ip_network("10.0.0.0/24")]
    headers = {"X-Forwarded-For": forwarded_for, "X-Forwarded-Proto": "https"}
    request = rf.get("/", REMOTE_ADDR=peer, headers=headers)

    believe_trusted_proxies(lambda request: JsonResponse({}))(request)

    assert (request.META["REMOTE_ADDR"], request.is_secure()) == (client, is_secure)


def test_only_the_admin_may_evaluate_and_no_page_may_run_inline_script(world):
    def policy(role, path):
        header = world.browser(role).get(path)["Content-Security-Policy"]
        return dict(each.split(" ", 1) for each in header.split("; "))

    portal, admin = policy(Role.EDITOR, "/"), policy(Role.REVIEWER, "/admin/")

    assert set(portal.values()) == {"'self'", "'none'"}
    assert (
        portal == policy(Role.ANONYMOUS, "/nowhere/") == policy(Role.ANONYMOUS, "/account/sign-in/")
    )
    assert admin["script-src"] == "'self' 'unsafe-eval'"
    assert re.fullmatch(r"'self' 'nonce-\S+'", admin["style-src"])
    assert policy(Role.ANONYMOUS, "/api/v1/reference/")["script-src"] == "'self'"


def test_no_template_needs_what_the_policy_forbids_or_turns_escaping_off():
    forbidden = re.compile(
        r"\sstyle=|<style(?! nonce)|<script(?! src)|\son[a-z]+=|hx-on|javascript:"
        r"|(?<!totp_svg)\|safe|autoescape off"  # allauth draws the QR code, with no text in it.
    )
    pages = (ROOT / "templates").rglob("*.html")

    assert {
        page.name: found for page in pages if (found := forbidden.findall(page.read_text()))
    } == {}
