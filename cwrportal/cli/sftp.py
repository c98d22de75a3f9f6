"""`cwrportal sftp`: the SFTP server alone, for a machine of its own."""

from argparse import Namespace

from django.conf import settings

from cwrportal.cli.serve import listen, sftp_is_at
from cwrportal.cli.startup import start_django


def run(options: Namespace) -> int:
    start_django("sftp")
    from cwrportal.sftp.server import serve_until_stopped  # noqa: PLC0415  Needs Django.

    if not (port := options.port or settings.SFTP_PORT):
        raise SystemExit("cwrportal sftp: give --port, or set CWRPORTAL_SFTP_PORT.")
    with listen(options.host, port, command="sftp") as listener:
        print(f"{sftp_is_at(options.host, port)}Ctrl-C stops it.", flush=True)
        serve_until_stopped(listener)
    return 0
