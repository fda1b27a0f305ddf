import os
import shutil
import socket

import pytest
from hypothesis import settings

from floodfreq.startup import collect_rarely

from support import unavailable

# As the command does. Compiling and collecting the tests make millions of objects that are no garbage.
collect_rarely()

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "whole_studies" in item.path.parts:
            item.add_marker(pytest.mark.whole_study)


@pytest.fixture(scope="session", autouse=True)
def _offline(tmp_path_factory):
    """Downloads go to a port of our own that accepts nothing, unless a test serves them itself."""
    with socket.socket() as closed, pytest.MonkeyPatch.context() as patch:
        closed.bind(("127.0.0.1", 0))
        patch.setenv("FLOODFREQ_MIRROR", f"http://127.0.0.1:{closed.getsockname()[1]}")
        patch.setenv("FLOODFREQ_CACHE", str(tmp_path_factory.mktemp("downloads")))
        patch.setenv("no_proxy", "127.0.0.1")
        patch.delenv("FLOODFREQ_DATA", raising=False)
        yield


@pytest.fixture
def open_page():
    """Opens a file in headless Chromium; returns the page and a list of its errors and network requests."""
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium")) or shutil.which("chromium-browser")
    if chromium is None:
        unavailable("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=[*flags, "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]
        )

        def open_(path, **options):
            page, problems = browser.new_page(**options), []
            page.on("console", lambda message: message.type == "error" and problems.append(message.text))
            page.on("pageerror", lambda error: problems.append(str(error)))
            page.on("request", lambda request: request.url.startswith("http") and problems.append(request.url))
            page.goto(path.as_uri())
            return page, problems

        yield open_
        browser.close()
