import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from babel.messages.mofile import read_mo

ROOT = Path(__file__).parents[2]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("xgettext"), reason="GNU gettext is not installed.")
def test_the_manuals_commands_make_a_catalogue_that_compiles(tmp_path):
    for folder in ("cwrportal", "ingest", "works", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(ROOT / "manage.py", tmp_path)
    extracting, compiling = re.findall(
        r"^\.venv/bin/python (.*)", (ROOT / "docs/languages.md").read_text(), re.MULTILINE
    )

    def run(command):
        done = subprocess.run([sys.executable, *command.split()], cwd=tmp_path, capture_output=True)
        assert (done.returncode, done.stderr) == (0, b"")
        assert b"warning" not in done.stdout, done.stdout.decode()

    run(extracting)
    source = tmp_path / "cwrportal/locale/de/LC_MESSAGES/django.po"
    text = source.read_text()
    for folder in ("cwrportal", "ingest", "works", "templates", "templates/mail"):
        assert f"#: {folder}/" in text
    source.write_text(text.replace('"Sign out"\nmsgstr ""', '"Sign out"\nmsgstr "Abmelden"'))
    run(compiling)

    with source.with_suffix(".mo").open("rb") as file:
        assert read_mo(file)["Sign out"].string == "Abmelden"
