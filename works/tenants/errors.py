"""Why a service refuses. Each message is for the person who asked."""


class NotAllowed(Exception):
    """The member's role does not permit it."""


class AlreadyDecided(Exception):
    """Someone else got there first."""


class Invalid(Exception):
    """`problems` says what to correct, by the name of the input; "" is the input as a whole."""

    def __init__(self, **problems: str | list[str]) -> None:
        self.problems = {
            name: [found] if isinstance(found, str) else found for name, found in problems.items()
        }
        super().__init__(" ".join(each for found in self.problems.values() for each in found))
