from django.db.models import QuerySet
from django.utils import timezone

from ingest.conversions.models import Conversion, Document, Passage
from works.domain.searching import terms_in


def documents() -> QuerySet[Document]:
    live = Document.objects.filter(expires_at__gt=timezone.now())
    return live.select_related("job", "by", "conversion__job")


def readable_documents() -> QuerySet[Document]:
    return documents().filter(size__isnull=False)


def conversions() -> QuerySet[Conversion]:
    live = Conversion.objects.filter(result__expires_at__gt=timezone.now())
    return live.select_related("job", "result")


def finished_conversions() -> QuerySet[Conversion]:
    return conversions().filter(result__size__isnull=False)


def passages_of(document: Document, query: str = "") -> QuerySet[Passage]:
    """A query matches titles, names and numbers, whatever their case and accents."""
    passages = Passage.objects.filter(document=document).defer("words")
    for term in terms_in(query):
        passages = passages.filter(words__contains=term)
    return passages


def passage_at(document: Document, line: int) -> Passage | None:
    """The one that holds this line, or the last if the file ends sooner."""
    return passages_of(document).filter(line__lte=line).order_by("-line").first()
