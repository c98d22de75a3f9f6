"""`cwrportal check` for a royalty statement."""

import json
from argparse import Namespace
from collections import deque
from pathlib import Path
from typing import IO, Any

from cwrportal.cli.check_text import printable
from ingest.formats.crd.faults import Fault
from ingest.formats.crd.reading import Statement
from ingest.formats.limits import Limits


def report(path: Path, stream: IO[bytes], _: str, limits: Limits, options: Namespace) -> bool:
    """True unless it is refused."""
    summary: dict[str, Any] = {"file": str(path), "format": "crd", "version": None}
    try:
        statement = Statement(stream, limits)
        summary["version"] = statement.header["version"]
        deque(statement, 0)
    except Fault as fault:
        summary |= {"outcome": "rejected", "records": 0, "totals": None}
        summary["findings"] = [_finding(fault, "ER")]
    else:
        totals = {name: f"{total:f}" for name, total in statement.totals.items()}
        totals["adjustments"] = totals.pop("adjustment")
        summary |= {"outcome": "accepted", "records": sum(statement.counts.values())}
        summary |= {
            "society": statement.header["society_code"],
            "currency": statement.header["currency"],
        }
        summary |= {
            "totals": totals,
            "findings": [_finding(w, "warning") for w in statement.warnings],
        }
    print(json.dumps(summary) if options.format == "json" else _in_words(summary), flush=True)
    return bool(summary["outcome"] == "accepted")


def _finding(fault: Fault, severity: str) -> dict[str, Any]:
    place = {"line": fault.line, "record": fault.record or None, "field": fault.field or None}
    return {"edit": None, "severity": severity, **place, "message": fault.message}


def _in_words(summary: dict[str, Any]) -> str:
    name = printable(summary["file"])
    lines = [f"{name}:{each['line']}: {each['message']}" for each in summary["findings"]]
    if summary["outcome"] == "rejected":
        return "\n".join([*lines, f"{name}: the royalty statement is refused whole."])
    count, society = summary["records"], summary["society"]
    lines.append(f"{name}: a royalty statement from society {society}, accepted. Lines: {count:,}.")
    width = max(map(len, summary["totals"].values()))
    lines += [
        f"  {what.capitalize():<12}{total:>{width}} {summary['currency']}"
        for what, total in summary["totals"].items()
    ]
    return "\n".join(lines)
