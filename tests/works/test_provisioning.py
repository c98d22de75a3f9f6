import pytest

from tests.world import PASSWORD, PLAN, SOCIETY, Role
from works.audit.models import AuditEntry
from works.provisioning.plan import InvalidPlan, read_plan
from works.provisioning.services import provision
from works.tenants.models import Account, ApiToken, Membership, Sender, Society, Tenant, User
from works.tenants.tokens import find_token

pytestmark = pytest.mark.usefixtures("db", "unscoped")
PUBLISHER, USER = PLAN["publishers"][0], PLAN["users"][0]


def changed(**parts):
    return {"societies": PLAN["societies"], "publishers": [PUBLISHER], "users": [USER]} | parts


def test_a_token_acts_as_its_membership_and_is_not_stored(world):
    secret = world.tokens[Role.REVIEWER.email]

    member = find_token(secret).membership

    assert (member.tenant.code, member.role) == (SOCIETY, "reviewer")
    assert member.user.check_password(PASSWORD)
    assert secret not in str(list(ApiToken.objects.values()))
    assert find_token(secret + "x") is None


def test_running_it_again_changes_nothing_and_old_tokens_stay_valid(world):
    def rows():
        models = (Tenant, User, Account, Sender, Membership)
        return [list(model.objects.order_by("pk").values()) for model in models]

    before = rows()

    tokens = provision(read_plan(PLAN))

    assert rows() == before
    for email, old in world.tokens.items():
        assert find_token(old).membership == find_token(tokens[email]).membership


def test_a_change_is_applied_and_logged(world):
    successor = USER | {"email": "next@example.com", "role": "admin"}
    provision(
        read_plan(changed(users=[USER | {"role": "viewer", "password": "a new one"}, successor]))
    )

    member = world.member(Role.PUBLISHER_ADMIN)
    entry = AuditEntry.objects.get(action="changed")
    assert member.role == "viewer"
    assert member.user.check_password("a new one")
    assert (entry.before, entry.after) == ({"role": "admin"}, {"role": "viewer"})


def test_running_it_again_does_not_lift_a_suspension(world):
    Account.objects.update(standing="suspended")

    provision(read_plan(PLAN))

    assert world.account().standing == "suspended"


def test_a_block_of_iswcs_and_the_right_to_ask_for_them_are_kept():
    societies = [{"code": "008", "iswc_block": [900000000, 900999999]}, {"code": 61}]

    provision(read_plan(changed(societies=societies, publishers=[PUBLISHER | {"iswc": True}])))

    assert Society.objects.get(code="008").last_iswc == 900999999
    assert [account.may_request_iswcs for account in Account.objects.all()] == [True, True]


def blocks(*ends):
    codes = ("008", "061")
    societies = [{"code": c, "iswc_block": each} for c, each in zip(codes, ends, strict=False)]
    return read_plan({"societies": societies})


def test_a_block_may_not_overlap_another_societys():
    provision(blocks([10, 19], [20, 29]))
    provision(blocks([20, 29], [10, 19]))  # Swapped.

    with pytest.raises(InvalidPlan, match=r"societies\[0\].iswc_block: it overlaps .*, 10 to 19"):
        provision(blocks([19, 29]))

    assert Society.objects.get(code="008").first_iswc == 20


def test_blocks_that_overlap_already_can_be_provisioned_again_as_they_are():
    provision(blocks([10, 19], [20, 29]))
    Society.objects.filter(code="061").update(first_iswc=15)

    provision(blocks([10, 19], [15, 29]))

    with pytest.raises(InvalidPlan):
        provision(blocks([10, 19], [15, 30]))


def test_an_inactive_users_token_is_void(world):
    User.objects.update(is_active=False)

    assert find_token(world.tokens[Role.EDITOR.email]) is None


@pytest.mark.parametrize(
    ("plan", "place"),
    [
        ([], "The file"),
        ({"socities": []}, "socities"),
        (changed(users={}), "users"),
        (changed(users=["ivy"]), "users[0]"),
        (changed(societies=[{"code": "000"}]), "societies[0].code"),
        (changed(societies=[{"code": "008", "iswc_block": [9, 1]}]), "societies[0].iswc_block"),
        (changed(societies=[]), "publishers[0].societies"),
        (changed(publishers=[PUBLISHER | {"code": "TOO LONG"}]), "publishers[0].code"),
        (changed(publishers=[PUBLISHER | {"name": "A\0B"}]), "publishers[0].name"),
        (changed(publishers=[PUBLISHER | {"iswc": "yes"}]), "publishers[0].iswc"),
        (
            changed(publishers=[PUBLISHER | {"ipi_name_number": "00123456700"}]),
            "publishers[0].ipi_name_number",
        ),
        (changed(users=[USER | {"email": "ivy"}]), "users[0].email"),
        (changed(users=[USER | {"email": "i" * 250 + "@example.com"}]), "users[0].email"),
        (changed(users=[USER | {"role": "reviewer"}]), "users[0].role"),
        (changed(users=[USER | {"publisher": "XYZ"}]), "users[0].publisher"),
        (changed(users=[USER | {"society": "008", "role": "admin"}]), "users[0].publisher"),
    ],
)
def test_a_bad_plan_is_refused_by_place_and_creates_nothing(plan, place):
    with pytest.raises(InvalidPlan) as refusal:
        provision(read_plan(plan))

    assert [problem.partition(": ")[0] for problem in refusal.value.problems] == [place]
    assert not Tenant.objects.exists()
