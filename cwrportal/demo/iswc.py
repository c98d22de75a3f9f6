"""North as an ISWC agency. Its block is not real, and is marked so."""

import io
from collections.abc import Callable, Sequence
from dataclasses import replace

from django.core.files.base import ContentFile
from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.catalogue import Company, invented_works
from cwrportal.demo.files import ALDER, BIRCH, NORTH
from ingest.formats.detect import Format
from ingest.formats.iswc.names import file_name
from ingest.formats.iswc.requests import to_submission
from ingest.formats.iswc.schema import ADD, FIND
from ingest.formats.iswc.writing import IswcWriter, file_header
from ingest.iswc_requests.ordering import order_iswcs
from ingest.iswc_requests.selectors import works_lacking
from ingest.pipeline.inline import run_until_idle
from ingest.pipeline.receiving import receive
from works.catalogue.choosing import Choice
from works.domain.iswc import Request
from works.iswc.configuring import allow_requests, configure
from works.tenants.models import Account, Membership

BLOCK = {"first_iswc": 999_900_000, "last_iswc": 999_909_999}


def act_as_an_agency(member: Callable[[str], Membership]) -> None:
    """Alder gets some of its ISWCs, and leaves the rest to try. Birch's file needs a decision."""
    admin, alder = member(NORTH), member(ALDER.code)
    with scope(tenant=admin.tenant):
        configure(by=admin, is_block_real=False, **BLOCK)
        for account in Account.objects.filter(publisher__code__in=(ALDER.code, BIRCH.code)):
            allow_requests(account=account, allowed=True, by=admin)
    with scope(tenant=alder.tenant):
        some = list(works_lacking().order_by("pk").values_list("pk", flat=True)[:8])
        order_iswcs(choice=Choice(work=some), agency=NORTH, by=alder, at=timezone.now())
    known = [each for each in invented_works(ALDER, 12, NORTH) if each.iswc]
    asked = [replace(each, submitter_work_number=f"ASK{n}") for n, each in enumerate(known, 1)]
    twin = Request(work=asked[0], disambiguation_reason="DIT", disambiguate_from=[known[0].iswc])
    _send(member(BIRCH.code), BIRCH, [twin], Format.ISWC_JSON)
    sought = [*asked[1:], replace(asked[0], submitter_work_number="ASK98")]
    sought.append(
        replace(asked[0], title="A SONG NOBODY REGISTERED", submitter_work_number="ASK99")
    )
    requests = [Request(work=each, allocates=False) for each in sought]
    _send(member(BIRCH.code), BIRCH, requests, Format.ISWC_FLAT)
    run_until_idle()


def _send(by: Membership, company: Company, requests: Sequence[Request], form: Format) -> None:
    out, now = io.BytesIO(), timezone.now()
    header = file_header(
        agency=NORTH,
        name=company.name,
        ipi_name_number=company.ipi_name_number,
        email=by.user.email,
        created=now,
    )
    writer = IswcWriter(out, form=form, kind=ADD if requests[0].allocates else FIND, header=header)
    for number, request in enumerate(requests, 1):
        writer.add(to_submission(request, number))
    writer.finish()
    name = file_name(created=now, agency=NORTH, sender=company.code, form=form)
    with scope(tenant=by.tenant):
        receive(file=ContentFile(out.getvalue(), name), by=by, at=now)
