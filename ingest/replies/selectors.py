from django.db.models import Prefetch, QuerySet

from ingest.replies.models import Reply
from ingest.uploads.models import Submission


def written_replies() -> QuerySet[Reply]:
    """Oldest first."""
    return Reply.objects.filter(size__isnull=False)


def with_replies(submissions: QuerySet[Submission]) -> QuerySet[Submission]:
    """`replies.all()` then gives only those that are written."""
    return submissions.prefetch_related(Prefetch("replies", written_replies()))
