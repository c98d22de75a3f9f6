"""Chromium against a live server in this process."""

import os
import shutil

import pytest
from django.core.cache import cache
from playwright.sync_api import sync_playwright

from tests.world import PASSWORD, World

BROWSERS = ["chromium-headless-shell", "chromium", "chromium-browser"]  # The cheapest first.
OPTIONS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-sync",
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


@pytest.fixture
def visit(chromium, live_server, world):
    """Signs a role in, in a window of its own, and gives the page. A script error fails the test."""
    contexts, errors = [], []

    def signed_in(role, **options):
        contexts.append(chromium.new_context(base_url=live_server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.goto("/account/sign-in/")
        page.fill("[name=login]", role.email)
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")
        return page

    yield signed_in
    for context in contexts:
        context.close()
    assert errors == []
