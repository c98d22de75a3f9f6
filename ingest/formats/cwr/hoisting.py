"""CWR 3.0 repeats on each territory record what the work type states once for the party."""

from works.domain.shares import SOCIETY_FIELDS
from works.domain.work import Publisher, Writer

AGREEMENT_FIELDS = ("submitter_agreement_number", "society_agreement_number", "agreement_type")
PUBLISHER_FIELDS = (
    *SOCIETY_FIELDS,
    "special_agreements_indicator",
    "first_recording_refusal",
    *AGREEMENT_FIELDS,
)


def territorial_fields(party: Publisher | Writer) -> tuple[str, ...]:
    return PUBLISHER_FIELDS if isinstance(party, Publisher) else SOCIETY_FIELDS


def hoist(party: Publisher | Writer) -> None:
    """The first value becomes the party's own, unless a territory with a share has none.

    A value that only a particular society is told is never the party's own.
    """
    included = [each for each in party.territories if each.inclusion_indicator == "I"]
    first = next((each for each in included if not each.recipient_code), None)
    for name in territorial_fields(party) if first else ():
        value = getattr(first, name)
        if value and all(getattr(each, name) for each in included):
            setattr(party, name, value)
            for each in party.territories:
                if getattr(each, name) == value:
                    setattr(each, name, "")
