"""A year of invented statements for one publisher's catalogue."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from io import BytesIO
from random import Random
from typing import Any

from django.core.files.base import ContentFile
from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.files import NORTH
from ingest.formats.crd.writing import write_statement
from ingest.pipeline.inline import run_until_idle
from ingest.statements.receiving import receive_statement
from works.catalogue.models import CatalogueAgreement, CatalogueWork
from works.catalogue.selectors import catalogue_works
from works.domain.agreement import ORIGINAL_TYPES
from works.domain.names import in_ascii
from works.standings.models import Outcome
from works.standings.selectors import standings
from works.tenants.models import Membership, Publisher

_USAGES = {"EX01": "Example Radio", "EX02": "Example Streaming", "EX03": "Example Concerts"}
_COUNTRIES = [*[("GB", "United Kingdom")] * 3, ("DE", "Germany"), ("JP", "Japan")]
_MAIN_MONTHS = (4, 7, 10, 12)


def load_statements(by: Membership) -> None:
    """The last four main distributions of performing royalties, and one of mechanical."""
    today, chance = timezone.localdate(), Random(1)
    months = [
        date(year, month, 1) for year in (today.year - 1, today.year) for month in _MAIN_MONTHS
    ]
    months = [each for each in months if each <= today][-4:]
    with scope(tenant=by.tenant):
        works = list(catalogue_works().order_by("pk")[:22])
        for outcome in (Outcome.IN_CONFLICT, Outcome.REJECTED):
            troubled = (
                standings().filter(outcome=outcome, society_code=NORTH).exclude(work__in=works)
            )
            works[5:5] = [each.work for each in troubled[:1]]
        numbered = (
            standings().filter(work__in=works, society_code=NORTH).exclude(society_work_number="")
        )
        codes = dict(numbered.values_list("work", "society_work_number"))
        own = Publisher.objects.get(pk=by.tenant_id)
        for n, (month, kind) in enumerate(
            [*((each, "PRF") for each in months), (months[-1], "MCH")]
        ):
            paid = works[: 24 if n < 3 else 21]  # Some stop earning.
            header = {
                "society_code": NORTH,
                "society_name": "Example Society North",
                "creation_date": month,
            }
            header |= {"recipient_code": own.ipi_name_number[:9], "recipient_name": own.name}
            write_statement(out := BytesIO(), header, _lines(paid, codes, month, kind, chance))
            file = ContentFile(out.getvalue(), f"example-{kind.lower()}-{month:%Y-%m}.txt")
            receive_statement(file=file, by=by, at=timezone.now())
        for n, row in enumerate(
            CatalogueAgreement.objects.filter(agreement_type__in=ORIGINAL_TYPES)
        ):
            CatalogueAgreement.objects.filter(pk=row.pk).update(
                writer_rate=(7000, 7500, 8000)[n % 3]
            )
    run_until_idle()


def _lines(
    works: list[CatalogueWork], codes: dict[int, str], month: date, kind: str, chance: Random
) -> Iterator[dict[str, Any]]:
    named = [(each.title, each.credits, codes.get(each.pk, ""), each.iswc) for each in works]
    named += [(f"{works[1].title} (LIVE)", works[1].credits, "900001EX", "")]
    named += [("A SONG THAT NOBODY ENTERED", "", "900002EX", "")]
    same = {"distribution_code": f"{month:%Y%m}{1 + (kind == 'MCH')}"}
    for rank, (title, writers, code, iswc) in enumerate(named):
        for group, usage in _USAGES.items():
            net = Decimal(chance.randrange(10**6, 10**7) // (rank % 12 + 1)).scaleb(-4)
            commission = round(net / 8, 4)
            territory, country = chance.choice(_COUNTRIES)
            line = {
                "record_type": kind,
                "work_title": in_ascii(title)[:60],
                "work_code": code,
                "iswc": iswc,
            }
            line |= {
                "interested_party_1": in_ascii(writers)[:30],
                "usage_group": group,
                "usage_description": usage,
            }
            line |= {"territory_code": territory, "territory_name": country}
            line |= {
                "period": f"{month.year}{month.month - 3:02d}{month.year}{month.month - 1:02d}"
            }
            money = {"net_amount": net, "commission": commission, "gross_amount": net + commission}
            yield same | line | money | {"quantity": chance.randrange(1, 4000)}
    adjusted = {
        "record_type": "ADJ",
        "adjustment_type": kind,
        "work_title": in_ascii(named[0][0])[:60],
    }
    adjusted |= {
        "work_number": named[0][2],
        "usage_group": "EX01",
        "usage_description": _USAGES["EX01"],
    }
    yield same | adjusted | {"reason": "Share corrected", "adjustment_amount": Decimal("-12.3456")}
