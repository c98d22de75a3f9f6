"""Which part of a typed work each of its records was made from."""

from collections.abc import Iterator, Sequence

from ingest.formats.cwr.from_domain import recordings_held
from ingest.formats.cwr.layout import Record
from ingest.formats.cwr.versions import V21, Version
from works.domain.work import Work

_RELATIONS = {"EWT": "whole", "VER": "original", "COM": "component"}
_NATIVE = frozenset({"NPN", "NWN", "NET", "NVT", "NCT", "NOW"})
_TERRITORIES = frozenset({"SPT", "OPT", "SWT", "OWT"})


def _places(typed: Work, spelt: Work, version: Version) -> dict[str, Iterator[str]]:
    """By record type, in the order of writing. What spelling added has no place of its own."""

    def where(name: str, **wanted: object) -> Iterator[str]:
        for n, each in enumerate(getattr(spelt, name)):
            if all(getattr(each, field) == value for field, value in wanted.items()):
                yield f"{name}.{n}" if n < len(getattr(typed, name)) else "!"

    held = {id(each) for each in recordings_held(spelt, version)}
    return {
        "SPU": where("publishers", controlled=True),
        "OPU": where("publishers", controlled=False),
        "SWR": where("writers", controlled=True),
        "OWR": where("writers", controlled=False),
        "ALT": where("other_titles", native=False),
        "NAT": where("other_titles", native=True),
        "PER": where("performers", native=False),
        "NPR": where("performers", native=True),
        "REC": (f"recordings.{n}" for n, each in enumerate(spelt.recordings) if id(each) in held),
        "ORN": where("origins"),
        "ARI": where("remarks"),
        "XRF": where("cross_references"),
    } | {kind: where("related_works", relation=name) for kind, name in _RELATIONS.items()}


def paths_of(typed: Work, spelt: Work, records: Sequence[Record], version: Version) -> list[str]:
    """For each record. One that ends in "!" has no field of the work under it."""
    places, paths, owner = _places(typed, spelt, version), [], ""
    territories: Iterator[int] = iter(())
    links = 0
    for record in records:
        kind = record.record_type
        if kind in places:
            path = owner = next(places[kind])
            name, _, n = owner.partition(".")
            if name in ("publishers", "writers"):
                stated = enumerate(getattr(spelt, name)[int(n)].territories)
                territories = iter([n for n, each in stated if each.controlled or version != V21])
                links = 0
        elif kind in _TERRITORIES:
            path = f"{owner}.territories.{next(territories)}"
        elif kind == "PWR":
            path, links = f"{owner}.publishers.{links}", links + 1
        elif kind in _NATIVE:
            path = f"{owner}!"
        else:
            path = "instrumentations!" if kind in ("INS", "IND") else ""
        paths.append(path)
    return paths


def path_of(record_path: str, record_type: str, field: str) -> str:
    if record_path.endswith("!"):
        return record_path[:-1]
    field = "last_name" if (record_type, field) == ("NPR", "name") else field
    return ".".join(filter(None, (record_path, field)))
