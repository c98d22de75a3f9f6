"""Write a valid CWR 2.1 or 2.2 submission of invented works, for load and conflict tests.

Work k depends only on the seed and k, so a catalogue starts with every shorter one and --first
continues it. Within a seed, works that share a title never share a writer. Each seed has its own
writers, ISWCs and default sender, so the only conflicts are those asked for with --overlap: work k
is then work k of the other seed, claimed for the same writers. Society edits are not aimed at.
"""

import argparse
import math
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple, TextIO

from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22, Version

WORLD = 2136
DATE = 20250106  # Fixed, so that the same arguments give the same bytes.

ADJECTIVES = """BROKEN GOLDEN LONELY SILENT WILD BLUE LAST FIRST SWEET BITTER ENDLESS HOLLOW COLD
    BURNING DISTANT ELECTRIC FADED GENTLE HIDDEN LITTLE LOST NEON OLD OPEN PAPER QUIET RESTLESS RED
    SECRET SLOW STOLEN STRANGE TENDER VELVET YOUNG BRIGHT CRAZY DARK EASY HEAVY NO MY YOUR""".split()
NOUNS = """LOVE HOME HEART NIGHT RAIN FIRE RIVER ROAD DREAM ANGEL SUMMER WINTER MOON SUN STAR OCEAN
    CITY GARDEN MIRROR SHADOW LIGHT MORNING TRAIN LETTER PROMISE STORM DANCE SONG WALTZ BLUES GHOST
    HIGHWAY ISLAND KISS LULLABY MEMORY MOUNTAIN PARADISE PRAYER ROSE SKY SMOKE SNOW STONE STRANGER
    THUNDER TIDE TOWN VALLEY WINDOW WIND WORLD ECHO FEVER HARBOUR HORIZON DESERT CROWN""".split()
LINKS = [f"{word} THE" for word in "IN OF ON UNDER AFTER BEFORE BEYOND FOR FROM AND".split()]
FIRST_NAMES = """ANNA BEN CARLA DAVID ELENA FELIX GRACE HUGO INES JAMES KOFI LENA MARCO NADIA OSCAR
    PRIYA RAFAEL SOFIA TOMAS UMA VICTOR WANDA YUKI ZOE AMIR BIANCA CHEN DIEGO EMMA JOHN""".split()
STEMS = """ASH BAR BEL BRAD CAL CAR DAL DUN EL FAIR FEN GAR HAL HART KEN KIR LANG LIND MAR MOR NOR OAK
    PEM RAD ROS SAL STAN THORN VAL WAL WEST WIN""".split()
ENDINGS = "BERG BY DEN ETTI EZ FIELD FORD HAM INI LEY MAN OV SEN SKI SON TON WELL WOOD".split()
INITIALS = ["", *(f" {letter}" for letter in "ABCDEFGHIJKLMNOPRSTVW")]
SOCIETIES = [("052", "044"), ("010", "034"), ("021", "034"), ("035", "035"), ("058", "058")]
SUB_PUBLISHERS = [  # name, society, TIS codes
    ("EXAMPLE MUSIKVERLAG", "035", (276, 40, 756)),
    ("EDITIONS EXEMPLE", "058", (250, 56)),
    ("EXEMPEL MUSIKFORLAG", "079", (752, 578, 246)),
    ("EXAMPLE MUSIC PACIFIC", "008", (36, 554)),
]
SPLITS = [  # Hundredths of a percent; a repeated split is drawn more often.
    *[(10000,)] * 3, *[(5000, 5000)] * 3, (7500, 2500), (6000, 4000), *[(3334, 3333, 3333)] * 2,
    (5000, 2500, 2500), (2500, 2500, 2500, 2500), (4000, 2000, 2000, 2000),
]  # fmt: skip
WRITER, PUBLISHER, SUB_PUBLISHER, SENDER = range(4)

Fields = dict[str, str | int]
Record = tuple[str, Fields]


class Sender(NamedTuple):
    code: str
    name: str
    ipi: str


class Credit(NamedTuple):
    writer: int
    role: str
    share: int
    controlled: bool
    published: bool


