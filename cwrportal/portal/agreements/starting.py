"""What the form for a new agreement starts with."""

from cwrportal.portal.agreements.draft import Draft, Values
from works.catalogue.directory import Directory
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueAgreement, CatalogueParty
from works.catalogue.parties import SHARES
from works.domain.shares import WHOLE
from works.domain.territories import WORLD


def _described(row: CatalogueParty) -> Values:
    number = {"party_number": row.number} if row.pk else {}
    return {name: getattr(row, name) for name in CatalogueParty.DESCRIPTION} | number


def _number_for(writer: CatalogueParty) -> str:
    """A suggestion, since a small publisher seldom numbers its contracts."""
    number = f"AG-{writer.number}".upper()[:14]
    return "" if CatalogueAgreement.objects.filter(number=number).exists() else number


def first_draft(publisher_id: int, other: CatalogueParty | None) -> Draft:
    """The publisher acquires from a writer, on its standard terms, or assigns to a publisher."""
    catalogue = catalogue_of(publisher_id)
    own = _described(Directory(catalogue).own())
    rows: dict[str, list[Values]] = {
        "assignors": [],
        "acquirers": [own],
        "territories": [{"tis_code": WORLD}],
    }
    if other is None:
        return Draft({}, rows)
    if other.kind == CatalogueParty.Kind.PUBLISHER:
        rows = {"assignors": [own], "acquirers": [_described(other)], "territories": []}
        return Draft({"agreement_type": "PG"}, rows)
    own |= {name: getattr(catalogue, name) for name in SHARES}
    rows["assignors"] = [_described(other) | {name: WHOLE - own[name] for name in SHARES}]
    return Draft({"agreement_type": "OG", "submitter_agreement_number": _number_for(other)}, rows)
