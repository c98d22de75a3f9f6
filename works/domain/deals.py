"""What chains of title are derived from."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from works.domain.agreement import Agreement
from works.domain.shares import Shares
from works.domain.work import Publisher


class Deal(NamedTuple):
    terms: Agreement
    administers: bool = False  # Its acquirer is an administrator; CWR has no such type.


class Dealings(NamedTuple):
    """A publisher's arrangements. Parties are known by its numbers for them."""

    own: Publisher  # Itself: name, numbers and societies.
    standard_shares: Shares  # What it takes of a controlled writer's part when no deal says.
    deals: Mapping[str, Sequence[Deal]]  # By assignor, whatever their dates.
    controlled: frozenset[str]  # The publishers that it registers for, itself among them.
