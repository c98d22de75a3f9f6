"""`cwrportal web`: the web server alone."""

from argparse import Namespace

from cwrportal.cli.serve import answer_at, listen, web_server
from cwrportal.cli.startup import start_migrated
from cwrportal.cli.supervisor import supervise


def run(options: Namespace) -> int:
    address = answer_at(options.host, options.port)
    start_migrated("web")
    with listen(options.host, options.port, command="web") as listener:
        ready = f"cwrportal is at {address}/"
        supervise(
            [web_server(listener, options.processes)], once_started=lambda: print(ready, flush=True)
        )
    return 0
