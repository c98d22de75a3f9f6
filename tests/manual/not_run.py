"""What cannot run against the demo, and why. Each is a pattern for the start of a command."""

import re

# A block is left out whole if it has one of these.
BLOCKS = {
    "createdb ": "It needs a PostgreSQL to change. tests/operating restores a backup into one.",
    "docker ": "There is no Docker engine. tests/processes runs the Compose file's commands.",
    "export DATABASE_URL=postgres://db/": "It needs several machines. `make test-s3` stands in.",
    "python3 -m venv ": "It installs into /opt. .ci/installs.py does the same in a scratch folder.",
    "sftp -P ": "It is typed into a session. tests/sftp has one with OpenSSH's client.",
    r"\S*python manage.py (make|compile)messages": "It writes into the checkout, and needs gettext.",
}
COMMANDS = {
    "make ": "It installs, or runs these tests or the benchmarks. The demo here is `make run`'s.",
    r"cwrportal (serve|sftp|web|worker|schedule)\b": "It never ends. tests/processes starts each.",
    r"(\w+=\S+\s+)*\S*python -m benchmarks": "It takes from minutes to an hour.",
    r"\S*python -m tests.promises.record": "It records a release in the checkout.",
}


def is_listed(command, patterns):
    return any(re.match(each, command.text) for each in patterns)


def those_to_run(commands):
    if any(is_listed(each, BLOCKS) for each in commands):
        return []
    return [each for each in commands if not is_listed(each, COMMANDS)]
