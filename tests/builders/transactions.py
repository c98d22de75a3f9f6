"""Works, agreements and acknowledgements. Every method returns a new draft."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from ingest.formats.cwr.versions import V22, V30
from tests.builders.records import index_of, ipi_of, line_of, party_number_of, required

_PUBLISHER_RECORDS = frozenset({"SPU", "OPU", "NPN", "SPT", "OPT"})
_WRITER_RECORDS = frozenset({"SWR", "OWR", "NWN", "SWT", "OWT", "PWR"})
_TERRITORIES = frozenset({"SPT", "OPT", "SWT", "OWT"})
_RENAMED_IN_30 = {"NWR": "WRK", "REV": "WRK"}
_ON_TERRITORIES = """
    pr_society mr_society sr_society agreement_type submitter_agreement_number society_agreement_number
""".split()


class Row(NamedTuple):
    record_type: str
    values: dict
    stands_in: bool = False  # Part of the publisher or writer that a new work comes with.


def _shares(*percents):
    names = ("pr_share", "mr_share", "sr_share")
    return {name: int(Decimal(each) * 100) for name, each in zip(names, percents, strict=True)}


def _territory_rows(record_type, collects):
    return [
        Row(record_type, {"tis_code": code} | _shares(*percents))
        if percents
        else Row(record_type, {"tis_code": code, "inclusion_indicator": "E"})
        for code, percents in collects.items()
    ]


@dataclass(frozen=True)
class Draft:
    """A transaction. A record is named by its type: "SPU" is the first, "SPU#2" the second."""

    rows: tuple[Row, ...]

    @property
    def record_type(self):
        return self.rows[0].record_type

    def _index(self, record):
        return index_of(record, [row.record_type for row in self.rows])

    def _spliced(self, start, stop, rows):
        return replace(self, rows=(*self.rows[:start], *rows, *self.rows[stop:]))

    def set(self, record, /, **values):
        at = self._index(record)
        row = self.rows[at]
        return self._spliced(at, at + 1, [row._replace(values=row.values | values)])

    def add(self, record_type, /, *, after=None, **values):
        """A valid record of that type, at the end unless it is to come `after` another."""
        at = self._index(after) + 1 if after else len(self.rows)
        return self._spliced(at, at, [Row(record_type, values)])

    def without(self, *record_types):
        return Draft(tuple(row for row in self.rows if row.record_type not in record_types))

    def _with_party(self, rows, kinds, after):
        kept = Draft(tuple(r for r in self.rows if not (r.stands_in and r.record_type in kinds)))
        at = max(n for n, row in enumerate(kept.rows) if n == 0 or row.record_type in after) + 1
        return kept._spliced(at, at, rows)

    def with_publisher(
        self,
        name="BRAMBLE SONGS",
        *,
        pr=50,
        mr=100,
        sr=100,
        controlled=True,
        collects=None,
        **values,
    ):
        """The first call replaces the publisher that the work came with; later calls add one.

        Shares are percentages, such as 50 or "33.33". `collects` maps TIS codes to three of them,
        or to None for an exclusion; a controlled party collects what it owns in the world unless
        told otherwise. Types E and PA open a new chain.
        """
        if collects is None:
            owns = any(_shares(pr, mr, sr).values())
            collects = {"2136": (pr, mr, sr)} if controlled and owns else {}
        party = {
            "name": name,
            "party_number": party_number_of(name),
            "ipi_name_number": ipi_of(name),
            "pr_society": "052",
        }
        record, territory = ("SPU", "SPT") if controlled else ("OPU", "OPT")
        rows = [Row(record, party | _shares(pr, mr, sr) | values)]
        rows += _territory_rows(territory, collects)
        return self._with_party(rows, _PUBLISHER_RECORDS, _PUBLISHER_RECORDS)

    def with_writer(
        self,
        last_name="FENNEL",
        *,
        pr=50,
        mr=0,
        sr=0,
        controlled=True,
        collects=None,
        chains=None,
        **values,
    ):
        """As `with_publisher`. `chains` are those that its PWRs cite: (1,) for a controlled writer."""
        if collects is None:
            owns = any(_shares(pr, mr, sr).values())
            collects = {"2136": (pr, mr, sr)} if controlled and owns else {}
        if chains is None:
            chains = (1,) if controlled else ()
        party = {
            "last_name": last_name,
            "party_number": party_number_of(last_name),
            "ipi_name_number": ipi_of(last_name),
            "pr_society": "052",
        }
        record, territory = ("SWR", "SWT") if controlled else ("OWR", "OWT")
        rows = [Row(record, party | _shares(pr, mr, sr) | values)]
        rows += _territory_rows(territory, collects)
        rows += [Row("PWR", {"publisher_sequence": chain}) for chain in chains]
        return self._with_party(rows, _WRITER_RECORDS, _PUBLISHER_RECORDS | _WRITER_RECORDS)

    def in_cwr_3(self):
        """With no ownership, and each party's societies and agreement on its territories.

        A party that you do not control, and that states no territory, collects what it owns.
        """
        rows, moved = [], {}
        for row, following in zip(self.rows, [*self.rows[1:], None], strict=True):
            kind, values = _RENAMED_IN_30.get(row.record_type, row.record_type), row.values
            if kind not in ("SPU", "OPU", "SWR", "OWR"):
                rows.append(Row(kind, moved | values if kind in _TERRITORIES else values))
                continue
            moved = {name: value for name, value in values.items() if name in _ON_TERRITORIES}
            owned = {name: value for name, value in values.items() if name.endswith("_share")}
            rows.append(Row(kind, {n: v for n, v in values.items() if n not in moved | owned}))
            territory = {"OPU": "OPT", "OWR": "OWT"}.get(kind)
            is_stated = following and following.record_type == territory
            if territory and any(owned.values()) and not is_stated:
                rows.append(Row(territory, moved | owned))
        return Draft(tuple(rows))

    def lines(self, version=V22, number=0):
        """Numbers and names that a record repeats from another are filled in, unless they are set."""
        lines, party, chains, chain, territories = [], {}, {}, 0, 0
        for sequence, (kind, given, _) in enumerate(self.rows):
            values = {"transaction_sequence": number, "record_sequence": sequence}
            if kind == "EXC":
                chains = {}
            elif kind in ("SPU", "OPU"):
                opens = given.get("publisher_type", "E") in ("E", "PA", "") or not chains
                values["publisher_sequence"] = len(chains) + 1 if opens else chain
            elif kind in _TERRITORIES:
                territories += 1
                values["sequence_number"] = territories
            elif kind == "NPN":
                values["publisher_sequence"] = chain
            elif kind == "PWR":
                cited = chains.get(given.get("publisher_sequence", 1), {})
                values |= {
                    "publisher_sequence": 1,
                    "publisher_party_number": cited.get("party_number", ""),
                    "writer_party_number": party.get("party_number", ""),
                }
                if version != V30:
                    values["publisher_name"] = cited.get("name", "")
            if kind in _TERRITORIES or kind in ("NPN", "NWN", "NPA"):
                values["party_number"] = party.get("party_number", "")
            values = required(kind, version) | values | given
            if kind in ("SPU", "OPU", "SWR", "OWR", "IPA"):
                party, territories = values, 0
            if kind in ("SPU", "OPU"):
                chain = values["publisher_sequence"]
                chains.setdefault(chain, values)
            lines.append(line_of(kind, version, **values))
        return lines


def a_work(number="W1", title="PAPER LANTERNS", record_type="NWR", **header):
    """NWR, SPU, SPT, SWR, SWT, PWR: one writer and one publisher, who collect in the world."""
    values = {"submitter_work_number": number, "title": title} | header
    first, *parties = Draft((Row(record_type, values),)).with_publisher().with_writer().rows
    return Draft((first, *(row._replace(stands_in=True) for row in parties)))


def an_agreement(number="A1", **header):
    """AGR, TER, IPA, IPA: the writer of `a_work` assigns to its publisher, for the world."""

    def party(role, name, *percents):
        named = {"last_name": name, "party_number": party_number_of(name)}
        societies = {"pr_society": "052", "mr_society": "044", "sr_society": "044"}
        identity = {"agreement_role": role, "ipi_name_number": ipi_of(name)}
        return Row("IPA", named | identity | societies | _shares(*percents))

    return Draft(
        (
            Row("AGR", {"submitter_agreement_number": number} | header),
            Row("TER", {}),
            party("AS", "FENNEL", 50, 0, 0),
            party("AC", "BRAMBLE SONGS", 50, 100, 100),
        )
    )


def an_ack(answered=None, status="AS", **header):
    """ACK, then the transaction that it answers: the first of a file made by `a_file`."""
    answered = answered or a_work()
    sent = answered.rows[0].values
    values = {
        "original_transaction_type": answered.record_type,
        "creation_title": sent.get("title", ""),
        "submitter_creation_number": sent.get("submitter_work_number")
        or sent.get("submitter_agreement_number", ""),
        "transaction_status": status,
    }
    return Draft((Row("ACK", values | header), *answered.rows))
