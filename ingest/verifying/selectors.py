from ingest.verifying.models import Verification


def last_verification() -> Verification | None:
    """The latest that came to its end."""
    return Verification.objects.exclude(finished_at=None).order_by("number").last()


def verification_under_way() -> Verification | None:
    return Verification.objects.filter(finished_at=None).first()
