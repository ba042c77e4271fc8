"""A browser, and a small report that many tests read."""

import io
import shutil

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

import comparisons

HOSTILE_TITLE = "=1+1 <script>alert(1)</script> 复合地基 $x$ *a* [b](c) | &amp;"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


def coloured_share(image):
    return (np.ptp(image, axis=2) > 40).mean()


@pytest.fixture(scope="session")
def small_case(field_test):
    observation = {"source": HOSTILE_TITLE, "pile_head_stress": [552, 1463]}
    changes = {"title": HOSTILE_TITLE, "loads": [146, 281], "observations": [observation], "layers[0].name": "$土<b>"}
    return field_test.replace(changes)


@pytest.fixture(scope="session")
def report(small_case, tmp_path_factory):
    """The folder of a run with 3D views. Tests that change it work on a copy."""
    methods = "shen2003,fe-1d,fe-axisymmetric/cushion"
    return comparisons.compare(small_case, methods).write(tmp_path_factory.mktemp("report")).parent


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        pytest.skip("needs Chromium on PATH")
    with sync_playwright() as playwright:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", *_QUIET]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def visit(browser):
    """Open a page. The test fails on a console error, a dialog, or a request for more than it and what it leads to."""
    context, trouble = browser.new_context(offline=True), []

    def open_page(path, width=1280, leads_to=()):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        own = ("data:", "blob:", path.as_uri(), *(each.as_uri() for each in leads_to))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert trouble == []
