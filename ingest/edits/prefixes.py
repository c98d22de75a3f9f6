"""The edits on each record's type, length and numbers (PFX)."""

from ingest.edits.file_faults import FileFaults
from ingest.edits.wording import quoted
from ingest.formats.cwr.framing import Run, record_number, transaction_number
from ingest.formats.cwr.layout import PREFIX_LENGTH
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22, V30

# Of 2.2 in either version: its fields on a 2.1 record are ignored, not refused.
LENGTHS = {
    version: {record_type: layout.length for record_type, layout in LAYOUTS[version].items()}
    for version in (V22, V30)
}
_NUMBERS = [f"{number:08d}" for number in range(1000)]
_EXPORT = "The program that wrote the file numbers it wrongly, or the file was edited by hand."


def check_type_and_length(line: int, text: str, faults: FileFaults) -> bool:
    """Whether it is a record of a known type."""
    at, layout = (line, text), LAYOUTS[faults.version].get(text[:3])
    if not text:
        faults.fail("PFXF001", at, "The line is empty.", "Remove it.", cause="empty")
    elif layout is None:
        cwr = "CWR 3.0" if faults.version is V30 else "CWR 2"
        problem = f"Record type is {quoted(text[:3].strip())}, which {cwr} does not have."
        fix = "Correct it. If it is the rest of the line above, remove the line break."
        faults.fail("PFXF001", at, problem, fix, field="record_type")
    elif len(text) > (length := layout.of(text).length):
        problem = f"{text[:3]} has {length} characters, but text goes on to column {len(text)}."
        fix = "Remove it. A value that is too long for its field pushes the rest to the right."
        faults.fail("PFXF009", at, problem, fix)
    return layout is not None


def _is_in_order(lines: list[str], number: str, lengths: dict[str, int]) -> bool:
    """A quick look that nearly every transaction passes."""
    for text, sequence in zip(lines, _NUMBERS, strict=False):
        if text[3:PREFIX_LENGTH] != number + sequence or len(text) > lengths.get(text[:3], 0):
            return False
    return len(lines) <= len(_NUMBERS)


def check_prefixes(run: Run, expected: int, faults: FileFaults) -> None:
    """`expected` is the number that this transaction should have."""
    if _is_in_order(run.lines, f"{expected:08d}", LENGTHS[faults.version]):
        return
    own, previous = transaction_number(run.lines[0]), -1
    for line, text in enumerate(run.lines, run.line):
        at = (line, text)
        if not check_type_and_length(line, text, faults):
            previous += bool(text)
            continue
        if len(text) < PREFIX_LENGTH:
            problem = f"The record ends at column {len(text)}, inside its 19-character prefix."
            faults.fail("PFXF009", at, problem, "Export the file again.", cause="short")
        is_header = line == run.line
        if transaction_number(text) != (wanted := expected if is_header else own):
            edit = "PFXF008" if not is_header else "PFXF007" if expected else "PFXF002"
            problem = (
                f"Transaction number is {quoted(text[3:11].strip())}; it must be {wanted:08d}."
            )
            fix = f"Number transactions from 0 in each group, on all their records. {_EXPORT}"
            faults.fail(edit, at, problem, fix, field="transaction_sequence")
        if record_number(text) != previous + 1:
            problem = (
                f"Record number is {quoted(text[11:19].strip())}; it must be {previous + 1:08d}."
            )
            fix = f"Number records from 0 in each transaction. {_EXPORT}"
            faults.fail(
                "PFXF005" if is_header else "PFXF006", at, problem, fix, field="record_sequence"
            )
        previous = record_number(text) if record_number(text) >= 0 else previous + 1
