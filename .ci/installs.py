"""Installs cwrportal as users do, outside the checkout, and does its main job with each install.

A wheel built here goes into one new environment, and the last commit from Git into another. Each
has only the dependencies that the project declares.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
import venv
from http.cookiejar import CookieJar
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from benchmarks.services import until  # noqa: E402
from benchmarks.site import Site  # noqa: E402

_OURS = ("CWRPORTAL_", "DATABASE_URL", "DJANGO_", "PYTHON", "REDIS_URL", "VIRTUAL_ENV")
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(_OURS)}
PIP = ("pip", "--quiet", "--disable-pip-version-check")
TESTED_VERSIONS = ("--constraint", ROOT / "requirements.txt")


def run(folder: Path, *arguments: object) -> None:
    subprocess.run([sys.executable, "-m", *map(str, arguments)], env=CLEAN, cwd=folder, check=True)


def packages_of(environment: Path) -> Path:
    return next(environment.glob("lib/python*/site-packages"))


def link_the_dependencies(environment: Path) -> None:
    """From uv's cache, with what this environment has compiled of them, so that pip finds them there.

    Python passes over bytecode that is not of the very file beside it.
    """
    options = ("--python", environment, "--requirement", ROOT / "pyproject.toml", *TESTED_VERSIONS)
    run(environment, "uv", "pip", "install", "--quiet", *options)
    ours = Path(sysconfig.get_path("purelib"))
    for compiled in ours.rglob("__pycache__"):
        if (copy := packages_of(environment) / compiled.relative_to(ours)).parent.is_dir():
            shutil.copytree(compiled, copy, dirs_exist_ok=True)


def check_the_files(packages: Path) -> None:
    """Templates, static files and tables: whatever Git has in those folders."""
    listing = ["git", "ls-files", "cwrportal", "ingest", "works", "templates"]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    wanted = [re.sub("^templates/", "cwrportal/templates/", name) for name in names]
    missing = [name for name in wanted if not (packages / name).is_file()]
    assert wanted
    assert not missing, f"Not installed: {missing}"
    assert list(packages.glob("cwrportal-*.dist-info/licenses/NOTICE"))


def use_the_pages(site: Site) -> None:
    """Signs in as a publisher and as staff, and fetches all that the first page loads."""
    passwords = json.loads((site.home / "demo-passwords.json").read_text())
    base = f"http://127.0.0.1:{site.port}"
    for email in ("admin@alder.example", "admin@north.example"):
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
        form = browser.open(f"{base}/account/sign-in/").read().decode()
        token = re.findall('csrfmiddlewaretoken" value="(\\w+)', form)[0]
        fields = {"login": email, "password": passwords[email], "csrfmiddlewaretoken": token}
        page = browser.open(f"{base}/account/sign-in/", urlencode(fields).encode()).read().decode()
        assert "/account/sign-out/" in page, f"{email} is not signed in."
        loaded = set(re.findall('"(/static/[^"#]+)', page))
        assert loaded
        for path in loaded:
            assert browser.open(base + path).read()


def is_ready(site: Site) -> bool:
    try:
        return bool(build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{site.port}/readyz"))
    except HTTPError:
        return False


def do_the_main_job(environment: Path, home: Path) -> None:
    check_the_files(packages_of(environment))
    home.mkdir()
    site = Site(home, {})
    command = [environment / "bin/cwrportal", "serve", "--demo", "--workers", "1"]
    with (home / "serve.log").open("wb") as log:
        site.server = server = subprocess.Popen(
            [*command, "--port", str(site.port)],
            env=CLEAN | {"CWRPORTAL_HOME": str(home)},
            cwd=home,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
    try:
        until("the demo", lambda: server.poll() is not None or "Ctrl-C" in site.log, patience=300)
        site.token = (home / "demo-token").read_text()
        use_the_pages(site)
        upload = site.send_file("/api/v1/uploads/", next(home.glob("CW*.V22")))["id"]
        answers = re.findall(rb"^ACK.{154}(..)", site.reply_to(upload), re.MULTILINE)
        assert b"AS" in answers, answers
        until("/readyz", lambda: is_ready(site), pause=0.5)
        assert "Traceback" not in site.log
    except BaseException:
        print(site.log)
        raise
    finally:
        site.kill()


def try_installing(source: object, folder: Path, *, pip_alone: bool) -> None:
    began, environment = time.monotonic(), folder / "environment"
    venv.create(environment, symlinks=True)
    if not pip_alone:
        link_the_dependencies(environment)
    options = ("--no-compile", *TESTED_VERSIONS)  # Python compiles what it imports, which is less.
    run(folder, *PIP, "--python", environment / "bin/python", "install", *options, source)
    do_the_main_job(environment, folder / "home")
    print(f"The install from {folder.name} works: {time.monotonic() - began:.0f} s.", flush=True)


def main(scratch: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pip-alone", action="store_true", help="pip fetches the dependencies too")
    pip_alone = parser.parse_args().pip_alone
    run(scratch, *PIP, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    (wheel,) = scratch.glob("cwrportal-*.whl")
    try_installing(wheel, scratch / "wheel", pip_alone=pip_alone)
    try_installing(f"git+{ROOT.as_uri()}", scratch / "git", pip_alone=pip_alone)


if __name__ == "__main__":
    with TemporaryDirectory(prefix="cwrportal-installs-") as folder:
        main(Path(folder))
