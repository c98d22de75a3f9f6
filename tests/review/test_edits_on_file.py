"""The edits that need what a society keeps on file, both ways, through the pipeline."""

from itertools import count

import pytest
from django.utils import timezone
from django_scopes import scopes_disabled

import tests.pure.edits.examples.on_file as examples
from ingest.edits.catalogue import EDITS
from ingest.edits.reference import halves, ipi_fields
from ingest.formats.cwr.versions import V22
from ingest.review import decisions
from ingest.review.reference import load_reference
from tests.builders import SENDER, Draft, a_work, an_agreement, inspected, ipi_of, party_number_of
from tests.builders.transactions import Row
from tests.parties.lists import a_list, load, publisher, writer
from tests.pipeline.outcomes import ack_lines, edits, statuses
from tests.pure.edits.examples.societies import SPECIFIC
from tests.pure.edits.examples.subjects import holding
from tests.pure.edits.examples.table import EXAMPLES
from tests.review.steps import NO_COMPOSER, decide, lyrics, set_edits, told
from tests.world import PLAN, SOCIETY, Role
from works.agreements.models import Agreement
from works.domain.identifiers import ipi_base_number_from
from works.parties.selectors import MOST_NAMESAKES
from works.provisioning.plan import read_plan
from works.provisioning.services import provision
from works.registry.models import Work
from works.tenants.models import Society

BASE, OTHER_BASE, UNLISTED_BASE = map(ipi_base_number_from, ("000000101", "000000102", "000000103"))
IVY, BRAMBLE = writer("FENNEL", "IVY", BASE), publisher(SENDER, OTHER_BASE)
LOOKED_UP = [(kind, c.edit.id, c.field) for kind, checks in ipi_fields(V22).items() for c in checks]
BY_RECIPIENT = {}
for _edit in EDITS.values():
    if _edit.needs in ("agreements", "iswc-block"):
        for _example in EXAMPLES.get(_edit.id, []):
            BY_RECIPIENT.setdefault(_example.given.policy.recipient, []).append(
                (_edit.id, _example)
            )


def host(code):
    block = [examples.BLOCK.block[0], examples.BLOCK.block[-1]]
    publishers = [each | {"societies": [code]} for each in PLAN["publishers"]]
    society = {"code": code, "iswc_block": block}
    provision(read_plan({"societies": [society], "publishers": publishers}))


@scopes_disabled()
def outcomes(submission):
    """Each transaction's status and failed edits, by its number."""
    found = {each.number: (each.status, []) for each in submission.results.all()}
    for number, edit in submission.findings.exclude(edit="").values_list("result__number", "edit"):
        found[number][1].append(edit)
    return found


class Apart:
    """One of the pure examples, with parties and numbers of its own so that many share a file."""

    def __init__(self, number, example):
        self.number, self._work = f"X{number}", example.subject
        reference = example.given.reference
        # Examples about ISWCs leave agreements out of it, but the pipeline does not.
        filed = reference.agreements.filed if reference.agreements else [examples.filed()]
        self.filed = {}
        for each in filed:
            own = self.number + each.terms.submitter_agreement_number
            self.filed[own + "B" * (own in self.filed)] = each
        self.in_file = [an_agreement(self.number + each) for each in reference.agreements_in_file]

    def _party(self, name):
        name = f"{name} {self.number}"
        return {"ipi_name_number": ipi_of(name), "party_number": party_number_of(name)}

    def agreements(self, **wanted):
        for number, filed in self.filed.items():
            if all(getattr(filed, name) == value for name, value in wanted.items()):
                yield self._agreement(number, filed.terms)

    def _agreement(self, number, terms):
        header = {
            "agreement_type": terms.agreement_type,
            "post_term_status": terms.post_term_status,
        }
        for name in ("start_date", "end_date", "retention_end_date"):
            header[name] = f"{day:%Y%m%d}" if (day := getattr(terms, name)) else ""
        if terms.agreement_type == "PS":
            header["sales_manufacture_clause"] = "S"
        if terms.society_agreement_number:
            header["society_agreement_number"] = self.number + terms.society_agreement_number
        top, _, *parties = an_agreement(number, **{k: v for k, v in header.items() if v}).rows
        rows = [top]
        for each in terms.territories:
            where = {"tis_code": each.tis_code, "inclusion_indicator": each.inclusion_indicator}
            rows.append(Row("TER", where))
        for row, party in zip(parties, terms.parties, strict=True):
            shares = {name: getattr(party, name) for name in ("pr_share", "mr_share", "sr_share")}
            if party.agreement_role == "AS":  # It keeps what it does not assign.
                acquired = terms.acquirers[0]
                shares = {name: 10000 - getattr(acquired, name) for name in shares}
            named = {"last_name": party.last_name} | self._party(party.last_name)
            rows.append(Row("IPA", row.values | named | shares))
        return Draft(tuple(rows))

    def work(self, society_numbers):
        """It cites the numbers that the society really gave."""
        given = {each.society_number: society_numbers[own] for own, each in self.filed.items()}

        def cited(number):
            if number == "20200229":  # A date, as Brazil asks.
                return number
            if halves(number):
                return "".join(given.get(half) or "Z999999" for half in halves(number))
            return given.get(number) or self.number + number

        rows = []
        for row in self._work.rows:
            values = dict(row.values)
            if "ipi_name_number" in values:
                values |= self._party(values.get("name") or values["last_name"])
            if number := values.get("submitter_agreement_number"):
                values["submitter_agreement_number"] = self.number + number
            if number := values.get("society_agreement_number"):
                values["society_agreement_number"] = cited(number)
            rows.append(row._replace(values=values))
        return Draft(tuple(rows)).set("NWR", submitter_work_number=self.number)


