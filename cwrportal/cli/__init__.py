"""The `cwrportal` command. Each command is imported only when it runs, so `check` loads no Django."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path


def _at_least_one(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


def _add_submit(submit: argparse.ArgumentParser) -> None:
    submit.description = (
        "Send a file through a site's API. Exits with 1 if anything is rejected, 2 if the file or "
        "the token is refused, 3 if the site is out of reach or at fault, and 4 when time is up."
    )
    add = submit.add_argument
    add("file", type=Path, metavar="FILE", help="plain or zipped")
    add("--to", default="", metavar="SOCIETY", help="codes or names; default: from the file's name")
    add("--check-only", action="store_true", help="run every edit, and register nothing")
    add("--wait", action="store_true", help="wait for the answer, and save each reply")
    add("--timeout", type=_at_least_one, metavar="SECONDS", help="the longest to wait")
    add("-o", "--output", type=Path, default=Path(), metavar="FOLDER", help="for replies")
    add("--url", help="default: CWRPORTAL_URL, or http://127.0.0.1:8000")
    add("--token", help="default: CWRPORTAL_TOKEN, which other users cannot see")
    add("--token-file", type=Path, metavar="PATH", help="a file that holds the token")


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="cwrportal", description="Check and register musical works sent as CISAC CWR files."
    )
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    check = commands.add_parser(
        "check",
        help="check files offline",
        description="Check CWR files offline. Exits with 1 if anything is rejected, and with 2 if "
        "a file cannot be opened.",
    )
    check.add_argument("files", nargs="+", type=Path, metavar="FILE", help="plain or zipped")
    check.add_argument(
        "--to", metavar="SOCIETY", help="apply this society's edits too (code or name)"
    )
    check.add_argument("--format", choices=("text", "json"), default="text")
    check.add_argument("--all", action="store_true", help="in text, show every repeat of a fault")
    check.add_argument(
        "--jobs",
        type=_at_least_one,
        metavar="N",
        help="processes that check a large CWR file; default: the cores available, up to 6",
    )

    convert = commands.add_parser(
        "convert",
        help="convert a file to another version or format",
        description="Convert CWR 2.1, 2.2, 3.0, JSON or the unofficial layout, and say on standard "
        "error what was lost or derived. Exits with 1 if the file has faults. A CRD statement "
        "converts to csv, xlsx or json.",
    )
    convert.add_argument("file", type=Path, metavar="FILE", help="plain or zipped")
    targets = ("2.1", "2.2", "3.0", "json", "csv", "xlsx")
    convert.add_argument("--to", required=True, type=str.lower, choices=targets)
    convert.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="a file or folder; default: standard output",
    )
    convert.add_argument("--report", type=Path, metavar="CSV", help="list every note in this file")
    convert.add_argument(
        "--for", dest="recipient", metavar="SOCIETY", help="keep its shares, and apply its edits"
    )
    convert.add_argument("--revisions", action="store_true", help="write WRK as REV, not NWR")
    for part in ("name", "ipi", "code"):
        convert.add_argument(
            f"--sender-{part}", default="", metavar=part.upper(), help="if the file has none"
        )

    serve = commands.add_parser("serve", help="migrate, then run web, workers and schedule")
    serve.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    serve.add_argument("--port", type=_at_least_one, default=8000, help="default: %(default)s")
    serve.add_argument("--workers", type=_whole, default=2, help="default: %(default)s")
    serve.add_argument("--demo", action="store_true", help="load invented tenants and works")
    serve.add_argument(
        "--sftp-port", type=_at_least_one, help="default: CWRPORTAL_SFTP_PORT, or none"
    )

    _add_parts(commands)
    _add_backups(commands)

    sftp = commands.add_parser("sftp", help="migrate, then run the SFTP server alone")
    sftp.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    sftp.add_argument("--port", type=_at_least_one, help="default: CWRPORTAL_SFTP_PORT")

    _add_submit(commands.add_parser("submit", help="send a file to a site, and save its ACK"))

    work = commands.add_parser("worker", aliases=["work"], help="run workers alone")
    work.set_defaults(command="work")
    work.add_argument("--workers", type=_at_least_one, default=2, help="default: %(default)s")

    provision = commands.add_parser("provision", help="migrate, then create tenants and users")
    provision.add_argument("file", type=Path, metavar="FILE.json")

    commands.add_parser(
        "verify",
        help="audit stored files, answers and conflicts",
        description="Audit the installation, which may be running. Changes nothing. Exits with 1 "
        "if it finds a problem, and with 2 if it cannot look.",
    )

    operator = commands.add_parser(
        "operator",
        help="migrate, then create whoever runs the site",
        description="Make this address an operator, and print a link that sets its password.",
    )
    operator.add_argument("email", metavar="EMAIL")
    operator.add_argument(
        "--reset-two-step", action="store_true", help="also switch off its two-step sign-in"
    )
    return root


def _add_parts(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """What `serve` does, as a command for each part."""
    commands.add_parser("migrate", help="bring the database up to date")
    web = commands.add_parser("web", help="run the web server alone")
    web.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    web.add_argument("--port", type=_at_least_one, default=8000, help="default: %(default)s")
    web.add_argument("--processes", type=_at_least_one, default=2, help="default: %(default)s")
    commands.add_parser("schedule", help="run the schedule alone")


def _add_backups(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    backup = commands.add_parser("backup", help="write the whole installation to one file")
    backup.add_argument("file", type=Path, metavar="FILE.tar")
    backup.add_argument(
        "--without-keys", action="store_true", help="leave out the secret key and SFTP host keys"
    )
    restore = commands.add_parser("restore", help="fill an empty installation from a backup")
    restore.add_argument("file", type=Path, metavar="FILE.tar")


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        return int(import_module(f"cwrportal.cli.{options.command}").run(options))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # As in `cwrportal check big.V22 | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
