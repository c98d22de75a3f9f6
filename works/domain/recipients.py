"""In CWR 3.0 a work may state other shares and agreements for each society that gets it."""

from dataclasses import replace
from typing import TypeVar

from works.domain.work import Publisher, PublisherLink, Work, Writer

P = TypeVar("P", Publisher, Writer)


def recipients_named(work: Work) -> list[str]:
    """The societies for which the work states something of their own."""
    codes = {each.recipient_code for party in work.parties for each in party.territories}
    codes |= {link.recipient_code for writer in work.writers for link in writer.publishers}
    return sorted(codes - {""})


def as_stated_for(work: Work, recipient: str) -> Work:
    """The work as one society is to read it, with no recipient codes left."""
    if not recipients_named(work):
        return work
    writers = [
        replace(_viewed(each, recipient), publishers=_links(each, recipient))
        for each in work.writers
    ]
    return replace(
        work, publishers=[_viewed(each, recipient) for each in work.publishers], writers=writers
    )


def _viewed(party: P, recipient: str) -> P:
    own = [each for each in party.territories if each.recipient_code == recipient]
    stated = own or [each for each in party.territories if not each.recipient_code]
    return replace(party, territories=[replace(each, recipient_code="") for each in stated])


def _links(writer: Writer, recipient: str) -> list[PublisherLink]:
    """A link holds for everyone; only its agreement number is one society's."""
    links: dict[tuple[int, str], PublisherLink] = {}
    preference = {recipient: 0, "": int(bool(recipient))}
    for link in sorted(writer.publishers, key=lambda each: preference.get(each.recipient_code, 2)):
        number = link.society_agreement_number if link.recipient_code in preference else ""
        viewed = replace(link, recipient_code="", society_agreement_number=number)
        links.setdefault((link.publisher_sequence, link.publisher_party_number), viewed)
    return sorted(links.values(), key=lambda each: each.publisher_sequence)