@cache
def template(kind: str, version: str, given: tuple[str, ...]) -> str:
    """A format string for one record, with every field that is not given left empty."""
    if unknown := set(given) - set(LAYOUTS[V22][kind].fields):
        raise KeyError(f"{kind} has no field {sorted(unknown)}")
    parts, column = [kind], len(kind)
    for name, field in LAYOUTS[Version(version)][kind].fields.items():
        size, numeric = field.size, field.zero_filled
        parts.append(" " * (field.span.start - column))
        column = field.span.stop
        if name in given:
            parts.append(f"{{{name}:0>{size}}}" if numeric else f"{{{name}:<{size}.{size}}}")
        else:
            parts.append(("0" if numeric else " ") * size)
    return "".join(parts) + "\r\n"


def serial(seed: int, number: int) -> str:
    """Nine scattered digits. Stepping by the golden ratio keeps seeds' ranges far apart."""
    return f"{((seed + 1) * 618_033_989 + number) * 387_420_489 % 10**9:09d}"


def iswc(stem: str) -> str:
    total = 1 + sum(weight * int(digit) for weight, digit in enumerate(stem, start=1))
    return f"T{stem}{-total % 10}"


def ipi_name_number(stem: str) -> str:
    total = sum((10 - place) * int(digit) for place, digit in enumerate(stem))
    return f"{stem}{-total % 101 % 100:02d}"


def sender_of(seed: int) -> Sender:
    ipi = ipi_name_number("00" + serial(seed, SENDER)[2:])
    return Sender(f"P{seed % 100:02d}", f"EXAMPLE MUSIC {seed}", ipi)


def combination(number: int, *choices: Sequence[str]) -> list[str]:
    """One word from each list. Numbers give distinct results until the combinations run out."""
    rest = number * 1_000_003 % math.prod(map(len, choices))
    words = []
    for choice in choices:
        rest, index = divmod(rest, len(choice))
        words.append(choice[index])
    return words


def person(seed: int, number: int) -> Fields:
    position = seed * 104_729 + number
    first, initial, stem, ending = combination(position, FIRST_NAMES, INITIALS, STEMS, ENDINGS)
    return {"last_name": stem + ending, "first_name": first + initial}


def party(seed: int, kind: int, number: int, societies: tuple[str, str]) -> Fields:
    stem = serial(seed, 4 * number + kind)
    identity: Fields = {"party_number": stem, "ipi_name_number": ipi_name_number(stem)}
    return identity | {"pr_society": societies[0], "mr_society": societies[1]}


def shares(performing: int, other: int) -> Fields:
    return {"pr_share": performing, "mr_share": other, "sr_share": other}


def territory(kind: str, owner: Fields, sequence: int, tis: int, claim: Fields | None) -> Record:
    """An SPT or SWT. Without a claim it excludes the territory."""
    fields: Fields = {"party_number": owner["party_number"], "sequence_number": sequence}
    fields |= {"inclusion_indicator": "I" if claim else "E", "tis_code": f"{tis:04d}"}
    return kind, fields | {"shares_change": "N"} | (claim or {})


