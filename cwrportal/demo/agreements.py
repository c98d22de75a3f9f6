"""Invents the agreements behind some works."""

from datetime import date, timedelta

from works.domain.agreement import ACQUIRER, ASSIGNOR, Agreement, AgreementParty, AgreementTerritory
from works.domain.shares import HALF, WHOLE
from works.domain.territories import WORLD
from works.domain.work import Publisher, Work, Writer

ENDED_FOR, ENDED = "W13", "OLD0013"  # A writer whose agreement has ended, and its number.
_DAYS_LEFT = {ENDED_FOR: -200, "W14": 45, "W15": 80, "W26": 30}


def invented_agreements(works: list[Work], today: date) -> list[Agreement]:
    """One with each controlled writer."""
    writers = {w.party_number: w for work in works for w in work.writers if w.controlled}
    return [
        _agreement(writers[number], works[0].publishers[0], today) for number in sorted(writers)
    ]


def _agreement(writer: Writer, publisher: Publisher, today: date) -> Agreement:
    number, society = writer.party_number, publisher.pr_society
    assignor = AgreementParty(
        agreement_role=ASSIGNOR,
        party_number=number,
        pr_society=society,
        pr_share=HALF,
        **writer.identity._asdict(),
    )
    acquirer = AgreementParty(
        agreement_role=ACQUIRER,
        party_number=publisher.party_number,
        pr_society=society,
        mr_society=society,
        sr_society=society,
        pr_share=HALF,
        mr_share=WHOLE,
        sr_share=WHOLE,
        **publisher.identity._asdict(),
    )
    return Agreement(
        submitter_agreement_number=f"AG-{number}",
        society_agreement_number=ENDED if number == ENDED_FOR else "",
        agreement_type="OG",
        start_date=date(today.year - 5, 1, 1),
        end_date=today + timedelta(days=_DAYS_LEFT[number]) if number in _DAYS_LEFT else None,
        number_of_works=100,
        territories=[AgreementTerritory(tis_code=WORLD)],
        parties=[assignor, acquirer],
    )
