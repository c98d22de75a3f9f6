from collections.abc import Iterator
from typing import IO

from django.conf import settings
from django.db.models import F, Q, QuerySet

from ingest.edits.findings import Severity
from ingest.formats.cwr.fields import field_label
from ingest.formats.sheet.writing import write_sheet
from ingest.sending.models import Export, ExportItem
from works.catalogue.models import CatalogueParty, Credit
from works.db.text_index import mentioning
from works.local.english import in_english

_COLUMNS = {
    "Work or agreement number": 18,
    "Title": 32,
    "Outcome": 20,
    "Effect": 20,
    "Edit": 10,
    "Field": 22,
    "What is wrong, and what to do": 100,
}


def exports() -> QuerySet[Export]:
    related = (
        "recipient__server",
        "parcel",
        "dispatch__job",
        "job",
        "submission__account__society",
    )
    return Export.objects.select_related(*related)


def sent_exports() -> QuerySet[Export]:
    return exports().filter(state=Export.State.SENT)


def items_of(
    export: Export, *, outcome: str = "", edit: str = "", q: str = ""
) -> QuerySet[ExportItem]:
    items = export.items.defer("terms")
    if outcome:
        items = items.filter(outcome=outcome)
    if edit:
        with_findings = (ExportItem.Outcome.NOTED, ExportItem.Outcome.LEFT_OUT)
        items = items.filter(outcome__in=with_findings, findings__icontains=f'"{edit}"')
    if q:
        items = mentioning(items, q).filter(Q(title__icontains=q) | Q(number=q))
    return items


def examples_left_out(export: Export, most: int) -> list[ExportItem]:
    """Each shows a cause that those before it do not. Only the first few hundred are looked at."""
    seen, examples = set[str](), []
    for item in items_of(export, outcome=ExportItem.Outcome.LEFT_OUT).order_by("pk")[:300]:
        if not (causes := {each.edit or each.message for each in item.found}) <= seen:
            seen |= causes
            examples.append(item)
    return examples[:most]


def writers_with_no_agreement(export: Export) -> QuerySet[CatalogueParty]:
    """The publisher's own, in the works that have findings."""
    faulty = export.items.filter(
        outcome__in=[ExportItem.Outcome.LEFT_OUT, ExportItem.Outcome.NOTED]
    )
    named = Credit.objects.filter(work__in=faulty.values("work")).values("party")
    writers = CatalogueParty.objects.filter(kind=CatalogueParty.Kind.WRITER, controlled=True)
    return writers.filter(pk__in=named, assignments=None).order_by("name_key", "pk")


def changed_since_checked(export: Export) -> int:
    """Works that go as they were, and then count as changed since sent."""
    going = export.items.filter(sequence__isnull=False, work__isnull=False)
    touched = going.filter(work__updated_at__gte=export.dispatch.created_at)
    return touched.exclude(digest=F("work__digest"), work__is_removed=False).count()


def _finding_rows(export: Export) -> Iterator[list[str]]:
    for item in export.items.exclude(outcome=ExportItem.Outcome.CLEAN).order_by("pk").iterator():
        for each in item.found:
            yield [
                *(item.number, item.title, in_english(ExportItem.Outcome(item.outcome).label)),
                *(Severity(each.severity).label, each.edit, field_label(each.field), each.message),
            ]


def write_findings(export: Export, out: IO[bytes]) -> None:
    scratch = settings.FILE_UPLOAD_TEMP_DIR
    write_sheet(out, _COLUMNS, _finding_rows(export), name="Findings", tmpdir=scratch)
