"""The words in which each route's access is stated."""

from collections.abc import Callable
from typing import NamedTuple

from tests.world import Role

SENDERS = frozenset({Role.PUBLISHER_ADMIN, Role.EDITOR})
PUBLISHER = SENDERS | {Role.PUBLISHER_VIEWER}
DECIDERS = frozenset({Role.SOCIETY_ADMIN, Role.REVIEWER})
SOCIETY = DECIDERS | {Role.SOCIETY_VIEWER}
OTHER_PUBLISHER = frozenset({Role.OTHER_PUBLISHER})
OTHER_SOCIETY = frozenset({Role.OTHER_SOCIETY})
OUTSIDERS = OTHER_PUBLISHER | OTHER_SOCIETY
MEMBERS = PUBLISHER | SOCIETY | OUTSIDERS
EVERYONE = frozenset(Role)
NOBODY = frozenset()


class Rule(NamedTuple):
    """One method of one route.

    Roles in `admits` get `status`, and those in `not_found` get 404. Anyone else who is signed in
    gets 403; a stranger is sent to sign in, or gets 401 from the API.
    """

    admits: frozenset
    not_found: frozenset = NOBODY
    status: int | dict = 200  # Or one for each role.
    data: Callable | None = None  # From the scene to the query or body.
    as_json: bool = False


class Route(NamedTuple):
    """A method with no rule must be refused, whoever asks."""

    arguments: Callable = lambda scene: []  # From the scene to the URL's arguments.
    get: Rule | None = None
    post: Rule | None = None
    put: Rule | None = None
    patch: Rule | None = None
    delete: Rule | None = None
