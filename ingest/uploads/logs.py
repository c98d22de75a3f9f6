from contextlib import AbstractContextManager

from structlog.contextvars import bound_contextvars

from ingest.uploads.models import Submission


def logged_as(submission: Submission) -> AbstractContextManager[None]:
    """Whatever is logged inside names the upload, by its id in the API, and both its tenants."""
    account = submission.account
    return bound_contextvars(
        upload=submission.pk, tenant=account.publisher.handle, society=account.society.code
    )
