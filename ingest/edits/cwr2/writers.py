"""Edits on writers (SWR, OWR, NWN) and their roles."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.cwr2.parties import CREATOR_ROLES, MODIFIER_ROLES, name_of
from ingest.edits.registry import (
    Breach,
    Place,
    field_edits,
    placement_edit,
    record_edit,
    transaction_edit,
)
from ingest.edits.rules import listed, one_of, share_up_to
from ingest.edits.wording import quoted
from ingest.formats.cwr.records import NativeWriter, Writer
from ingest.formats.cwr.transaction import Transaction
from works.domain.shares import WHOLE

field_edits(
    "SWR",
    ("SWRF001", "party_number", rules.ENTERED),
    ("SWRF004", "unknown_indicator", rules.BLANK),
    ("SWRF007", "designation", rules.ENTERED),
)
field_edits("OWR", ("SWRF005", "unknown_indicator", rules.YES_OR_NO))
field_edits(
    Writer,
    ("SWRF029", "last_name", rules.NAME_CHARACTERS),
    ("SWRF030", "first_name", rules.NAME_CHARACTERS),
    ("SWRF008", "designation", listed("writer_designation")._replace(fix="Enter one of those.")),
    ("SWRF021", "tax_id", rules.TAX_ID),
    ("SWRF009", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("SWRF010", "pr_society", rules.SOCIETY),
    ("SWRF011", "pr_share", share_up_to(WHOLE)),
    ("SWRF012", "mr_society", rules.SOCIETY),
    ("SWRF013", "mr_share", share_up_to(WHOLE)),
    ("SWRF014", "sr_society", rules.SOCIETY),
    ("SWRF015", "sr_share", share_up_to(WHOLE)),
    ("SWRF016", "reversionary_indicator", one_of("YNU")),
    ("SWRF017", "first_recording_refusal", rules.YES_OR_NO),
    ("SWRF018", "work_for_hire", rules.YES_OR_NO),
    ("SWRF022", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("SWRF024", "usa_license_indicator", listed("usa_license_indicator")),
)
field_edits(
    NativeWriter,
    ("NWNF002", "last_name", rules.ENTERED),
    ("NWNF003", "language_code", rules.LANGUAGE),
)
placement_edit("NWNR001", "NWN", after="SWR OWR")


@record_edit(
    "SWRF006",
    "OWR",
    message="Unknown indicator is {value} for {name}; an unknown writer has no last name.",
    fix="Clear the unknown indicator, or the name.",
)
def unknown_writer_has_no_name(writer: Writer, _: Place) -> Breach | None:
    if writer.unknown_indicator == "Y" and writer.last_name:
        return Breach(writer, "unknown_indicator", name=name_of(writer))
    return None


@record_edit(
    "SWRF003",
    Writer,
    message="Last name is blank; it must be entered, unless an OWR is marked unknown.",
    fix="Enter the writer's last name.",
)
def writer_has_a_name(writer: Writer, _: Place) -> Breach | None:
    if writer.last_name or (writer.record_type == "OWR" and writer.unknown_indicator == "Y"):
        return None
    return Breach(writer, "last_name")


_OTHER_PARTY = "Party number is {value}; that of the writer above is {wanted}."


@record_edit("NWNF001", "NWN", message=_OTHER_PARTY, fix="Use that number.")
@record_edit("SWTF002", "SWT", message=_OTHER_PARTY, fix="Use that number.")
@record_edit("SWTF013", "OWT", message=_OTHER_PARTY, fix="Use that number.")
def record_is_about_its_writer(record: NativeWriter, place: Place) -> Breach | None:
    owner = place.owner
    if isinstance(owner, Writer) and record.party_number != owner.party_number:
        return Breach(record, "party_number", wanted=quoted(owner.party_number))
    return None


@transaction_edit(
    "NWRT012",
    of_the_split=True,
    message="The work has no writer; it must have at least one.",
    fix="Add an SWR or OWR record.",
)
def work_has_a_writer(work: Transaction) -> Iterator[Breach]:
    if not work.writers:
        yield Breach(work.header)


def _roles_in(work: Transaction) -> str:
    roles = {writer.record.designation or "blank" for writer in work.writers}
    return ", ".join(sorted(roles)) or "none"


@transaction_edit(
    "NWRT015",
    message="The writers' roles are: {roles}; at least one must be C, A or CA.",
    fix="Add the work's creator, as an OWR marked unknown if need be.",
)
def work_has_a_creator(work: Transaction) -> Iterator[Breach]:
    if CREATOR_ROLES.isdisjoint([writer.record.designation for writer in work.writers]):
        yield Breach(work.header, roles=_roles_in(work))


@transaction_edit(
    "NWRT010",
    message="The writers' roles are: {roles}; in a modified (MOD) work one must be AR, AD, SR, SA or TR.",
    fix="Add whoever modified it, or make the version type ORI.",
)
def modified_work_has_a_modifier(work: Transaction) -> Iterator[Breach]:
    roles = (writer.record.designation for writer in work.writers)
    if work.work.version_type == "MOD" and MODIFIER_ROLES.isdisjoint(roles):
        yield Breach(work.header, "version_type", roles=_roles_in(work))


@transaction_edit(
    "NWRT023",
    message="{name} has role {value}; an original (ORI) work has no AR, AD, SR, SA or TR.",
    fix="Correct the role, or make the version type MOD.",
)
def original_work_has_no_modifier(work: Transaction) -> Iterator[Breach]:
    if work.work.version_type == "ORI":
        for writer in work.writers:
            if writer.record.designation in MODIFIER_ROLES:
                yield Breach(writer.record, "designation", name=name_of(writer.record))


@transaction_edit(
    "NWRT045",
    message="{name} has role {value}; a music-only (MUS) work has no CA, A, SA or TR.",
    fix="Correct the role, or the text-music relationship.",
)
def music_only_work_has_no_lyricist(work: Transaction) -> Iterator[Breach]:
    if work.work.text_music_relationship == "MUS":
        for writer in work.writers:
            if writer.record.designation in ("CA", "A", "SA", "TR"):
                yield Breach(writer.record, "designation", name=name_of(writer.record))


@transaction_edit(
    "SWRF020",
    message="{name} has no share in this modified work, so one who modified it must have a share.",
    fix="Give a share to this writer, or to a writer with role AR, AD, SR, SA or TR.",
)
def someone_has_a_share_in_a_modified_work(work: Transaction) -> Iterator[Breach]:
    if work.work.version_type != "MOD":
        return
    if any(w.designation in MODIFIER_ROLES and any(w.shares) for w in work.all(Writer)):
        return
    for writer in work.all(Writer):
        if (
            writer.record_type == "SWR"
            and writer.designation in CREATOR_ROLES
            and not any(writer.shares)
        ):
            yield Breach(writer, "pr_share", name=name_of(writer))
