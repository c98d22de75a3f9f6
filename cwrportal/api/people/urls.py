from django.urls import URLPattern, path

from cwrportal.api.people import archives, audit

routes: list[URLPattern] = [
    path("audit-log/", audit.AuditLog.as_view(), name="audit_log"),
    path("archives/", archives.Archives.as_view(), name="archives"),
    path("archives/<int:id>/", archives.Archive.as_view(), name="archive"),
    path("archives/<int:id>/file/", archives.ArchiveFile.as_view(), name="archive_file"),
]
