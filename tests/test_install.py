"""The wheel holds everything: its commands work with the checkout out of reach."""

import json
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.support import ROOT
from tests.templates import LIBRARY, pdf_text


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(folder.glob("*.whl"))).extractall(folder)

    def python(code, *arguments):
        # -S leaves out the editable install, which points at the checkout.
        paths = [str(folder), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
        command = [sys.executable, "-IS", "-c", f"import sys; sys.path[:0] = {paths}; {code}"]
        return subprocess.run([*command, *arguments], cwd=folder, check=True, capture_output=True)

    python.folder = folder
    return python


COMMAND = "from app.cli import main; main()"


def test_the_library_is_in_the_wheel(installed):
    lines = installed(COMMAND, "templates", "--json").stdout.splitlines()
    assert [json.loads(line)["id"] for line in lines] == LIBRARY


def test_a_german_worksheet_needs_nothing_outside_the_wheel(installed, pdf_tools):
    installed(COMMAND, "worksheet", "heated-truss", "--seed", "1", "--lang", "de", "-o", "w.pdf")
    assert "Gegeben" in pdf_text((installed.folder / "w.pdf").read_bytes())


def test_the_site_needs_nothing_outside_the_wheel(installed):
    paths = ["/practice/heated-truss/1", "/static/site.css", "/assets/serif-italic.woff"]
    code = (
        "import app.web; client = app.web.create_app().test_client();"
        f"print(app.__file__, [client.get(path).status_code for path in {paths}])"
    )
    output = installed(code).stdout.decode()
    assert output.startswith(str(installed.folder))
    assert "[200, 200, 200]" in output
