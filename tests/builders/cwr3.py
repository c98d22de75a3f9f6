"""The transactions that only CWR 3.0 has. Any draft of a work can be sent in 3.0 as it is."""

from tests.builders.records import ipi_of, party_number_of
from tests.builders.transactions import Draft, Row, a_work


def a_wrk(number="W1", title="PAPER LANTERNS", **header):
    return a_work(number, title, "WRK", **header)


def _opened(record_type, number, title, header):
    return Draft((Row(record_type, {"submitter_work_number": number, "title": title} | header),))


def _with_writer(draft):
    return draft.add(
        "WRI", party_number=party_number_of("FENNEL"), ipi_name_number=ipi_of("FENNEL")
    )


def a_retraction(number="W1", title="PAPER LANTERNS", **header):
    return _opened("DRW", number, title, header)


def a_licence(number="W1", title="PAPER LANTERNS", **header):
    return _opened("LIC", number, title, header).add("REC")


def an_iswc_request(number="W1", title="PAPER LANTERNS", **header):
    return _with_writer(_opened("ISR", number, title, header))


def an_iswc_answer(**header):
    return _with_writer(Draft((Row("ISA", header),)))


def an_ack1(status="RA", **header):
    """The answer to `a_wrk`, as the first transaction of a file made by `a_file`."""
    values = {
        "original_transaction_type": "WRK",
        "creation_title": "PAPER LANTERNS",
        "submitter_creation_number": "W1",
        "transaction_status": status,
    }
    return Draft((Row("ACK", values | header),))


def an_ack2(answered=None, existing=None, **header):
    """ACK, the work, and perhaps the one that it is in conflict with."""
    rows = (answered or a_wrk()).rows
    if existing:
        rows += (existing.rows[0]._replace(record_type="EXC"), *existing.rows[1:])
    ack = an_ack1("CO" if existing else "SR", **{"recipient_creation_number": "R1"} | header)
    return Draft((*ack.rows, *rows))
