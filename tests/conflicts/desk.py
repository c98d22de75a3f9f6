"""Three publishers and a society's staff, with short ways to send claims and see the results."""

from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.pipeline.inline import run_until_idle
from ingest.replies.models import LaterAnswer
from tests.builders import SENDER, a_work, ipi_of
from tests.world import PASSWORD, RIVAL, SOCIETY, Role
from works.conflicts.collecting import who_collects
from works.conflicts.models import Conflict
from works.domain.shares import Right
from works.provisioning.plan import read_plan
from works.provisioning.services import provision
from works.registration.rulings import rule
from works.registry.models import Claim

THIRD = "CAMPION MUSIC"
GERMANY, FRANCE = "0276", "0250"


class Third:
    email = "third@example.com"


A, B, C = Role.EDITOR, Role.OTHER_PUBLISHER, Third
NAMES = {A: SENDER, B: RIVAL, C: THIRD}


def claim_of(
    who, writer="FENNEL", share=100, *, other="SORREL", collects=None, rev=False, **header
):
    """`who` publishes one writer; the rest of the work is the other's, uncontrolled."""
    half, rest = share // 2, 100 - share
    draft = a_work(record_type="REV" if rev else "NWR", **header)
    draft = draft.with_publisher(NAMES[who], pr=half, mr=share, sr=share, collects=collects)
    draft = draft.with_writer(writer, pr=share - half)
    if rest:
        societies = {"mr_society": "044", "sr_society": "044"}
        draft = draft.with_writer(other, pr=rest, mr=rest, sr=rest, controlled=False, **societies)
    return draft


def withdrawal(**header):
    draft = a_work(record_type="REV", **header)
    return draft.with_publisher("ELSEWHERE", controlled=False).with_writer(controlled=False)


class Desk:
    def __init__(self, world):
        self.world, self._announced = world, 0
        publisher = {"code": "CAM", "name": THIRD, "ipi_name_number": ipi_of(THIRD)}
        user = {"email": C.email, "password": PASSWORD, "role": "admin", "publisher": "CAM"}
        provision(
            read_plan({"publishers": [publisher | {"societies": [SOCIETY]}], "users": [user]})
        )

    def send(self, who, *drafts, **options):
        """Every transaction must be accepted."""
        header = {"sender_name": THIRD, "sender_ipi": ipi_of(THIRD)} if who is C else {}
        sent = self.world.send(*drafts or [claim_of(who)], by=who, **header, **options)
        assert sent.counts
        assert set(sent.counts) <= {"AS", "AC", "CO", "RC"}
        return sent

    def do(self, role, service, **arguments):
        with self.world.acting_as(role) as member:
            return service(by=member, at=timezone.now(), **arguments)

    def rivals(self, *who):
        for each in who or (A, B):
            self.send(each)
        return self.cases()[-1]

    def rule(self, case, decision, **more):
        return self.do(
            Role.REVIEWER, rule, conflict=case, decision=decision, reason="Seen.", **more
        )

    @scopes_disabled()
    def claim(self, who, number="W1"):
        claims = Claim.objects.select_related("work", "account")
        return claims.get(account=self.world.account(who), submitter_work_number=number)

    @scopes_disabled()
    def last_event(self, who, number="W1"):
        return self.claim(who, number).events.latest("pk")

    def statuses(self, *who):
        return [self.last_event(each).status for each in who or (A, B)]

    @scopes_disabled()
    def announced(self):
        """Who has had a later answer since it was last asked, and its status."""
        run_until_idle()
        accounts = {self.world.account(who).pk: who for who in NAMES}
        answers = LaterAnswer.objects.order_by("pk").values_list("submission__account", "status")
        new, self._announced = list(answers[self._announced :]), answers.count()
        return [(accounts[account], status) for account, status in new]

    @scopes_disabled()
    def cases(self):
        return list(Conflict.objects.order_by("pk"))

    def states(self):
        return [f"{each.kind} {each.ending or each.state}" for each in self.cases()]

    def works(self, *who):
        return len({self.claim(each).work_id for each in who or (A, B)})

    def paid(self, country=FRANCE, on=None, who=A):
        """Of the mechanical right, by collector."""
        with self.world.acting_as(Role.SOCIETY_VIEWER):
            rows = who_collects(self.claim(who).work, country, on)
        names = {name: who for who, name in NAMES.items()}
        return {
            names.get(str(each.line.collector)): each.paid / 100
            for each in rows
            if each.right is Right.MR and each.paid
        }
