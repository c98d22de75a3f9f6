"""Knows a publisher's writers and publishers again, and numbers the new ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from operator import attrgetter

from django.db.models import Q

from works.catalogue.models import Catalogue, CatalogueParty
from works.db.bulk import batches, insert_rows, reserve_ids, update_rows
from works.db.lookups import value_in
from works.domain.agreement import ASSIGNOR, ORIGINAL_TYPES, Agreement, AgreementParty
from works.domain.names import Identity, normalised, words
from works.domain.shares import SOCIETY_FIELDS
from works.domain.work import Publisher, Work, Writer
from works.tenants.scoping import unscoped

Kind = CatalogueParty.Kind
Stated = Publisher | Writer | AgreementParty
_GIVEN, _societies = (*Identity._fields, *SOCIETY_FIELDS), attrgetter(*SOCIETY_FIELDS)
_given = attrgetter(*_GIVEN)
_CHANGING = (*CatalogueParty.DESCRIPTION, "controlled", "revision", "name_key", "search_text")


def name_key(identity: Identity) -> str:
    return f"{normalised(identity.last_name)} {normalised(identity.first_name)}".strip()


def index(row: CatalogueParty) -> None:
    row.name_key = name_key(row.identity)
    numbers = (normalised(row.number), row.ipi_name_number, normalised(row.ipi_base_number))
    row.search_text = " ".join(words(" ".join((str(row), *numbers))))


def parties_in(value: Work | Agreement) -> Iterator[tuple[str, Stated]]:
    """With the kind of each. An unknown writer or publisher is nobody in particular."""
    for party in value.parties:
        if isinstance(party, AgreementParty) and isinstance(value, Agreement):
            writes = party.agreement_role == ASSIGNOR and value.agreement_type in ORIGINAL_TYPES
        else:
            writes = isinstance(party, Writer)
        if party.identity.last_name and getattr(party, "unknown_indicator", "") != "Y":
            yield Kind.WRITER if writes else Kind.PUBLISHER, party


def describe(
    party: Stated,
    row: CatalogueParty,
    *,
    blanks_only: bool,
    fields: Iterable[str] = CatalogueParty.DESCRIPTION,
) -> None:
    """Give a work's or an agreement's party what the directory says of it."""
    party.party_number = row.number
    for name in fields:
        field = "name" if name == "last_name" and isinstance(party, Publisher) else name
        if hasattr(party, field) and not (blanks_only and getattr(party, field)):
            setattr(party, field, getattr(row, name))


class Directory:
    """For one batch. Nothing is written until `save`, which needs the catalogue locked."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self._rows = CatalogueParty.objects.filter(publisher=catalogue.publisher_id)
        self._by_number: dict[str, CatalogueParty] = {}
        self._by_key: dict[tuple[str, str], list[CatalogueParty]] = defaultdict(list)
        self._new: list[CatalogueParty] = []
        self._filled: dict[int, CatalogueParty] = {}
        self._spare: list[int] = []
        self._reserved: set[str] = set()  # Numbers that the batch itself states.
        if catalogue.own_party:
            self._note(catalogue.own_party)

    def read(self, values: Iterable[Work | Agreement]) -> None:
        """Fetch all that could be a party of these, in one query."""
        stated = {
            (kind, party.party_number, party.identity)
            for value in values
            for kind, party in parties_in(value)
        }
        self._reserved |= {number for _, number, _ in stated}
        if not stated:
            return
        ways = [
            Q(value_in("number", {number for _, number, _ in stated} - {""})),
            Q(value_in("ipi_name_number", {each.ipi_name_number for *_, each in stated} - {""})),
            *(
                Q(value_in("name_key", {name_key(i) for k, _, i in stated if k == kind}), kind=kind)
                for kind in Kind
            ),
        ]
        # Given an OR, a planner reads all the publisher's parties.
        first, *others = (self._rows.filter(way).values("pk") for way in ways)
        found = unscoped(CatalogueParty).filter(pk__in=first.union(*others, all=True))
        for row in found.order_by("pk"):
            if row.number not in self._by_number:
                self._note(row)

    def own(self) -> CatalogueParty:
        """The publisher itself."""
        if not self.catalogue.own_party:
            tenant = self.catalogue.publisher
            itself = Publisher(name=tenant.name, ipi_name_number=tenant.ipi_name_number)
            self.read([Work(title="", submitter_work_number="", publishers=[itself])])
            self.catalogue.own_party = self.row_for(Kind.PUBLISHER, itself)
        return self.catalogue.own_party

    def row_for(self, kind: str, party: Stated) -> CatalogueParty:
        """What the directory lacks is taken from the party. What it has is left as it is."""
        stated, row = (*party.identity, *_societies(party)), self._by_number.get(party.party_number)
        if row and row.kind == kind and _given(row) == stated:  # As nearly always.
            return row
        row = self.known(kind, party) or self._add(kind, party)
        given = zip(_GIVEN, stated, strict=True)
        if new := {k: value for k, value in given if value and not getattr(row, k)}:
            for name, value in new.items():
                setattr(row, name, value)
            index(row)
            self._note(row)
            if row.pk:
                self._filled[row.pk] = row
        return row

    def known(self, kind: str, party: Stated) -> CatalogueParty | None:
        identity = party.identity
        row = self._by_number.get(party.party_number)
        if row and row.kind == kind and (row.unapplied or row.identity.could_be(identity)):
            return row
        if party.party_number and not row:
            return None  # The publisher's own numbering stands, even for a party that has another.
        if same := self._by_key.get((kind, identity.ipi_name_number)):
            return same[0]
        namesakes = self._by_key.get((kind, name_key(identity)), [])
        unidentified = [each for each in namesakes if not each.ipi_name_number]
        people = {each.ipi_name_number or each.number for each in namesakes}
        if identity.ipi_name_number or len(people) > 1:  # Two IPI numbers are two people.
            namesakes = unidentified
        return namesakes[0] if namesakes else None

    def _add(self, kind: str, party: Stated) -> CatalogueParty:
        number = party.party_number
        if not number or number in self._by_number:
            number = self.next_number()
        is_our_writer = isinstance(party, AgreementParty) and kind == Kind.WRITER
        row = CatalogueParty(
            publisher_id=self.catalogue.publisher_id,
            kind=kind,
            number=number,
            controlled=getattr(party, "controlled", is_our_writer),
        )
        self._by_number[number] = row
        self._new.append(row)
        return row

    def _note(self, row: CatalogueParty) -> None:
        self._by_number[row.number] = row
        for key in filter(None, (row.ipi_name_number, row.name_key)):
            if not any(each is row for each in self._by_key[row.kind, key]):
                self._by_key[row.kind, key].append(row)

    def next_number(self) -> str:
        for ahead in batches(count(self.catalogue.last_party_number + 1), 500):
            if self._spare:
                break
            used = self._rows.filter(number__in=[_party_number(n) for n in ahead])
            taken = {*used.values_list("number", flat=True), *self._reserved, *self._by_number}
            self._spare = [n for n in reversed(ahead) if _party_number(n) not in taken]
        self.catalogue.last_party_number = self._spare.pop()
        return _party_number(self.catalogue.last_party_number)

    def save(self) -> None:
        for pk, row in zip(reserve_ids(CatalogueParty, len(self._new)), self._new, strict=True):
            row.pk, row._state.adding = pk, False
        columns = ("id", "kind", "number", *_CHANGING)
        new = [[getattr(row, name) for name in columns] for row in self._new]
        insert_rows(
            CatalogueParty, columns, new, publisher=self.catalogue.publisher_id, unapplied=""
        )
        for row in self._filled.values():
            row.revision += 1
        filled = [[getattr(row, n) for n in (*_CHANGING, "id")] for row in self._filled.values()]
        update_rows(CatalogueParty, _CHANGING, filled)
        self._new, self._filled = [], {}
        self.catalogue.own_party = self.catalogue.own_party  # It may only now have an id.
        self.catalogue.save(update_fields=["own_party", "last_party_number"])


def _party_number(n: int) -> str:
    return f"IP{n:07d}"
