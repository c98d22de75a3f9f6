"""CRD statements, told only what matters."""

from datetime import date
from decimal import Decimal
from io import BytesIO

from ingest.formats.crd.writing import write_statement
from tests.builders import SENDER, SENDER_IPI


def paid(amount, title="HARBOUR LIGHTS", code="100001AA", kind="PRF", **others):
    line = {"record_type": kind, "work_title": title, "interested_party_1": "SORREL ADA"}
    if kind == "ADJ":
        line |= {
            "work_number": code,
            "adjustment_type": "PRF",
            "adjustment_amount": Decimal(amount),
        }
        line |= {"period_start": date(2025, 7, 1), "period_end": date(2025, 9, 30)}
        return line | {"usage_group": "RAD01", "usage_description": "Radio Teasel"} | others
    line |= {"work_code": code, "net_amount": Decimal(amount), "gross_amount": Decimal(amount)}
    line |= {"period": "202601202603", "quantity": 3}
    if kind == "AVI":
        return line | {"territory_code": "TV001", "territory_name": "Channel Teasel"} | others
    line |= {"usage_group": "RAD01", "usage_description": "Radio Teasel"}
    return line | {"territory_code": "GB", "territory_name": "United Kingdom"} | others


def a_statement(*lines, distribution="2026071", **header):
    usual = {"society_code": "052", "recipient_code": SENDER_IPI[:9], "recipient_name": SENDER}
    details = [{"distribution_code": distribution} | line for line in lines]
    write_statement(
        out := BytesIO(), usual | {"creation_date": date(2026, 7, 15)} | header, details
    )
    return out.getvalue()
