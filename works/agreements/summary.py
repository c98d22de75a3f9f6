from typing import Any

from works.domain.agreement import ACQUIRER, ASSIGNOR, Agreement
from works.domain.names import normalised, words


def summary_of(terms: Agreement, *numbers: str) -> dict[str, Any]:
    """The columns by which an agreement is listed and found."""
    assignor, acquirers = (
        ", ".join(str(party.identity) for party in terms.parties if party.agreement_role == role)
        for role in (ASSIGNOR, ACQUIRER)
    )
    numbers += (terms.society_agreement_number, *(p.ipi_name_number for p in terms.parties))
    end = terms.end_date
    return {
        "agreement_type": terms.agreement_type,
        "assignor": assignor,
        "acquirers": acquirers,
        "starts_on": terms.start_date,
        "ends_on": end and max(end, terms.retention_end_date or end),
        "collects_until": terms.collects_until,
        "search_text": " ".join(words(" ".join([assignor, acquirers, *map(normalised, numbers)]))),
    }
