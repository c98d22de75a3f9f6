"""Any work that the editor accepts exports with no finding, and reads back the same."""

import io
from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from random import Random

import pytest
from music_metadata.edi.file import EdiFile

from cwrportal.portal.editor.fields import Choice, Tick
from cwrportal.portal.editor.parts import work_part
from cwrportal.portal.editor.reading import Reading
from cwrportal.portal.editor.rows import Row
from ingest.editing.services import is_a_fault, standard_problems
from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.to_domain import to_work
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import CWR_2, V21, V22
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from tests.builders import SENDER, SENDER_IPI, findings_of
from tests.catalogue.works import add_works
from tests.pure.specimens import records_in
from tests.pure.workbench.dealing import OWN, deal, derived, typed, writer
from tests.sending.steps import OUTSIDE, add, bytes_of, check, send
from tests.world import SOCIETY
from works.domain.collection import added, claims_anything, collection_of
from works.domain.contributions import as_stated
from works.domain.shares import WHOLE, divide
from works.domain.spelling import spelt_for_cwr
from works.domain.work import Recording

ATTEMPTS = 120
WORDS = (
    "Björk Straße Été Łódź Чайка 東京 서울 שלום قمر Ωδή L\u2019Eau A|B <i> 50% £5 🎵 x\ty".split(
        " "
    )
)
PLACES = [
    "2136",
    "2136",
    "2120",
    "0276",
    "0250",
    "0840",
    "2136 -0276",
    "2136 -2120",
    "2120 -0250 0392",
]
PUBLISHERS = [OWN, "Bjørk Förlag", "Cedar", "Издательство", "Linde"]
EXAMPLES = {
    "duration": ["3:45", "1:02:03", "999:00:00"],
    "date": ["2024-02-29"],
    "iswc": ["T-034.524.680-1"] * 5 + ["T0345246802"],
    "isrc": ["zz-abc-25-00001"] * 5 + ["ZZ"],
    "ean": ["036000291452"],
    "ipi_name_number": ["458767400"] * 5 + ["123"],
    "ipi_base_number": ["I-000000229-7"],
    "society": ["PRS", "035"],
    "isan_root": ["0000-0000-D07A-0090-Q"],
    "eidr_root": ["10.5240/7791-8534-2C23-9030-8610-5"],
    "year": ["1999"],
    "number": ["12"],
    "_id": ["r1"],
    "count": ["2"],
    "voices": ["4"],
}


def _text(random):
    return " ".join(random.choices(WORDS, k=random.choice([1, 1, 2, 3, 20])))


def _deals(random, writers):
    """Overlapping, circular and lapsed ones among them."""
    for n in range(random.randrange(7)):
        kind = random.choice(["OG", "OS", "PG", "PG", "PS"])
        giver, *takers = random.sample(PUBLISHERS, random.choice([2, 2, 3]))
        giver = random.choice([OWN, giver])
        kept = [random.choice([0, 0, 2500, 3333])] * 3
        if kind[0] == "O":
            giver, takers[0] = (
                random.choice(writers).last_name,
                random.choice([OWN, OWN, takers[0]]),
            )
            kept[0] = random.choice([5000, 6667])
        weights = [random.randint(1, 3) for _ in takers]
        rights = [[each, *divide(WHOLE - each, weights)] for each in kept]
        rights[2] = random.choice([rights[2], [0] * len(rights[2])])
        parties = zip([giver, *takers], *([each / 100 for each in r] for r in rights), strict=True)
        yield deal(
            f"A{n}",
            kind,
            *parties,
            where=random.choice(PLACES).split(),
            administers=random.random() < 0.3,
            end_date=random.choice([None] * 5 + [date(2021, 1, 1)]),
        )


def _type_into(row, random):
    """Some of its empty inputs and choices, and some new rows, with no care for the edits."""
    is_new = row.prefix and not row.prefix.startswith("writers")
    for each in row.part.all_inputs:
        is_needed = is_new and each.name.endswith(("title", "last_name"))
        is_open = isinstance(each.field, Choice) or not row.texts[each.name]
        if is_open and (is_needed or random.random() < (0.3 if is_new else 0.06)):
            examples = next((v for k, v in EXAMPLES.items() if each.name.endswith(k)), None)
            if isinstance(each.field, Choice | Tick):
                examples = list(getattr(each.field, "options", ["on"]))
            row.texts[each.name] = random.choice(examples) if examples else _text(random)
    for name, part in row.part.lists.items():
        while name not in ("writers", "cited_agreements") and random.random() < 0.25:
            prefix = f"{name}.{len(row.lists[name])}."
            row.lists[name].append(Row.showing(part, part.new(), prefix=prefix))
        for inner in row.lists[name]:
            _type_into(inner, random)


