"""What the edits on publishers and writers have in common."""

from ingest.formats.cwr.fields import NOT_A_NUMBER
from ingest.formats.cwr.records import AgreementParty, Publisher, Record, Writer
from works.domain.shares import SHARE_FIELDS, Right, as_percent

CREATOR_ROLES = frozenset({"C", "A", "CA"})
MODIFIER_ROLES = frozenset({"AR", "AD", "SR", "SA", "TR"})
OWNING_TYPES = frozenset({"E", "AQ"})
PUBLIC_DOMAIN_NAMES = frozenset({"DP", "PD", "PUBLIC DOMAIN"})


def name_of(party: Publisher | Writer | AgreementParty) -> str:
    return str(party.identity) or f"the unnamed {party.record_type} on line {party.line}"


def first_share_field(record: Record) -> str:
    """The first share that is not zero, to point at."""
    return next((name for name in SHARE_FIELDS if getattr(record, name)), SHARE_FIELDS[0])


def first_share(record: Record) -> str:
    """That share in words: 50% of the performing right."""
    name = first_share_field(record)
    share, right = getattr(record, name), Right(SHARE_FIELDS.index(name))
    amount = f'"{record.as_sent(name)}"' if share == NOT_A_NUMBER else as_percent(share)
    return f"{amount} of the {right.label} right"
