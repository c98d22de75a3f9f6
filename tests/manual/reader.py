"""Someone who types a page's commands into one shell, with the demo running."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.services import until
from tests.answers.steps import ack, from_a_society
from tests.builders import a_file, a_work
from tests.builders.files import a_transmission, zipped
from tests.builders.statements import a_statement, paid
from tests.manual.blocks import ROOT

DEMO = "http://127.0.0.1:8000"
_BUSY = ("queued", "running", "loading", "checking")
_SHELL = """
set -aeo pipefail
source .variables
curl() {{ command curl -q --noproxy '*' --silent --show-error -w '%{{stderr}}[%{{http_code}}]' "$@"; }}
trap 'export -p > .variables' EXIT
{}
"""


def _files():
    """Those that the manual supposes its reader to have."""
    cited = {"society_agreement_number": "A1"}
    for_prs = a_transmission(a_work()).set("SPU", **cited).set("PWR", **cited)
    return {
        "CW260001BRS_052.V22": a_file(a_work(), a_work("W2", version_type="NEW")),
        "outbox/works.zip": zipped({"CW260002BRS_052.V22": for_prs.as_bytes()}),
        "ack.txt": from_a_society(ack("W1"), sender_id="000000010").as_bytes(),
        "members.csv": b"IPI name number,Name,Kind\n00458767400,ALDER MUSIC,publisher\n",
        "statement.txt": a_statement(paid("1.00")),
        "docs/.keep": b"",
    }


class Reader:
    def __init__(self, site, folder, token):
        self.site, self.folder, self.url = site, folder, f"http://127.0.0.1:{site.port}"
        self._ids = {}  # The manual writes 1 for the id of what was just made.
        for name, content in _files().items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        for path in (ROOT / "manage.py", *site.home.glob("*.V22")):
            (folder / path.name).symlink_to(path)
        (folder / "data").symlink_to(site.home)
        (folder / ".variables").touch()
        self._environment = site.environment | {
            "PATH": f"{Path(sys.executable).parent}:{site.environment['PATH']}",
            "CWRPORTAL_URL": self.url,
            "API": f"{self.url}/api/v1",
            "TOKEN": token,
            "AUTH": f"Authorization: Bearer {token}",
        }

    def _start(self, *arguments):
        return subprocess.run(
            arguments, cwd=self.folder, env=self._environment, capture_output=True, timeout=300
        )

    def run_python(self, code):
        done = self._start(sys.executable, "-c", code)
        assert done.returncode == 0, done.stderr.decode()

    def type(self, command):
        """It must succeed, unless its comment starts with a status or says "exits with N"."""
        text = command.text.replace(DEMO, self.url).replace(".venv/bin/", "")
        for route, pk in self._ids.items():
            text = text.replace(f"/{route}/1/", f"/{route}/{pk}/")
        if text.startswith("cwrportal restore"):  # It needs an installation that is empty.
            text = f"export CWRPORTAL_HOME=$PWD/restored DATABASE_URL=; {text}"
        done = self._start("bash", "-c", _SHELL.format(text))
        said = f"{text}\n{done.stdout[-2000:]!r}\n{done.stderr.decode()}"

        code = re.search(r"exits with (\d)", command.comment)
        assert done.returncode == int(code[1] if code else 0), said
        assert b"Traceback" not in done.stderr, said
        if text.startswith("curl"):
            wanted = re.match(r"\d{3}\b", command.comment)
            assert re.search(rf"\[{wanted[0] if wanted else '2..'}\]$", said), said
            if done.stdout.startswith(b"{"):
                self._follow(json.loads(done.stdout))

    def _follow(self, answer):
        """As the reader would, waits for what the answer says is under way."""
        if "url" not in answer:
            return
        path = urlsplit(answer["url"]).path
        *_, route, pk, _ = path.split("/")
        self._ids[route] = pk
        self.site.token = self._environment["TOKEN"]

        def end():
            found = json.loads(self.site.call(path))
            state = (found.get("job") or found).get("state", "done")
            return state not in _BUSY and (state, found)

        state, found = until(path, end, patience=300)
        assert state not in ("failed", "refused"), found
