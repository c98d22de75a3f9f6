"""The `cwr` template tags, which the portal and the admin share."""

from dataclasses import fields, replace

import pytest
from django.template import Context, Template
from django.utils.html import strip_tags

from cwrportal.web.display.changes import changes_between
from cwrportal.web.display.lines import MOST_LINES
from ingest.edits.findings import TR, Finding
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import V22
from ingest.uploads.models import Submission
from works.domain import work as domain
from works.domain.statuses import Status


def html(source, **context):
    return Template("{% load cwr %}" + source).render(Context(context))


def text(source, **context):
    return " ".join(strip_tags(html(source, **context)).split())


def a_finding(**values):
    defaults = {"edit": "NWRF001", "severity": TR, "line": 3, "problem": "Bad.", "fix": "Mend."}
    return Finding(**defaults | values)


def a_song(*territories, **values):
    publisher = domain.Publisher(
        name="BRAMBLE", pr_share=5000, tax_id="TAX123", territories=list(territories)
    )
    writer = domain.Writer(
        last_name="FENNEL", designation="CA", pr_share=5000, personal_number="PERSON456"
    )
    parties = {"publishers": [publisher], "writers": [writer]}
    return domain.Work(**{"title": "SONG", "submitter_work_number": "W1"} | parties | values)


WORLD = domain.TerritoryShare(tis_code="2136", pr_share=5000)
NOT_GERMANY = domain.TerritoryShare(tis_code="0276", inclusion_indicator="E")


@pytest.mark.parametrize("status", Status)
def test_every_status_is_spelt_out_and_a_check_never_says_registered(status):
    assert text("{% status_badge s %}", s=status.value) == f"{status.label} {status.value}"
    assert "egistered" not in text("{% status_badge s True %}", s=status.value)


@pytest.mark.parametrize(
    ("values", "label"),
    [
        ({"counts": {"AS": 2, "AC": 1}}, "All registered"),
        ({"counts": {"AS": 1999, "RJ": 1}}, "1,999 of 2,000 registered"),
        ({"counts": {"DU": 2}}, "None registered"),
        ({"counts": {"AS": 2}, "sent_to_id": None}, "All would be accepted"),
        ({"counts": {"RJ": 2}, "is_rejected": True}, "File rejected"),
        ({"counts": {}}, "No transactions"),
        ({"state": "failed"}, "Stopped"),
        ({"state": "queued"}, "Waiting"),
    ],
)
def test_a_submissions_badge_leads_with_what_happened(values, label):
    submission = Submission(**{"state": "done", "sent_to_id": 1} | values)
    assert text("{% submission_outcome s %}", s=submission) == label


def test_one_rejection_in_a_million_still_shows_in_the_bar():
    submission = Submission(sent_to_id=1, counts={"AS": 999_999, "RJ": 1})
    assert '<rect class="cwr-bad" x="999" width="10"' in html("{% status_bar s %}", s=submission)


def test_a_long_line_is_trimmed_around_its_mark():
    found = a_finding(text="NWR" + "a" * 200 + "<b>" + "z" * 200, start=204, size=3)
    assert '<mark class="cwr-mark">&lt;b&gt;</mark>' in html("{% finding f %}", f=found)
    assert f"NWR…{'a' * 28}&lt;b&gt;{'z' * 28}…" in text("{% finding f %}", f=found)


def test_a_field_past_the_end_of_its_line_is_marked_as_blanks():
    found = a_finding(text="NWR\0", start=6, size=2)
    assert 'NWR␀ <mark class="cwr-mark">  </mark>' in html("{% finding f %}", f=found)


def test_a_huge_transaction_shows_its_first_lines_and_those_at_fault():
    raw = RawTransaction(1, [f"ALT{n}." for n in range(1, 2001)], V22)
    findings = [a_finding(line=1500), a_finding(line=9000, problem="In the trailer.")]
    shown = text("{% transaction_lines raw findings %}", raw=raw, findings=findings)
    assert f"ALT{MOST_LINES}. 999 lines with no finding left out" in shown
    assert "ALT1500. Transaction rejected NWRF001" in shown
    assert "In the trailer." in shown


def test_a_work_shows_collection_by_region_and_no_private_number():
    shown = text("{% work_details w %}", w=a_song(WORLD, NOT_GERMANY, iswc="T0345246801"))
    assert "World except Germany BRAMBLE Original publisher 50%0%0%" in shown
    assert "FENNEL Composer and lyricist" in shown
    assert "T-034.524.680-1" in shown
    assert "TAX123" not in shown
    assert "PERSON456" not in shown


@pytest.mark.parametrize(
    ("part", "kind"),
    {
        "other_titles": domain.Title,
        "recordings": domain.Recording,
        "performers": domain.Performer,
        "origins": domain.Origin,
        "related_works": domain.RelatedWork,
        "instrumentations": domain.Instrumentation,
        "remarks": domain.Remark,
        "cross_references": domain.CrossReference,
    }.items(),
)
def test_every_text_of_every_part_of_a_work_is_shown(part, kind):
    names = [each.name for each in fields(kind) if each.type is str and each.name != "iswc"]
    values = {name: f"Value{n}x" for n, name in enumerate(names)}
    shown = text("{% work_details w %}", w=a_song(**{part: [kind(**values)]}))
    assert [name for name, value in values.items() if value not in shown] == []


def test_changes_between_versions_are_put_into_words():
    old = a_song(WORLD, other_titles=[domain.Title(title="OLD NAME")])
    new = a_song(WORLD, NOT_GERMANY, title="TUNE", duration=185)
    new.writers = [replace(new.writers[0], pr_share=2500), domain.Writer(last_name="SORREL")]
    assert changes_between(old, new) == [
        "Title changed from SONG to TUNE.",
        "Duration added: 3:05.",
        "BRAMBLE: collection in Germany changed: performing from 50% to 0%.",
        "FENNEL: Performing ownership changed from 50% to 25%.",
        "Writer SORREL added.",
        "Other title removed: OLD NAME.",
    ]


def test_a_changed_tax_id_is_not_spelt_out():
    new = a_song()
    new.publishers[0].tax_id = "OTHER"
    assert changes_between(a_song(), new) == ["Only details not shown here changed."]
