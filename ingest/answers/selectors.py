from django.db.models import Q, QuerySet

from ingest.answers.models import FileImport, ImportItem
from works.db.text_index import mentioning
from works.tenants.scoping import unscoped


def file_imports() -> QuerySet[FileImport]:
    return FileImport.objects.select_related("job", "by")


def items_of(imported: FileImport) -> QuerySet[ImportItem]:
    return unscoped(ImportItem).filter(file=imported)


def items_like(imported: FileImport, *, fate: str = "", text: str = "") -> QuerySet[ImportItem]:
    items = items_of(imported).filter(fate=fate) if fate else items_of(imported)
    if not text:
        return items
    return mentioning(items, text).filter(Q(title__icontains=text) | Q(number__icontains=text))


def iswc_answers_in(imported: FileImport) -> QuerySet[ImportItem]:
    """Those that may answer a request for an ISWC, and name a work of the catalogue."""
    answers = Q(record_type__in=("ISA", "ISW")) | Q(answer__answers="ISR")
    return items_of(imported).filter(answers, work__isnull=False)
