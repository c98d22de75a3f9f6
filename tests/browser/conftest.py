"""Chromium against a live server in this process."""

import os
import shutil

import pytest
from django.core.cache import cache
from playwright.sync_api import sync_playwright

from tests.world import World

BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser"]  # The cheapest first.
OPTIONS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-site-isolation-trials",
    "--disable-software-rasterizer",
    "--disable-sync",
    # A page keeps its frame from one document to the next. It replaces Playwright's list, the last two.
    "--enable-features=RenderDocument:level/crashed-frame,NetworkServiceInProcess2,"
    "CDPScreenshotNewSurface,SkipListAccountsWithoutGaiaCookies",
    "--in-process-gpu",
    "--js-flags=--max-opt=1",  # No page lives long enough to repay an optimising compiler.
]


def pytest_collection_modifyitems(items):
    for item in items:
        if "visit" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def chromium():
    names = [chosen] if (chosen := os.environ.get("CHROMIUM")) else BROWSERS
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "Install Chromium, or set CHROMIUM to its path."
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop running.
        yield playwright.chromium.launch(executable_path=path, args=OPTIONS)


@pytest.fixture
def world(chromium, transactional_db, settings, tmp_path):
    """No worker runs: a test calls `run_until_idle` when it wants the pipeline to move."""
    settings.MEDIA_ROOT = tmp_path / "files"
    cache.clear()
    return World()


class Visitor:
    """Signs a role in, in a window of its own, and gives the page."""

    def __init__(self, chromium, url, world):
        self.chromium, self.url, self.world = chromium, url, world
        self.contexts, self.errors = [], []
        self.expected = {"status of 422"}  # How the portal gives back a form with its faults.

    def __call__(self, role, **options):
        options = {"locale": "en-GB", "timezone_id": "UTC"} | options
        self.contexts.append(context := self.chromium.new_context(base_url=self.url, **options))
        context.on("weberror", lambda fault: self.errors.append(str(fault.error)))
        context.on("console", self._note)  # Where Chromium reports what the policy blocked.
        for name, cookie in self.world.browser(role).cookies.items():
            context.add_cookies([{"name": name, "value": cookie.value, "url": self.url}])
        page = context.new_page()
        page.goto("/account/sign-in/")  # It leads a member on to their first page.
        return page

    def _note(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url']})")

    def expects(self, *texts):
        """Errors in the console that the test brings about, such as "status of 404"."""
        self.expected.update(texts)


@pytest.fixture
def visit(chromium, live_server, world):
    """A script error, a breach of the content policy or any other console error fails the test."""
    visitor = Visitor(chromium, live_server.url, world)
    yield visitor
    for context in visitor.contexts:
        context.close()
    unexpected = {each for each in visitor.errors if not any(t in each for t in visitor.expected)}
    assert not unexpected, "\n".join(unexpected)
