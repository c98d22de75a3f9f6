"""Fills the scratch installation that the environment names with failures, and times its queue."""

# ruff: noqa: PLC0415  Models can be imported only once Django is set up.

import json
import sys
import time
from typing import Any

import django

from benchmarks.catalogue import sender_of

SOCIETY, PUBLISHERS, EMAIL = "008", 20, "reviewer@example.com"
EDITS = ("NWRT042",) * 5 + ("PWRF016", "PWRF017", "SPUF041", "SPUF042", "NWRF021")


def _fill(failures: int) -> None:
    """The rows are written directly: the queue reads nothing of the files."""
    from django.core.files.base import ContentFile
    from django.db import transaction
    from django.utils import timezone
    from django_scopes import scope

    from ingest.edits.catalogue import rule_of
    from ingest.edits.findings import HELD, Finding
    from ingest.edits.policy import Failure, Mode
    from ingest.pipeline.receiving import receive
    from ingest.review.recording import Judged, record_failures
    from ingest.uploads.models import TransactionResult
    from works.provisioning.plan import read_plan
    from works.provisioning.services import provision
    from works.tenants.models import Membership

    codes = {f"Q{n:02d}": sender_of(n + 2)[2] for n in range(PUBLISHERS)}
    publishers = [
        {"code": code, "name": f"{code} MUSIC", "ipi_name_number": ipi, "societies": [SOCIETY]}
        for code, ipi in codes.items()
    ]
    users = [{"email": f"{c}@example.com", "publisher": c, "role": "admin"} for c in codes]
    users.append({"email": EMAIL, "society": SOCIETY, "role": "reviewer"})
    provision(
        read_plan({"societies": [{"code": SOCIETY}], "publishers": publishers, "users": users})
    )
    problem = "No writer is a composer; this society takes no work of words alone."
    finding = Finding(edit="", severity=HELD, line=3, problem=problem, fix=problem, text="N" * 260)
    now, rules = timezone.now(), {edit: rule_of(edit) for edit in EDITS}
    same = {"line": 3, "record_count": 1, "group": 1, "group_id": 1, "omitted_findings": 0}
    for sender in Membership.objects.filter(tenant__code__in=codes):
        file = ContentFile(b"HDR" + sender.tenant.code.encode(), "catalogue.V22")
        with scope(tenant=sender.tenant):
            submission = receive(file=file, to=SOCIETY, by=sender, at=now)[0].submission
        with transaction.atomic():
            results = TransactionResult.objects.bulk_create(
                TransactionResult(
                    submission=submission, position=n, sequence=n, status="RA", **same
                )
                for n in range(failures // PUBLISHERS)
            )
            judged = [
                Judged(
                    result.pk,
                    "NWR",
                    f"W{n}",
                    f"SONG {n}",
                    n % 97 == 0,
                    [Failure(EDITS[n % len(EDITS)], Mode.HOLD, finding)],
                )
                for n, result in enumerate(results)
            ]
            record_failures(submission=submission, judged=judged, rules=rules, at=now)


def _time(client: Any, query: str, total: int) -> tuple[float, float]:
    began, cpu = time.perf_counter(), time.process_time()
    page = client.get(f"/admin/review/{query}")
    taken = time.perf_counter() - began, time.process_time() - cpu
    assert f"{total:,} undecided" in page.text, f"The queue gave {page.status_code}."
    return taken


def main(failures: int, runs: int) -> None:
    django.setup()
    from django.db import connection
    from django.test import Client
    from django_scopes import scopes_disabled

    from works.tenants.models import User

    with scopes_disabled():
        _fill(failures)
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # As autovacuum soon would.
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(email=EMAIL))
    pages = {
        f"queue of {failures:,}": ("", failures),
        "one edit, half of it": (f"?edit={EDITS[0]}", failures // 2),
        "one edit, a tenth": (f"?edit={EDITS[-1]}", failures // 10),
    }
    times = {
        name: min(_time(client, *page) for _ in range(runs + 1)) for name, page in pages.items()
    }
    print(json.dumps(times))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
