from django_scopes import scopes_disabled

from cwrportal.web.display.audit import details_of
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, an_agreement
from tests.staff.pages import follow, text_of
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.audit.models import AuditEntry
from works.audit.services import log_change
from works.registry.models import Claim, Work
from works.tenants.models import Membership

GREEDY = a_work("W2", "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)


def test_a_file_leads_to_its_findings_its_downloads_and_its_works(world, clerk):
    data = a_file(an_agreement(), a_work(), GREEDY)
    world.send(data, name="spring.V22")
    file = follow(clerk, clerk.get("/admin/"), "spring.V22")
    assert "2 of 3 transactions registered" in text_of(file)
    assert follow(clerk, file, "The file as sent").getvalue() == data
    assert follow(clerk, file, "Acknowledgement").getvalue().startswith(b"HDRSO")
    assert follow(clerk, file, "Findings").getvalue().startswith(b"PK")

    rejected = follow(clerk, follow(clerk, file, "1 transaction"), "GREEDY")
    assert "NWRT004" in text_of(rejected)
    registered = follow(clerk, rejected, "Previous in the file")
    assert f"Claim of {SENDER}" in text_of(follow(clerk, registered, "R000000001"))
    assert "(AGR)" in text_of(follow(clerk, registered, "Previous in the file"))


def test_a_transaction_rejected_with_its_file_says_why(world, clerk):
    world.send(a_work(), sender_ipi="00000000199")
    page = follow(clerk, clerk.get("/admin/transactions/"), "PAPER LANTERNS")
    assert "File rejected HDRF" in text_of(page)


def test_a_work_shows_each_claim_and_its_earlier_versions(world, clerk):
    world.send(a_work(title="FIRST NAME"))
    world.send(a_work(title="SECOND NAME", record_type="REV"))
    world.send(a_work("N1"), by=Role.OTHER_PUBLISHER)
    abroad = world.send(a_work(), to=OTHER_SOCIETY)
    with scopes_disabled():
        work = Work.objects.get(title="SECOND NAME")
        Claim.objects.filter(submitter_work_number="N1").update(work=work)
        foreign_event = abroad.results.get().event_id

    page = clerk.get(f"/admin/works/{work.pk}/")
    for words in (f"Claim of {SENDER}", f"Claim of {RIVAL}", "FENNEL", "SECOND NAME · W1"):
        assert words in text_of(page)
    assert "FIRST NAME · W1" in text_of(follow(clerk, page, "See this version"))
    assert clerk.get(f"/admin/works/{work.pk}/?version={foreign_event}").status_code == 404


def test_a_publisher_is_shown_with_its_senders_and_figures(world, clerk):
    world.send(a_work(), GREEDY)
    world.send(a_work("N1"), by=Role.OTHER_PUBLISHER)
    shown = text_of(follow(clerk, clerk.get("/admin/publishers/"), SENDER))
    for words in (
        SENDER_IPI,
        "1 live claim",
        "1 file received 2 transactions answered 1 registered",
    ):
        assert words in shown


def test_checks_and_dealings_with_other_societies_leave_no_trace(world, clerk):
    lists = ("submissions/", "transactions/", "works/", "publishers/", "audit-log/")
    pages = ("", *lists, f"publishers/{world.account().pk}/", "search/?q=secret")
    before = [text_of(clerk.get(f"/admin/{page}")) for page in pages]
    trial = world.send(a_work(title="SECRET"), check_only=True, name="secret")
    world.send(a_work(title="SECRET"), to=OTHER_SOCIETY, name="secret")
    world.receive(a_work("W2"), check_only=True)

    assert [text_of(clerk.get(f"/admin/{page}")) for page in pages] == before
    for page in ("", "file/", "findings/"):
        assert clerk.get(f"/admin/submissions/{trial.pk}/{page}").status_code == 404


def test_the_audit_log_tells_a_change_in_words(world, clerk):
    admin = world.member(Role.SOCIETY_ADMIN)
    log_change(
        world.account(),
        action="changed",
        tenant=admin.tenant,
        by=admin.user,
        before={"may_request_iswcs": False},
        after={"may_request_iswcs": True},
        reason="Asked by letter.",
    )
    assert (
        f"{admin.user} Publisher's account: changed{SENDER} "
        "May request ISWCs: from no to yesReason: Asked by letter."
    ).replace(" ", "") in text_of(clerk.get("/admin/audit-log/")).replace(" ", "")

    share = {"id": "NWRT501", "pattern": "", "right": "MR", "tis_code": "0250", "most": 5000}
    for kind, before, after, words in [
        ("conflict", {"priority": "1"}, {"priority": ""}, ["Priority: from normal to low"]),
        ("conflict", {"assignee": ""}, {"assignee": "Ivy"}, ["Assignee: from nobody to Ivy"]),
        (
            "conflict",
            None,
            {"deadline": "2031-02-03 04:05:06.7+00:00"},
            ["Deadline: 3 Feb 2031, 04:05"],
        ),
        ("conflict", None, {"decision": "different_works"}, ["Decision: different works"]),
        ("conflict", None, {"name": "a.pdf", "sha256": "0f"}, ["Name: a.pdf"]),
        (
            "tenant",
            None,
            {"assignee": None, "failures": 1200, "ids": [1]},
            ["Assignee: nobody", "Failures: 1,200"],
        ),
        ("editsetting", {"mode": "off"}, {"mode": "hold"}, ["Mode: from off to hold for staff"]),
        ("addededit", None, share, ["Right: mechanical", "Territory: France", "At most: 50%"]),
        (
            "society",
            {"home_territories": []},
            {"home_territories": ["0276"]},
            ["Territories administered: from none to Germany"],
        ),
        ("catalogue", {"pr_share": 5000}, None, ["PR (performing) share: 50%"]),
        (
            "catalogueagreement",
            None,
            {
                "territories": [{"tis_code": "0276", "inclusion_indicator": "E"}],
                "parties": [{"last_name": "ASH", "agreement_role": "AS"}],
            },
            ["Territories: without Germany", "Parties: ASH (assignor)"],
        ),
        ("account", None, {"as_of": "2031-02-03"}, ["As of: 3 Feb 2031"]),
    ]:
        assert list(details_of(AuditEntry(subject_type=kind, before=before, after=after))) == words


def test_one_search_finds_works_publishers_and_files(world, clerk):
    world.send(a_work(), name="spring.V22")
    found = clerk.get("/admin/search/?q=bramble")
    assert [heading for heading, *_ in found.context["kinds"]] == [
        "Works",
        "Publishers",
        "Files",
    ]
    assert "Null characters" in text_of(clerk.get("/admin/search/?q=%00"))


def test_what_a_publisher_wrote_stays_text(world, clerk):
    sent = world.send(a_work("<B>", "<I>SONG"), name="<b>.V22")
    transaction = follow(clerk, clerk.get("/admin/transactions/"), "SONG")
    pages = ("", "submissions/", f"submissions/{sent.pk}/", "transactions/", "search/?q=<b>.")
    for page in (transaction, *(clerk.get(f"/admin/{each}") for each in pages)):
        assert "&lt;" in page.text
        assert not any(markup in page.text for markup in ("<b>.", "<B>", "<I>"))


def test_the_admin_follows_the_membership_in_use(world):
    user, society = world.member(Role.EDITOR).user, world.member(Role.REVIEWER).tenant
    browser = world.browser(Role.EDITOR)
    with scopes_disabled():
        as_staff = Membership.objects.create(user=user, tenant=society, role="viewer")
    assert browser.get("/admin/").status_code == 403
    browser.post(f"/account/switch/{as_staff.pk}/")
    assert f"Switch to {SENDER}" in text_of(browser.get("/admin/"))
