from works.catalogue.models.agreements import CatalogueAgreement
from works.catalogue.models.entries import (
    Catalogue,
    CatalogueParty,
    CatalogueWork,
    Credit,
    Revision,
)
from works.catalogue.models.versions import (
    VersionCitation,
    VersionLink,
    VersionPublisher,
    VersionRecording,
    VersionTerritory,
    VersionTitle,
    VersionWriter,
    WorkVersion,
)

__all__ = [
    "Catalogue",
    "CatalogueAgreement",
    "CatalogueParty",
    "CatalogueWork",
    "Credit",
    "Revision",
    "VersionCitation",
    "VersionLink",
    "VersionPublisher",
    "VersionRecording",
    "VersionTerritory",
    "VersionTitle",
    "VersionWriter",
    "WorkVersion",
]
