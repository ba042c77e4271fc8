"""Fixtures that many tests share."""

import io
import subprocess
import sys
from collections import Counter
from contextlib import nullcontext

import pytest
from PIL import Image
from threadpoolctl import threadpool_limits
from typer.testing import CliRunner

import cases
from pilecheck.cli.main import app


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of a test marked `slow_after(count)`, only the first `count` cases are quick."""
    seen = Counter()
    for item in items:
        if mark := item.get_closest_marker("slow_after"):
            seen[item.function] += 1
            if seen[item.function] > mark.args[0]:
                item.add_marker("slow")


@pytest.fixture(autouse=True, scope="session")
def one_thread():
    """The tests run in parallel processes, which must not fight over cores."""
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be limited)

    with threadpool_limits(1), pytest.MonkeyPatch.context() as patch:
        patch.setenv("OPENBLAS_NUM_THREADS", "1")  # for child processes
        yield


@pytest.fixture(autouse=True)
def blank_pictures(request, monkeypatch):
    """Starting the renderer takes longer than most reports do. Shared fixtures use it, and tests marked `renders`."""
    if not request.node.get_closest_marker("renders"):
        Image.new("RGB", (1, 1)).save(stream := io.BytesIO(), "png")
        monkeypatch.setattr("comparisons.report.html.views.render", lambda stills: [stream.getvalue()] * len(stills))
        monkeypatch.setattr("comparisons.views.rendering.standby", nullcontext)


@pytest.fixture(scope="session")
def opengl():
    """Ask PyVista itself, so that a fault in our own renderer cannot pass as a missing library."""
    probe = "import pyvista; pyvista.Sphere().plot(off_screen=True, screenshot=True)"
    if subprocess.run([sys.executable, "-c", probe], capture_output=True).returncode:
        pytest.skip("needs OpenGL")


@pytest.fixture(scope="session")
def field_test():
    return cases.example("cushioned-pile-field-test")


@pytest.fixture(scope="session")
def qi_test():
    return cases.example("stress-dependent-friction")


@pytest.fixture(scope="session")
def pilecheck():
    """Run the command in this process. An unexpected exception fails the test."""
    return lambda *arguments: CliRunner().invoke(app, [str(item) for item in arguments], catch_exceptions=False)


@pytest.fixture
def case_file(tmp_path):
    """Write a bundled case with some of its text replaced."""

    def write(name, *replacements):
        text = cases.example(name).origin.content.decode()
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        path = tmp_path / "input.toml"
        path.write_text(text, encoding="utf-8")
        return path

    return write
