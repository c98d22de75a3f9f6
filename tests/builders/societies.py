"""A society with its settings and what it keeps on file, for the edits that need them."""

from datetime import date

from ingest.edits.policy import Policy, apply_policy, apply_reference, home_countries
from ingest.edits.reference import AgreementFacts, FiledAgreement, Reference
from ingest.formats.cwr.versions import V22
from tests.builders.checking import inspected
from tests.builders.records import ipi_of, party_number_of
from works.domain.agreement import Agreement, AgreementParty, AgreementTerritory

FILE_DATE = date(2024, 3, 1)


def filed(
    assignor="FENNEL",
    acquirer="BRAMBLE SONGS",
    kind="OG",
    *,
    number="A1",
    society_number="S1",
    territories=("2136",),
    shares=(5000, 10000, 10000),
    id=7,
    is_own=True,
    is_approved=True,
    **terms,
):
    """By default the writer of `a_work` assigns to its publisher. "-0392" excludes Japan."""

    def party(role, name, pr=0, mr=0, sr=0):
        numbers = {"ipi_name_number": ipi_of(name), "party_number": party_number_of(name)}
        held = {"pr_share": pr, "mr_share": mr, "sr_share": sr}
        return AgreementParty(agreement_role=role, last_name=name, **numbers, **held)

    agreement = Agreement(
        submitter_agreement_number=number,
        agreement_type=kind,
        territories=[
            AgreementTerritory(
                tis_code=code[-4:], inclusion_indicator="E" if code[0] == "-" else "I"
            )
            for code in territories
        ],
        parties=[party("AS", assignor), party("AC", acquirer, *shares)],
        **{"start_date": date(2020, 1, 1)} | terms,
    )
    return FiledAgreement(agreement, id, society_number, is_own, is_approved)


def on_file(*agreements, submitter_has_any=True):
    return AgreementFacts(FILE_DATE, submitter_has_any, list(agreements))


class Society:
    def __init__(self, code="008", modes=None, custom=(), **reference):
        self.policy = Policy(code, modes or {}, custom)
        self.reference = Reference(
            **{"countries": home_countries(code), "society": code} | reference
        )

    def judged(self, subject, version=V22, waived=()):
        """The finished Inspection, with its `failures`."""
        inspection = inspected(subject, version)
        inspection.failures = apply_policy(inspection, self.policy, self.reference, waived)
        apply_reference(inspection, self.reference)
        return inspection

    def findings(self, subject, version=V22):
        return self.judged(subject, version).verdict.findings

    def edits_broken_by(self, subject, version=V22):
        return [finding.edit for finding in self.findings(subject, version)]