def _attempt(random):
    """The work with only its parties, and what the editor makes of it with more typed in."""
    parts = divide(WHOLE, [random.randint(1, 9) for _ in range(random.randint(1, 7))])
    writers = [
        writer(f"{random.choice(WORDS[:11])} {n}", part / 100, controlled=random.random() < 0.7)
        for n, part in enumerate(parts)
    ]
    deals = list(_deals(random, writers))
    plain = typed(*writers, title=_text(random), cites=["A0", "A1", "A2"])
    root = Row.showing(work_part(derived=True), plain)
    _type_into(root, random)
    reading = Reading(root, None, derived=True)
    work = derived(reading.work, *deals)
    if random.random() < 0.3:  # An expert overrides the chains, and changes nothing.
        root = Row.showing(work_part(derived=False), as_stated(work))
        work = Reading(root, None, derived=False).work
    is_accepted = not (reading.errors or any(map(is_a_fault, standard_problems(work))))
    return derived(plain, *deals), work if is_accepted else None


@cache
def attempts():
    return [_attempt(Random(seed)) for seed in range(ATTEMPTS)]


def as_a_file_holds(work, version):
    """What "the same" leaves out: the catalogue's own notes, order, and what 2.1 has no field for."""
    work = replace(deepcopy(work), chains_are_derived=False, cited_agreements=[])
    work.writers.sort(key=lambda each: not each.controlled)
    work.other_titles.sort(key=lambda each: each.native)
    work.performers.sort(key=lambda each: each.native)
    work.related_works.sort(
        key=lambda each: ["whole", "original", "component"].index(each.relation)
    )
    for each in work.writers:
        each.contribution = 0
        each.publishers = [replace(link, agreement_type="") for link in each.publishers]
    for each in work.recordings:
        each.isrc_validity = "Y" if each.isrc else ""
    return _as_21_holds(work) if version is V21 else work


def _as_21_holds(work):
    for each in work.parties:
        each.territories = [territory for territory in each.territories if territory.controlled]
    for each in work.writers:
        each.publishers = [
            replace(k, publisher_sequence=0) for k in each.publishers if each.controlled
        ]
    added_in_22 = """
        recording_title version_title display_artist record_label isrc_validity submitter_recording_id
    """.split()
    recordings = (replace(each, **dict.fromkeys(added_in_22, "")) for each in work.recordings)
    work.recordings = [each for each in recordings if each != Recording()]
    added_in_22 = "isan_root isan_episode isan_check_1 eidr_root eidr_check".split()
    work.origins = [replace(each, **dict.fromkeys(added_in_22, "")) for each in work.origins]
    return work


def test_derived_chains_pass_the_edits_and_never_give_away_more_than_the_whole():
    for work, _ in attempts():
        assert [each for each in standard_problems(work) if is_a_fault(each)] == []
        assert [sum(each.shares[right] for each in work.parties) for right in range(3)] == [
            WHOLE
        ] * 3
        together = added(tuple(collection_of(each.territories) for each in work.parties))
        assert all(share <= WHOLE for spread in together for _, share in spread)


@pytest.mark.parametrize("version", CWR_2)
def test_what_the_editor_accepts_exports_cleanly_and_reads_back_the_same(version):
    accepted = [work for _, work in attempts() if work]
    assert ATTEMPTS / 3 < len(accepted) < ATTEMPTS
    works = [
        replace(spelt_for_cwr(w), submitter_work_number=f"W{n}") for n, w in enumerate(accepted)
    ]
    sender = {"sender_type": "PB", "sender_id": SENDER_IPI, "sender_name": SENDER}
    header = transmission_header(**sender, created=datetime(2025, 6, 1), character_set="UTF-8")
    out = io.BytesIO()
    file = TransmissionWriter(out, header, version)
    for work in works:
        file.add(work_records(work, version))
    file.finish()

    assert [each.message for each in findings_of(out.getvalue(), version)] == []
    for work, records in zip(works, records_in(out.getvalue()), strict=True):
        back = to_work(Transaction(records, version))
        assert spelt_for_cwr(back) == back
        assert (_as_21_holds(back) if version is V21 else back) == as_a_file_holds(work, version)
    peer = EdiFile(io.BytesIO(out.getvalue()))
    read = [each for group in peer.get_groups() for each in group.get_transactions()]
    assert (peer.valid, sum(each.valid for each in read)) == (True, len(works))


def test_what_the_editor_accepts_passes_the_sending_job_and_a_hosted_society(world, unscoped):
    accepted = [deepcopy(work) for _, work in attempts() if work and claims_anything(work)][:12]
    stated = [replace(as_stated(w), submitter_work_number=f"W{n}") for n, w in enumerate(accepted)]
    add_works(world, *stated)
    add(world, version="2.1")

    hosted, outside = send(world, check(world, SOCIETY, OUTSIDE))

    assert hosted.counts == outside.counts == {"NWR": len(stated)}
    assert set(hosted.submission.counts) <= {"AS", "CO"}  # Some are one another's rivals.
    for export, version in ((hosted, V22), (outside, V21)):
        assert [each.message for each in findings_of(bytes_of(export), version)] == []
        read = [to_work(Transaction(each, version)) for each in records_in(bytes_of(export))]
        for head in (p for each in read for p in each.publishers if p.publisher_type == "E"):
            head.submitter_agreement_number = ""  # Sending repeats its writers' one agreement here.
        expected = [as_a_file_holds(spelt_for_cwr(each), version) for each in stated]
        assert [_as_21_holds(each) if version is V21 else each for each in read] == expected
