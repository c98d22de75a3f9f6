"""`cwrportal serve`."""

import os
import socket
from argparse import Namespace
from contextlib import ExitStack

from django.conf import settings
from django.db import connection

from cwrportal.cli.startup import start_django
from cwrportal.cli.supervisor import Child, supervise
from cwrportal.cli.work import CELERY, workers
from cwrportal.home import remove_leftovers


def run(options: Namespace) -> int:
    address = answer_at(options.host, options.port)
    if options.sftp_port:
        os.environ["CWRPORTAL_SFTP_PORT"] = str(options.sftp_port)
    with listen(options.host, options.port) as listener, ExitStack() as others:
        start_django("serve")
        remove_leftovers(settings.HOME)
        sftp, sftp_lines = [], ""
        if port := settings.SFTP_PORT:
            sftp = [_sftp(others.enter_context(listen(options.host, port, option="--sftp-port")))]
            sftp_lines = sftp_is_at(options.host, port)
        sign_ins = _load_demo() if options.demo else ""
        connection.close()
        ready = (
            f"cwrportal is at {address}/ with its data in {settings.HOME}\n"
            f"{sftp_lines}{sign_ins}Ctrl-C stops it."
        )
        children = [web_server(listener), *workers(options.workers), schedule()]
        supervise([*children, *sftp], once_started=lambda: print(ready, flush=True))
    return 0


def answer_at(host: str, port: int) -> str:
    """Call it before the settings load. Gives the address."""
    host = f"[{host}]" if ":" in host else host
    os.environ["CWRPORTAL_HOSTS"] = f"{os.environ.get('CWRPORTAL_HOSTS', '')},{host}"
    os.environ.setdefault("CWRPORTAL_URL", address := f"http://{host}:{port}")
    return address


def listen(host: str, port: int, command: str = "serve", option: str = "--port") -> socket.socket:
    """The socket is ours, so requests wait rather than fail while the web server starts."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        cause = os.strerror(code) if (code := getattr(error, "errno", 0)) > 0 else error
        raise SystemExit(
            f"cwrportal {command}: cannot listen on {host} port {port}: {cause}. "
            f"Choose another with --host or {option}."
        ) from None


def sftp_is_at(host: str, port: int) -> str:
    from cwrportal.web.host_keys import shown_host_keys  # noqa: PLC0415  Needs Django.

    keys = "".join(f"  {key['fingerprint']} ({key['kind']})\n" for key in shown_host_keys())
    return f"SFTP is at {host} port {port}, with the host keys\n{keys}"


def _load_demo() -> str:
    from cwrportal.demo import loading  # noqa: PLC0415  Needs Django.

    try:
        sign_ins = loading.load_demo()
    except loading.NotEmpty as error:
        raise SystemExit(f"cwrportal serve: {error}") from None
    rows = [("Sign in as", "Email", "Password"), *sign_ins]
    who, email = (max(len(row[column]) for row in rows) for column in (0, 1))
    table = "".join(f"  {a:<{who}}  {b:<{email}}  {c}\n" for a, b, c in rows)
    sample, token = loading.things_to_try()
    return f"\n{table}\n  A file for Alder to send: {sample}\n  Alder's API token: {token}\n\n"


def web_server(listener: socket.socket, processes: int = 2) -> Child:
    options = (
        f"--workers {processes} --threads 4 --preload --no-control-socket --graceful-timeout 5"
    )
    bind = f"--bind fd://{listener.fileno()} --log-level warning"
    arguments = ["gunicorn", "cwrportal.wsgi", *options.split(), *bind.split()]
    arguments.append("--forwarded-allow-ips=")  # CWRPORTAL_TRUSTED_PROXIES alone decides.
    return Child("web server", arguments, files=[listener.fileno()])


def _sftp(listener: socket.socket) -> Child:
    descriptor = listener.fileno()
    return Child("SFTP server", ["cwrportal.sftp", str(descriptor)], files=[descriptor])


def schedule() -> Child:
    return Child("schedule", [*CELERY, "beat"])
