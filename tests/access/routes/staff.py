from tests.access.rules import OTHER_SOCIETY, SOCIETY, Route, Rule
from tests.access.scene import MARKER

_ANY_SOCIETY = Route(get=Rule(SOCIETY | OTHER_SOCIETY))


def _own(*objects):
    """Named by these attributes of the scene."""
    return Route(
        lambda scene: [getattr(scene, name).pk for name in objects],
        get=Rule(SOCIETY, not_found=OTHER_SOCIETY),
    )


ROUTES = {
    "admin:index": _ANY_SOCIETY,
    "admin:failed_edit": Route(
        get=Rule(SOCIETY | OTHER_SOCIETY, data=lambda scene: {"edit": scene.failure.edit})
    ),
    "admin:search": Route(get=Rule(SOCIETY | OTHER_SOCIETY, data=lambda scene: {"q": MARKER[:5]})),
    "admin:ingest_submission_changelist": _ANY_SOCIETY,
    "admin:ingest_submission_change": _own("submission"),
    "admin:ingest_submission_file": _own("submission"),
    "admin:ingest_submission_findings": _own("submission"),
    "admin:ingest_submission_reply": _own("submission", "reply"),
    "admin:ingest_transactionresult_changelist": _ANY_SOCIETY,
    "admin:ingest_transactionresult_change": _own("result"),
    "admin:works_work_changelist": _ANY_SOCIETY,
    "admin:works_work_change": _own("work"),
    "admin:works_account_changelist": _ANY_SOCIETY,
    "admin:works_account_change": _own("account"),
    "admin:works_auditentry_changelist": _ANY_SOCIETY,
}
