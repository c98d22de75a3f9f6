from works.tenants.models import Society


def lock_registry(society_id: int) -> Society:
    """Only one transaction at a time changes a society's registry. Call it inside that transaction.

    SQLite has one writer anyway. The lock is NO KEY so that rows citing the society can be added.
    """
    return Society.objects.select_for_update(no_key=True, of=["self"]).get(pk=society_id)
