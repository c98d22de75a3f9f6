from works.catalogue.models import Catalogue


def catalogue_of(publisher_id: int) -> Catalogue:
    """Not stored until something in it changes."""
    found = Catalogue.objects.filter(publisher=publisher_id).select_related("own_party").first()
    return found or Catalogue(publisher_id=publisher_id)


def lock_catalogue(publisher_id: int) -> Catalogue:
    """Only one transaction at a time changes a catalogue. Call it inside that transaction.

    One that also locks a society's registry locks the catalogue first.
    """
    locking = Catalogue.objects.select_for_update(no_key=True, of=["self"])
    return locking.select_related("own_party").get_or_create(publisher_id=publisher_id)[0]