def file_agreements(world, code, cases):
    """Returns the society's number for each."""
    for is_approved in (True, False):
        Society.objects.filter(code=code).update(approves_agreements_at_once=is_approved)
        for is_own, role in ((True, Role.EDITOR), (False, Role.OTHER_PUBLISHER)):
            wanted = {"is_own": is_own, "is_approved": is_approved}
            drafts = [draft for each in cases for draft in each.agreements(**wanted)]
            if is_own and is_approved:
                drafts.append(an_agreement())  # With none, the standard edits are not checked.
            if drafts:
                answers = outcomes(world.send(*drafts, to=code, by=role))
                assert {n: found for n, (_, found) in answers.items() if found} == {}
    with scopes_disabled():
        return dict(Agreement.objects.values_list("submitter_number", "society_number"))


def test_no_edit_that_needs_something_on_file_is_left_out():
    tried = {(edit, each.fails) for cases in BY_RECIPIENT.values() for edit, each in cases}
    looked_up = {"HDRF013", *(edit for _, edit, _ in LOOKED_UP)}
    tried |= {(edit, fails) for edit in looked_up for fails in (True, False)}
    due = [each.id for each in EDITS.values() if each.needs in ("agreements", "ipi", "iswc-block")]
    assert tried == {(edit, fails) for edit in due for fails in (True, False)}


@pytest.mark.parametrize("code", sorted(BY_RECIPIENT))
def test_the_edits_that_need_agreements_or_the_iswc_block(world, code):
    host(code)
    tried = BY_RECIPIENT[code]
    cases = [Apart(number, example) for number, (_, example) in enumerate(tried)]
    numbers = file_agreements(world, code, cases)
    if any(example.given.reference.iswcs for _, example in tried):
        register_issued(code)
    later = [draft for each in cases for draft in each.in_file]

    answers = outcomes(world.send(*(each.work(numbers) for each in cases), *later, to=code))

    wrong = []
    for case, (edit, example) in zip(cases, tried, strict=True):
        status, found = answers[case.number]
        if (edit in found) != example.fails or not (example.fails or status in ("AS", "AC")):
            wrong.append((case.number, edit, example.fails, status, found))
    assert wrong == []


def register_issued(code):
    """As if the society had given a work an ISWC from its block."""
    society, now = Society.objects.get(code=code), timezone.now()
    Work.objects.create(society=society, number="ISSUED", iswc=examples.ISSUED, created_at=now)


@pytest.mark.parametrize("comes_first", [True, False])
def test_gema_finds_a_specific_agreement_anywhere_in_the_file(world, settings, comes_first):
    settings.CHUNK_TRANSACTIONS = 1
    host("035")
    without = SPECIFIC.set("NWR", submitter_work_number="W2")
    works = [SPECIFIC, without.set("SPU", submitter_agreement_number="A2")]
    drafts = [an_agreement("A1"), *works] if comes_first else [*works, an_agreement("A1")]
    answers = outcomes(world.send(*drafts, to="035"))
    assert ["SPUF033" in answers[number][1] for number in ("W1", "W2")] == [False, True]


def citing_numbers(is_listed):
    """A transaction for each field that is looked up, by its number, with the field's edit."""
    numbers = count()
    for record, edit, field in LOOKED_UP:
        if field.endswith("base_number"):
            value = BASE if is_listed else UNLISTED_BASE
        else:
            value = (BRAMBLE if record.endswith("PU") else IVY).ipi_name_number
            value = value if is_listed else ipi_of("UNLISTED")
        number, draft = (
            f"{'L' if is_listed else 'U'}{next(numbers)}",
            holding(record, **{field: value}),
        )
        own = "submitter_agreement_number" if record == "IPA" else "submitter_work_number"
        yield number, edit, draft.set(draft.record_type, **{own: number})


