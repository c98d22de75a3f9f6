from django.urls import URLPattern, path

from cwrportal.api.conflicts import casework, deciding, views

_OF_A_CASE = {
    "ruling": deciding.Ruling,
    "ruling-preview": deciding.RulingPreview,
    "concession": deciding.Concession,
    "concession-preview": deciding.ConcessionPreview,
    "reopening": deciding.Reopening,
    "messages": casework.Messages,
    "notes": casework.Notes,
    "evidence": casework.Evidence,
}
routes: list[URLPattern] = [
    path("conflicts/", views.Conflicts.as_view(), name="conflicts"),
    path("conflicts/<int:id>/", views.Conflict.as_view(), name="conflict"),
    *(
        path(f"conflicts/<int:id>/{end}/", view.as_view(), name=f"conflict_{end.replace('-', '_')}")
        for end, view in _OF_A_CASE.items()
    ),
    path("evidence/<int:id>/file/", casework.EvidenceFile.as_view(), name="evidence_file"),
    path("joint-rulings/", deciding.JointRulings.as_view(), name="joint_rulings"),
    path("joint-concessions/", deciding.JointConcessions.as_view(), name="joint_concessions"),
]
