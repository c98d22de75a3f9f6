from django.urls import URLPattern, path

from cwrportal.portal.catalogue import agreements, listing, parties, terms, work

WRITER, PUBLISHER = {"kind": "writer"}, {"kind": "publisher"}

routes: list[URLPattern] = [
    path("catalogue/", listing.work_list, name="catalogue"),
    path("catalogue/<int:pk>/", work.work_page, name="catalogue_work"),
    path("catalogue/<int:pk>/restore/", work.restore, name="restore_work"),
    path("catalogue/<int:pk>/remove/", work.remove, name="remove_work"),
    path("catalogue/recordings/", listing.recording_list, name="catalogue_recordings"),
    path("catalogue/writers/", parties.party_list, WRITER, name="catalogue_writers"),
    path("catalogue/writers/new/", parties.add, WRITER, name="new_writer"),
    path("catalogue/publishers/", parties.party_list, PUBLISHER, name="catalogue_publishers"),
    path("catalogue/publishers/new/", parties.add, PUBLISHER, name="new_publisher"),
    path("catalogue/parties/<int:pk>/", parties.party_page, name="catalogue_party"),
    path("catalogue/parties/<int:pk>/remove/", parties.remove, name="remove_party"),
    path("catalogue/table/", listing.list_sheet, name="catalogue_table"),
    path("catalogue/terms/", terms.terms_page, name="catalogue_terms"),
    path("catalogue/agreements/", agreements.agreement_list, name="own_agreements"),
    path("catalogue/agreements/<int:pk>/", agreements.agreement_page, name="own_agreement"),
    path("catalogue/agreements/<int:pk>/file/", agreements.file, name="file_agreement"),
    path("catalogue/agreements/<int:pk>/number/", agreements.number, name="number_agreement"),
    path("catalogue/agreements/<int:pk>/remove/", agreements.remove, name="remove_agreement"),
]
