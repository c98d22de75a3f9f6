"""`cwrportal operator`."""

import sys
from argparse import Namespace

from cwrportal.cli.startup import start_django
from works.tenants.errors import Invalid


def run(options: Namespace) -> int:
    start_django("operator")
    from cwrportal.web.sign_in import link_to_set_password  # noqa: PLC0415  Needs Django.
    from works.people.hosting import make_operator, remove_second_step  # noqa: PLC0415

    try:
        user = make_operator(email=options.email)
    except Invalid as error:
        print(f"cwrportal operator: {options.email!r}: {error}", file=sys.stderr)
        return 2
    if options.reset_two_step:
        remove_second_step(user, by=None)
    print(
        f"{user.email} is an operator. With `cwrportal serve` running, set its password within "
        "24 hours at this link.\nIf the site is at another address, set CWRPORTAL_URL.",
        file=sys.stderr,
    )
    print(link_to_set_password(user))
    return 0
