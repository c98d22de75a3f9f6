"""`cwrportal submit`, against the site and against a stand-in that misbehaves."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from cwrportal.cli import main, submit
from ingest.pipeline.inline import run_submissions
from tests.builders import a_file, a_work, checked
from tests.world import OTHER_SOCIETY, SOCIETY, Role


def test_it_sends_waits_and_saves_each_reply(world, live_server, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(submit.Submitter, "_pause", lambda *_: run_submissions())
    monkeypatch.setenv("CWRPORTAL_TOKEN", world.tokens[Role.EDITOR.email])
    good, bad, out = tmp_path / f"CW240001BRS_{SOCIETY}.V22", tmp_path / 'b"ad', tmp_path / "acks"
    good.write_bytes(a_file(a_work()))
    bad.write_bytes(a_file(a_work())[:-30])

    def run(*arguments):
        code = main(["submit", *map(str, arguments), "--url", live_server.url, "-o", str(out)])
        return code, "".join(capsys.readouterr())

    assert run(good, "--wait")[0] == 0
    (ack,) = out.iterdir()
    assert checked(ack.read_bytes()).outcome == "accepted"
    assert "Already sent" in run(good, "--wait")[1]
    ack.write_text("Mine")
    assert "(2).V22" in run(good, "--wait")[1]
    assert ack.read_text() == "Mine"
    code, said = run(bad, "--wait", "--to", f"{SOCIETY},{OTHER_SOCIETY}")
    assert (code, said.count("whole file is rejected"), said.count("Saved")) == (1, 2, 2)
    for arguments, words in (
        ([bad], "name gives no society"),
        ([good, "--token", "wrong"], "token"),
        ([tmp_path / "absent"], "No such file"),
    ):
        code, said = run(*arguments)
        assert code == 2
        assert words in said


@pytest.fixture
def stand_in():
    """Gives its `answers` in turn, and lists the paths that it was `asked`."""

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            site.asked.append(self.path)
            status, body, headers = site.answers.pop(0)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

        do_GET = do_POST = answer  # noqa: N815

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as site:
        site.asked = []
        threading.Thread(target=site.serve_forever, args=[0.01]).start()
        yield site
        site.shutdown()


def test_it_waits_as_told_and_trusts_no_name_or_address(stand_in, tmp_path, monkeypatch):
    pauses, port = [], stand_in.server_port
    monkeypatch.setattr(submit.Submitter, "_pause", lambda _, seconds, why: pauses.append(seconds))
    (tmp_path / "a.V22").write_text("HDR")
    elsewhere = f"https://127.0.0.1:{port}"  # Going there would fail, since it speaks no TLS.
    reply = {"name": "../../.profile", "url": f"{elsewhere}/reply/", "size": 5}
    upload = {"id": 1, "url": f"{elsewhere}/upload/", "society": {"name": "S"}, "state": "done"}
    upload |= {"counts": {"AS": 1}, "check_only": False, "file_rejected": False}
    upload |= {"other_uploads": [], "findings": [], "replies": [reply]}
    command = ["submit", str(tmp_path / "a.V22"), "--wait", "--token", "t", "-o", str(tmp_path)]
    command += ["--url", f"http://127.0.0.1:{port}"]

    stand_in.answers = [(200, {}, {}), (429, {}, {"Retry-After": "17"}), (202, upload, {})]
    stand_in.answers += [(503, "Busy", {}), (200, upload, {}), (200, "ACK", {})]
    assert main(command) == 0
    assert pauses == [17, 1]
    assert stand_in.asked[-2:] == ["/upload/", "/reply/"]
    assert (tmp_path / "profile").read_text() == '"ACK"'

    stand_in.answers = [(302, "", {"Location": "/moved/"}), (500, "", {})]
    assert (main(command), main(command)) == (2, 3)
    assert "/moved/" not in stand_in.asked
    monkeypatch.undo()
    stand_in.answers = [(429, {}, {"Retry-After": "60"})]
    assert main([*command, "--timeout", "30"]) == 4
