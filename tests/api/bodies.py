"""What the tests send as JSON."""

from tests.builders import ipi_of


def terms(number="A1", **changes):
    def party(role, name, *shares):
        return {
            "agreement_role": role,
            "party_number": name[:9],
            "last_name": name,
            "ipi_name_number": ipi_of(name),
            "societies": {"pr": "52", "mr": "044", "sr": "044"},
            "shares": dict(zip(("pr", "mr", "sr"), shares, strict=True)),
        }

    return {
        "submitter_agreement_number": number,
        "agreement_type": "OG",
        "start_date": "2020-01-01",
        "territories": [{"tis_code": "2136"}, {"tis_code": "0276", "included": False}],
        "parties": [
            party("AS", "SORREL", "66.66", "0", "0"),
            party("AC", "TANSY", "33.34", "100", "100.0"),
        ],
    } | changes


def post(api, route, **body):
    return api.post(f"/api/v1/{route}", body, "application/json")
