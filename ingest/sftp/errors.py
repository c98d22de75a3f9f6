class Trouble(Exception):
    """A visit to an outside server went wrong. The message is for the publisher."""

    def __init__(self, message: str, *, is_a_refusal: bool = False) -> None:
        super().__init__(message)
        self.is_a_refusal = is_a_refusal  # The host said no, so the step was surely not done.


class OtherHostKey(Exception):
    def __init__(self, offered: str) -> None:
        self.offered = offered
