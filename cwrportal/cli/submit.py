"""`cwrportal submit`."""

import filecmp
import math
import os
import re
import stat
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from ipaddress import ip_address
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from rich.console import Console
from rich.markup import escape
from rich.progress import Progress

from cwrportal.cli.client import BLOCK, Client, Refused, Unavailable
from works.domain.statuses import Status

ACCEPTED, REJECTED, REFUSED, UNAVAILABLE, TIMED_OUT = range(5)
_LABELS = {each.value: each.label.lower() for each in Status}
_NOT_REJECTED = {each.value for each in Status if each.is_accepted or each is Status.HELD}


class TimedOut(Exception):
    pass


def run(options: Namespace) -> int:
    console = Console(stderr=True, soft_wrap=True)
    bars = Progress(
        console=console,
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        disable=not console.is_terminal,
    )
    try:
        with bars:
            return Submitter(options, bars).run()
    except Refused as refusal:
        return _stop(str(refusal), REFUSED)
    except Unavailable as failure:
        return _stop(str(failure), UNAVAILABLE)
    except TimedOut:
        return _stop("Time is up. Run the same command again to go on waiting.", TIMED_OUT)
    except BrokenPipeError:
        raise
    except OSError as error:
        return _stop(f"{error.filename or options.output}: {error.strerror}.", REFUSED)


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text))


def _warn(message: str) -> None:
    print(f"cwrportal submit: {_printable(message)}", file=sys.stderr)


def _stop(message: str, code: int) -> int:
    _warn(message)
    return code


def _token(options: Namespace) -> str:
    token: str = options.token or os.environ.get("CWRPORTAL_TOKEN", "")
    if options.token_file:
        token = options.token_file.read_text(errors="replace")
    if not token.strip():
        raise Refused(
            "There is no API token. Make one under Settings in the portal, and set "
            "CWRPORTAL_TOKEN or give --token-file."
        )
    return token.strip()


def _is_this_machine(host: str) -> bool:
    with suppress(ValueError):
        return ip_address(host).is_loopback
    return host == "localhost"


def safe_name(name: str) -> str:
    """The site chose it, so it may be no path, hidden file or option."""
    last = re.split(r"[/\\]", name)[-1]
    return re.sub(r"[^A-Za-z0-9._-]", "_", last).lstrip(".-")[-200:] or "reply"


class Submitter:
    def __init__(self, options: Namespace, bars: Progress) -> None:
        self.options, self.bars = options, bars
        self.deadline = time.monotonic() + min(options.timeout or math.inf, 1e9)
        url = options.url or os.environ.get("CWRPORTAL_URL") or "http://127.0.0.1:8000"
        self.client = Client(url, _token(options), self._pause)

    def run(self) -> int:
        if not self.client.is_secure and not _is_this_machine(self.client.host):
            _warn("The address starts with http://, so the token travels unencrypted.")
        if self.options.wait:
            self.options.output.mkdir(parents=True, exist_ok=True)
        first, is_new = self._send(self.options.file)
        uploads = [first, *first["other_uploads"]]
        for each in uploads:
            verb = "Sent to" if is_new else "Already sent to"
            verb = "Being checked for" if first["check_only"] else verb
            print(_printable(f"{verb} {each['society']['name']} as upload {each['id']}."))
        return max(map(self._follow, uploads)) if self.options.wait else ACCEPTED

    def _pause(self, seconds: float, why: str = "") -> None:
        if time.monotonic() + seconds > self.deadline:
            raise TimedOut
        if why:
            _warn(f"{why} Trying again in {math.ceil(seconds)} s.")
        time.sleep(seconds)

    def _send(self, path: Path) -> Any:
        if not stat.S_ISREG(path.stat().st_mode):
            raise Refused(f"{path} is not a plain file. Name one file, plain or zipped.")
        fields = {"to": self.options.to, "check_only": "true" if self.options.check_only else ""}
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            self.client.get("/api/v1/me/")  # A wrong token is better learnt before 4 GiB have gone.
            bar = self.bars.add_task(escape(_printable(f"Sending {path.name}")), total=size)

            def blocks() -> Iterator[bytes]:
                file.seek(0)
                while left := size - file.tell():
                    if not (block := file.read(min(BLOCK, left))):
                        raise Refused(f"{path} shrank while it was being sent. Send it again.")
                    yield block
                    self.bars.update(bar, completed=file.tell())

            given = {name: value for name, value in fields.items() if value}
            return self.client.upload("/api/v1/uploads/", given, path.name, size, blocks)

    def _follow(self, upload: Any) -> int:
        society = _printable(upload["society"]["name"])
        bar, pause = self.bars.add_task(escape(f"Waiting for {society}"), total=1), 0.1
        while (upload := self.client.get(upload["url"]))["state"] not in ("done", "failed"):
            self.bars.update(bar, completed=upload["progress"])
            self._pause(pause := min(pause * 1.5, 2))
        self.bars.remove_task(bar)
        if upload["state"] == "failed":
            why = f"Upload {upload['id']} stopped on a fault of the site's. Send the file again."
            return _stop(why, UNAVAILABLE)
        counts = [f"{n:,} {_LABELS.get(code, code)}" for code, n in upload["counts"].items()]
        outcome = "the whole file is rejected" if upload["file_rejected"] else ", ".join(counts)
        checked = " (only checked: nothing is registered)" if upload["check_only"] else ""
        print(_printable(f"{society}: {outcome or 'no transactions'}{checked}."))
        for finding in upload["findings"][:10]:
            print(_printable(f"  Line {finding['line']}: {finding['message']}"))
        for reply in upload["replies"]:
            print(f"Saved {self._save(reply)}")
        is_clean = not upload["file_rejected"] and upload["counts"].keys() <= _NOT_REJECTED
        return ACCEPTED if is_clean else REJECTED

    def _save(self, reply: Any) -> Path:
        """It appears whole or not at all, and replaces no other file."""
        wanted: Path = self.options.output / safe_name(reply["name"])
        with TemporaryDirectory(dir=self.options.output, prefix=".part-") as folder:
            part = Path(folder) / "reply"
            with part.open("wb") as out:
                self.client.download(reply["url"], out)
            if part.stat().st_size != reply["size"]:
                raise Unavailable(f"{wanted.name} came cut short. Run the same command again.")
            names = (wanted.with_stem(f"{wanted.stem} ({number})") for number in count(2))
            path = wanted
            while os.path.lexists(path) and not (path.is_file() and filecmp.cmp(path, part, False)):
                path = next(names)
            return part.replace(path)
