"""Reads each variable, and keeps what docs/settings.md says of it."""

from enum import Enum
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import environ
from django.core.exceptions import ImproperlyConfigured

from cwrportal.home import data_folder

T = TypeVar("T", bool, int, float, str, list[str])


class Topic(Enum):
    DATA = "Where data is kept"
    SITE = "The site"
    SECURITY = "Security"
    SIGN_IN = "Signing in"
    MAIL = "Mail and webhooks"
    SFTP = "SFTP"
    MONITORING = "Monitoring"
    LIMITS = "Limits"
    WORKERS = "Workers"
    COMMANDS = "For the commands `submit` and `check`"


class Variable(NamedTuple):
    topic: Topic
    default: object
    meaning: str
    shown: str  # In place of a default that is better said in words.


variables: dict[str, Variable] = {}
_env = environ.Env()


def describe(topic: Topic, name: str, default: object, meaning: str, shown: str = "") -> None:
    """For a variable that is read where Django's settings cannot be loaded."""
    variables[name] = Variable(topic, default, meaning, shown)


def read(topic: Topic, name: str, default: T, meaning: str, *, shown: str = "") -> T:
    """A value of the default's type. Blank text or a blank number is the default."""
    describe(topic, name, default, meaning, shown)
    kind, given = type(default), _env.str(name, "")
    if kind in (int, float, str) and not given:
        return default
    try:
        return cast("T", _env.get_value(name, kind, default))
    except ValueError:
        wanted = "a whole number" if kind is int else "a number"
        raise ImproperlyConfigured(f"{name} must be {wanted}, not {given!r}.") from None


def read_networks(
    topic: Topic, name: str, default: list[str], meaning: str, *, shown: str = ""
) -> list[IPv4Network | IPv6Network]:
    given = read(topic, name, default, meaning, shown=shown)
    try:
        return [ip_network(each.strip()) for each in given]
    except ValueError as fault:
        raise ImproperlyConfigured(
            f"{name} must be like 127.0.0.1,10.2.0.0/16, but {fault}."
        ) from None


describe(Topic.DATA, "CWRPORTAL_HOME", "./data", "The data folder")
HOME = data_folder()
PACKAGE = Path(__file__).parents[1]

describe(
    Topic.COMMANDS,
    "CWRPORTAL_TOKEN",
    "",
    "The API token that [`submit`](api.md#from-a-shell) sends to `CWRPORTAL_URL`",
)
describe(Topic.COMMANDS, "NO_COLOR", "", "Any value stops `check` from colouring its report")
