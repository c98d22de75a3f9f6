from tests.access.rules import NOBODY, Route, Rule

ROUTES = {  # No role here is an operator: tests/operating has what one may do.
    "operator:health": Route(get=Rule(NOBODY)),
    "operator:retry_upload": Route(lambda scene: [scene.submission.pk], post=Rule(NOBODY)),
    "operator:retry_job": Route(lambda scene: [scene.job.pk], post=Rule(NOBODY)),
}
