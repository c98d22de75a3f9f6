"""What an operator is told when a command cannot go on."""

import pytest

from benchmarks.services import free_port
from benchmarks.site import Site

pytestmark = pytest.mark.processes


@pytest.mark.parametrize(
    ("plan", "settings", "message"),
    [
        (None, {}, "No such file"),
        ("{", {}, "not valid JSON"),
        ('{"users": 3}', {}, "users: must be a list"),
        ("{}", {"CWRPORTAL_LEASE_SECONDS": "soon"}, "a setting is wrong"),
        ("{}", {"DATABASE_URL": "postgres://127.0.0.1:{port}/x"}, "Check DATABASE_URL"),
    ],
)
def test_provision_says_what_is_wrong(tmp_path, plan, settings, message):
    if plan:
        (tmp_path / "plan.json").write_text(plan)
    settings = {name: value.format(port=free_port()) for name, value in settings.items()}
    site = Site(tmp_path, {"DATABASE_URL": "", "REDIS_URL": ""} | settings)

    run = site.run("provision", tmp_path / "plan.json")

    assert run.returncode != 0
    assert message in run.stderr
    assert "Traceback" not in run.stderr