def title_and_writers(seed: int, k: int, count: int, rng: Random) -> tuple[str, list[int]]:
    if k % 5 == 0:  # Short titles come round again, each time with other writers.
        choices = (NOUNS,) if k % 10 == 0 else (ADJECTIVES, NOUNS)
        lap, index = divmod(k // 10, math.prod(map(len, choices)))
        return " ".join(combination(index, *choices)), [index + 4 * lap + n for n in range(count)]
    writers: list[int] = []
    while len(writers) < count:  # The pool grows with k, and its early members are the prolific.
        writer = int((20 + k // 5) * rng.random() ** 2)
        if writer not in writers:
            writers.append(writer)
    return " ".join(combination(seed * 611_953 + k, ADJECTIVES, NOUNS, LINKS, NOUNS)), writers


def controlled_chain(seed: int, publisher: Fields, owned: Fields, rng: Random) -> Iterator[Record]:
    yield "SPU", publisher | owned
    yield territory("SPT", publisher, 1, WORLD, owned)
    if rng.random() < 0.25:
        number = rng.randrange(len(SUB_PUBLISHERS))
        name, society, countries = SUB_PUBLISHERS[number]
        for sequence, tis in enumerate(countries, start=2):
            yield territory("SPT", publisher, sequence, tis, None)
        sub = party(seed, SUB_PUBLISHER, number, (society, society))
        sub |= {"name": name, "publisher_sequence": 1, "publisher_type": "SE"}
        yield "SPU", sub | {"agreement_type": "PG"}
        for sequence, tis in enumerate(countries, start=1):
            yield territory("SPT", sub, sequence, tis, owned)


def other_publishers(seed: int, credits: list[Credit]) -> Iterator[Record]:
    published = [credit for credit in credits if credit.published and not credit.controlled]
    for sequence, credit in enumerate(published, start=2):
        fields = party(seed, PUBLISHER, credit.writer, SOCIETIES[credit.writer % len(SOCIETIES)])
        name = "{first_name} {last_name} SONGS".format_map(person(seed, credit.writer))
        fields |= {"name": name, "publisher_sequence": sequence, "publisher_type": "E"}
        yield "OPU", fields | shares(credit.share // 2, credit.share)


def writer_records(seed: int, credit: Credit, publisher: Fields) -> Iterator[Record]:
    writer = party(seed, WRITER, credit.writer, SOCIETIES[credit.writer % len(SOCIETIES)])
    writer |= person(seed, credit.writer) | {"designation": credit.role}
    half = credit.share - credit.share // 2
    owned = shares(half, 0) if credit.published else shares(credit.share, credit.share)
    yield ("SWR" if credit.controlled else "OWR"), writer | owned
    if credit.controlled:
        yield territory("SWT", writer, 1, WORLD, owned)
        link: Fields = {"writer_party_number": writer["party_number"], "publisher_sequence": 1}
        link["publisher_party_number"] = publisher["party_number"]
        yield "PWR", link | {"publisher_name": publisher["name"]}


def work_records(seed: int, k: int, sender: Sender, sender_seed: int) -> Iterator[Record]:
    """Work k of the seed's catalogue, as claimed by this sender."""
    rng = Random(f"{seed}:{k}")
    split = rng.choice(SPLITS)
    title, writers = title_and_writers(seed, k, len(split), rng)
    credits = []
    for place, (writer, share) in enumerate(zip(writers, split, strict=True)):
        role = rng.choice(("CA", "C", "A")) if place else "CA"
        controlled = place == 0 or rng.random() < 0.45
        credits.append(Credit(writer, role, share, controlled, controlled or rng.random() < 0.7))
    recorded, duration = rng.random() < 0.65, 100 * rng.randint(2, 5) + rng.randrange(60)
    yield "NWR", {
        "title": title, "language_code": "EN", "submitter_work_number": f"{sender.code}{k:09d}",
        "iswc": iswc(serial(seed, k)) if rng.random() < 0.4 else "", "duration": duration,
        "distribution_category": "POP", "recorded_indicator": "Y" if recorded else "U",
        "text_music_relationship": "MTX", "version_type": "ORI", "grand_rights_indicator": "N",
    }  # fmt: skip

    publisher: Fields = {"party_number": "P00000001", "name": sender.name, "publisher_type": "E"}
    publisher |= {"ipi_name_number": sender.ipi, "publisher_sequence": 1}
    publisher |= {"pr_society": "052", "mr_society": "044"}
    held = [credit.share for credit in credits if credit.controlled]
    owned = shares(sum(share // 2 for share in held), sum(held))
    yield from controlled_chain(sender_seed, publisher, owned, rng)
    yield from other_publishers(seed, credits)
    for credit in sorted(credits, key=lambda credit: not credit.controlled):
        yield from writer_records(seed, credit, publisher)

    if rng.random() < 0.35:
        suffix = rng.choice(("RADIO EDIT", "LIVE", "REPRISE", "ACOUSTIC"))
        yield "ALT", {"title": f"{title} ({suffix})", "title_type": "AT"}
    if recorded:
        yield "PER", person(seed + 1, rng.randrange(20 + k // 20))
        yield "REC", {
            "release_date": f"{rng.randint(1970, 2024)}{rng.randint(1, 12):02d}15",
            "release_duration": duration, "album_title": f"THE {rng.choice(NOUNS)} SESSIONS",
            "album_label": "EXAMPLE RECORDS", "isrc": f"GBZ{serial(seed, k)}", "isrc_validity": "Y",
            "recording_format": "A", "recording_technique": "D", "media_type": "CD",
            "recording_title": title,
        }  # fmt: skip


def write_submission(out: TextIO, args: argparse.Namespace, sender: Sender) -> tuple[int, int]:
    """Write the file, and return how many records and overlapping works it holds."""

    def write(kind: str, **fields: str | int) -> None:
        out.write(template(kind, args.version, tuple(fields)).format_map(fields))

    # An IPI name number of more than nine digits runs into the sender type (HDR field edit 2).
    sender_type = "PB" if sender.ipi.startswith("00") else sender.ipi[:2]
    write("HDR", sender_type=sender_type, sender_id=sender.ipi[2:], sender_name=sender.name,
          edi_version="01.10", creation_date=DATE, creation_time=120000, transmission_date=DATE,
          version="2.2", revision=1, software_package="MAKE CATALOGUE",
          software_package_version="1")  # fmt: skip
    write("GRH", transaction_type="NWR", group_id=1, version_number=f"0{args.version}0")
    records = overlapping = 0
    for transaction, k in enumerate(range(args.first, args.first + args.works)):
        borrowed = int((k + 1) * args.overlap) > int(k * args.overlap)
        overlapping += borrowed
        work = work_records(args.overlap_seed if borrowed else args.seed, k, sender, args.seed)
        for sequence, (kind, fields) in enumerate(work):
            write(kind, transaction_sequence=transaction, record_sequence=sequence, **fields)
            records += 1
    write("GRT", group_id=1, transaction_count=args.works, record_count=records + 2)
    write("TRL", group_count=1, transaction_count=args.works, record_count=records + 4)
    return records + 4, overlapping


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--works", type=int, required=True, metavar="N")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--version", choices=("2.1", "2.2"), default="2.2")
    parser.add_argument("--sender", metavar="CODE", help="also starts each submitter work number")
    parser.add_argument("--sender-name", metavar="NAME")
    parser.add_argument("--sender-ipi", metavar="NUMBER", help="IPI name number")
    parser.add_argument("--first", type=int, default=0, metavar="K", help="first work (default 0)")
    parser.add_argument("--overlap-seed", type=int, metavar="S2")
    parser.add_argument("--overlap", type=float, metavar="F", help="0.02 with --overlap-seed")
    parser.add_argument("out", type=Path, metavar="OUT")
    args = parser.parse_args(arguments)
    if args.overlap is None:
        args.overlap = 0 if args.overlap_seed is None else 0.02
    if args.works < 1 or args.first < 0 or not 0 <= args.overlap <= 1:
        parser.error("--works must be 1 or more, --first 0 or more, and --overlap from 0 to 1")
    if args.overlap and args.overlap_seed in (None, args.seed):
        parser.error("--overlap needs an --overlap-seed other than --seed")
    usual = sender_of(args.seed)
    code, name = (args.sender or usual.code).upper(), (args.sender_name or usual.name).upper()
    ipi = (args.sender_ipi or usual.ipi).zfill(11)
    if not ((code + name + ipi).isascii() and len(code) <= 4 and len(name) <= 45):
        parser.error(
            "the sender must be in ASCII: a code of up to 4 characters, a name of up to 45"
        )
    if not (ipi.isdigit() and ipi == ipi_name_number(ipi[:9])):
        parser.error("--sender-ipi must be an IPI name number with the right check digits")
    with args.out.open("w", encoding="ascii", newline="") as out:
        records, overlapping = write_submission(out, args, Sender(code, name, ipi))
    print(f"{args.works} works, {records} records, {overlapping} overlapping", file=sys.stderr)


if __name__ == "__main__":
    main()
