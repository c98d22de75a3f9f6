"""`cwrportal provision`."""

import json
import sys
from argparse import Namespace

from cwrportal.cli.startup import start_django


def run(options: Namespace) -> int:
    try:
        document = json.loads(options.file.read_bytes())
    except OSError as error:
        return _refuse(options, [f"{error.strerror}."])
    except (ValueError, RecursionError) as error:
        return _refuse(options, [f"It is not valid JSON: {error}."])
    start_django("provision")
    from works.provisioning.plan import InvalidPlan, read_plan  # noqa: PLC0415  Needs Django.
    from works.provisioning.services import provision  # noqa: PLC0415

    try:
        print(json.dumps({"tokens": provision(read_plan(document))}, indent=2))
    except InvalidPlan as error:
        return _refuse(options, error.problems)
    return 0


def _refuse(options: Namespace, problems: list[str]) -> int:
    for problem in problems:
        print(f"cwrportal provision: {options.file}: {problem}", file=sys.stderr)
    print("Nothing was changed.", file=sys.stderr)
    return 2
