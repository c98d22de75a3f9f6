"""`cwrportal serve`."""

import os
import socket
from argparse import Namespace

from django.conf import settings
from django.db import connection

from cwrportal.cli.startup import start_django
from cwrportal.cli.supervisor import Child, supervise

_CELERY = ("celery", "--quiet", "--app", "cwrportal.celery")


def run(options: Namespace) -> int:
    host = f"[{options.host}]" if ":" in options.host else options.host
    os.environ["CWRPORTAL_HOSTS"] = f"{os.environ.get('CWRPORTAL_HOSTS', '')},{host}"
    os.environ.setdefault("CWRPORTAL_URL", f"http://{host}:{options.port}")
    with _listen(options.host, options.port) as listener:
        start_django("serve")
        sign_ins = _load_demo() if options.demo else ""
        connection.close()
        ready = (
            f"cwrportal is at http://{host}:{options.port}/ with its data in {settings.HOME}\n"
            f"{sign_ins}Ctrl-C stops it."
        )
        children = [_web(listener), *map(_worker, range(1, options.workers + 1)), _schedule()]
        supervise(children, once_started=lambda: print(ready, flush=True))
    return 0


def _listen(host: str, port: int) -> socket.socket:
    """The socket is ours, so requests wait rather than fail while the web server starts."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError) as error:
        cause = os.strerror(code) if (code := getattr(error, "errno", 0)) > 0 else error
        raise SystemExit(
            f"cwrportal serve: cannot listen on {host} port {port}: {cause}. "
            "Choose another with --host or --port."
        ) from None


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


def _web(listener: socket.socket) -> Child:
    options = "--workers 2 --threads 4 --preload --no-control-socket --graceful-timeout 5"
    bind = f"--bind fd://{listener.fileno()} --log-level warning"
    arguments = ["gunicorn", "cwrportal.wsgi", *options.split(), *bind.split()]
    arguments.append("--forwarded-allow-ips=")  # CWRPORTAL_TRUSTED_PROXIES alone decides.
    return Child("web server", arguments, files=[listener.fileno()])


def _worker(number: int) -> Child:
    # A process for each worker, with no pool: none then holds a message that another could start on.
    options = f"worker --pool solo --concurrency 1 --hostname worker{number}@%h"
    quiet = "--without-gossip --without-mingle --without-heartbeat"
    return Child(f"worker {number}", [*_CELERY, *options.split(), *quiet.split()])


def _schedule() -> Child:
    return Child("schedule", [*_CELERY, "beat"])
