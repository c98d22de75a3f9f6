"""What an agency knows of the parties in some requests: who belongs to it, and who is special."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from works.domain.iswc import is_affiliated, not_eligible
from works.domain.iswc_errors import Error, Fault
from works.domain.matching import Profile, Writers
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY
from works.domain.work import Publisher, Work, Writer
from works.iswc.models import SpecialParty
from works.parties.selectors import find_listed, list_in_use
from works.tenants.models import Account, Sender, Society

_Treatment = SpecialParty.Treatment


class KnownParties:
    def __init__(self, society: Society, account: Account, works: Sequence[Work]) -> None:
        self._code = society.code
        special = SpecialParty.objects.filter(society=society)
        self._treatments = dict(special.values_list("ipi_name_number", "treatment"))
        senders = Sender.objects.filter(account=account)
        self._senders = set(senders.values_list("ipi_name_number", flat=True))
        numbers = {party.ipi_name_number for work in works for party in work.parties}
        party_list = list_in_use(society.pk)
        listed = (
            find_listed(party_list, ipi_name_number=numbers | self._senders) if party_list else []
        )
        self._listed = {each.ipi_name_number: each for each in listed}

    def completed(self, work: Work) -> Work:
        """With what the society's list adds, so that a writer's other names match."""
        if not self._listed:
            return work
        return replace(work, writers=list(map(self._completed, work.writers)))

    def _completed(self, writer: Writer) -> Writer:
        if not (listed := self._listed.get(writer.ipi_name_number)):
            return writer
        named = {} if writer.last_name else listed._asdict()
        return replace(
            writer,
            ipi_base_number=listed.ipi_base_number or writer.ipi_base_number,
            last_name=named.get("last_name", writer.last_name),
            first_name=named.get("first_name", writer.first_name),
        )

    def rejected(self, work: Work) -> Iterator[Fault]:
        for number in dict.fromkeys(party.ipi_name_number for party in work.parties):
            if self._treatments.get(number) == _Treatment.REJECT:
                problem = f"The society takes no request that names the IPI name number {number}."
                fix = "Name the real party by its own number, or ask the society why."
                yield Fault(Error.REJECTED_PARTY, problem, fix)

    def weighed(self, profile: Profile, *, old_masters_count: bool = False) -> Profile:
        """Without the creators to ignore, and with those in the public domain set apart."""
        named, public_domain, unknown = profile.writers
        treatments = [self._treatments.get(each.ipi_name_number) for each in named]
        if not any(treatments):
            return profile
        kept = []
        for writer, treatment in zip(named, treatments, strict=True):
            if treatment == _Treatment.PUBLIC_DOMAIN and not old_masters_count:
                public_domain += (writer,)
            elif treatment != _Treatment.IGNORE:
                kept.append(writer)
        return profile._replace(writers=Writers(tuple(kept), public_domain, unknown))

    def not_eligible(self, work: Work, profile: Profile) -> Fault | None:
        """The sender stands in as the original publisher of a work that names no publisher."""
        if not work.publishers:
            work = replace(work, publishers=[Publisher(ipi_name_number=n) for n in self._senders])
        return not_eligible(work, self.weighed(profile), self._code, self._belongs)

    def _belongs(self, party: Writer | Publisher) -> bool:
        """The society's list has the last word. Then a stated affiliation, then the account."""
        if listed := self._listed.get(party.ipi_name_number):
            societies = {listed.pr_society, listed.mr_society, listed.sr_society}
            if societies - {"", NO_SOCIETY, ALL_SOCIETIES}:
                return self._code in societies
        return is_affiliated(party, self._code) or party.ipi_name_number in self._senders