def test_every_ipi_number_is_looked_up_in_the_list(world):
    load(world, a_list(IVY, BRAMBLE))
    listed, unlisted = list(citing_numbers(True)), list(citing_numbers(False))
    sent = world.send(*(draft for *_, draft in listed + unlisted))
    assert outcomes(sent) == {number: ("AS", []) for number, *_ in listed} | {
        number: ("AC", [edit]) for number, edit, _ in unlisted
    }
    assert not_checked(sent) & {edit for _, edit, _ in LOOKED_UP} == set()


def not_checked(submission):
    return {edit for edit in EDITS if edit in str(submission.not_checked)}


def test_with_no_list_they_are_not_checked(world):
    load(world, a_list(IVY), by=Role.OTHER_SOCIETY)
    sent = world.send(*(draft for *_, draft in citing_numbers(False)), sender_type="WR")
    assert (set(statuses(sent)), edits(sent)) == ({"AS"}, [])
    assert not_checked(sent) >= {each.id for each in EDITS.values() if each.needs == "ipi"}


@pytest.mark.parametrize(("kind", "broken"), [("writer", False), ("publisher", True)])
def test_a_sender_that_says_it_is_a_writer_must_be_listed_as_one(world, kind, broken):
    load(world, a_list(IVY, BRAMBLE._replace(kind=kind)))
    assert ("HDRF013" in edits(world.send(a_work(), sender_type="WR"))) == broken


def without_numbers(work):
    return work.set("SWR", first_name="IVY", ipi_name_number="")


def writers_numbers(submission):
    """In the latest ACK, which must pass `check`."""
    lines = [line for line in ack_lines(submission) if line.startswith("SWR")]
    return [(line[115:126].strip(" 0"), line[154:167].strip()) for line in lines]


KNOWN, BLANK = (IVY.ipi_name_number.strip("0"), BASE), ("", "")


def test_the_first_ack_fills_in_the_numbers_that_the_list_knows(world):
    load(world, a_list(IVY, BRAMBLE))
    stranger = without_numbers(a_work("W2")).set("SWR", first_name="OAK", party_number="N2")
    sent = world.send(without_numbers(a_work()), stranger)
    assert writers_numbers(sent) == [KNOWN, BLANK]
    assert all(OTHER_BASE in line for line in ack_lines(sent) if line.startswith("SPU"))


def test_a_later_ack_fills_them_in_too(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    sent = world.send(without_numbers(lyrics()))
    assert (told(sent), writers_numbers(sent)) == ({"W1": "RA"}, [BLANK])
    load(world, a_list(IVY, BRAMBLE))
    decide(world, decisions.waive, reason="A poem.")
    assert (told(sent), writers_numbers(sent)) == ({"W1": "AS"}, [KNOWN])


def test_checking_again_uses_the_new_list(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    load(world, a_list(BRAMBLE))
    sent = world.send(lyrics())
    assert set(edits(sent)) == {NO_COMPOSER, "SWRF009"}
    load(world, a_list(IVY, BRAMBLE))
    decide(world, decisions.check_again)
    assert edits(sent) == [NO_COMPOSER]


def test_a_very_common_name_is_not_loaded_and_identifies_nobody(world):
    crowd = [
        writer("FENNEL", "IVY", UNLISTED_BASE, ipi_of(f"NAMESAKE {n}"))
        for n in range(MOST_NAMESAKES + 1)
    ]
    load(world, a_list(IVY, BRAMBLE, *crowd))
    drafts = [
        a_work("W1").set("SWR", first_name="IVY"),  # So one of the namesakes is at hand.
        without_numbers(a_work("W2")).set("SWR", party_number="N2"),
        without_numbers(a_work("W3")).set("SWR", party_number="N3", ipi_base_number=UNLISTED_BASE),
        without_numbers(a_work("W4")).set("SWR", party_number="N4", ipi_base_number=BASE),
    ]
    sent = world.send(*drafts)
    assert (writers_numbers(sent), edits(sent)) == ([KNOWN, BLANK, ("", UNLISTED_BASE), KNOWN], [])
    with scopes_disabled():
        transactions = [inspected(draft).transaction for draft in drafts]
        society = Society.objects.get(code=SOCIETY)
        at_hand = load_reference(
            society=society, submission=sent, transactions=transactions, needs=()
        )
    assert set(at_hand.listed.parties) == {IVY, BRAMBLE}
