"""AGR, TER, IPA and NPA."""

from tests.builders import an_ack, an_agreement
from tests.pure.edits.examples import values
from tests.pure.edits.examples.subjects import AGREEMENT, holding
from tests.pure.edits.examples.table import Values, edit, field
from tests.pure.edits.examples.values import codes

field("AGRF001", "AGR", "submitter_agreement_number", values.ENTERED)
field("AGRF003", "AGR", "agreement_type", codes("OG PG", "XX", required=True))
field("AGRF004", "AGR", "start_date", Values(["20240229"], ["20230229"]))
field("AGRF005", "AGR", "start_date", Values(["20240229"], ["00000000", ""]))
field("AGRF006", "AGR", "end_date", values.DATE)
field("AGRF007", "AGR", "retention_end_date", values.DATE)
field("AGRF008", "AGR", "prior_royalty_status", codes("N A", "O", required=True))
field("AGRF016", "AGR", "post_term_status", codes("N O", "A", required=True))
field("AGRF018", "AGR", "signature_date", values.DATE)
field("AGRF019", "AGR", "sales_manufacture_clause", codes("S M", "X"))
field("AGRF021", "AGR", "number_of_works", Values([1], [0, "", "MANY"]))
field("AGRF022", "AGR", "shares_change", values.YES_OR_NO)
field("AGRF023", "AGR", "advance_given", values.YES_OR_NO)


def prior(status, date=""):
    """The agreement starts on 20200101."""
    return an_agreement(prior_royalty_status=status, prior_royalty_start_date=date)


def post_term(status, date="", **dates):
    return an_agreement(post_term_status=status, post_term_end_date=date, **dates)


ENDS = {"end_date": "20300101"}
RETAINED = ENDS | {"retention_end_date": "20350101"}

edit(
    "AGRF007",
    passes=[an_agreement(**ENDS, retention_end_date="20300101")],
    fails=[an_agreement(**ENDS, retention_end_date="20291231")],
)
edit("AGRF009", passes=[prior("D", "20191231")], fails=[prior("D", "20200101"), prior("D")])
edit("AGRF010", passes=[prior("A", "00000000")], fails=[prior(s, "20191231") for s in "NA"])
edit("AGRF011", passes=[prior("D", "20160229")], fails=[prior("D", "20190229")])
edit("AGRF012", passes=[prior("D", "20191231")], fails=[prior(s, "20191231") for s in ("X", "")])
edit(
    "AGRF013",
    passes=[
        post_term("D", "20300102", **ENDS),
        post_term("D", "20350102", **RETAINED),
        post_term("D", "19990101"),
    ],
    fails=[
        post_term("D", "20300101", **ENDS),
        post_term("D", "20350101", **RETAINED),
        post_term("D", "20310229"),
    ],
)
edit("AGRF014", passes=[post_term("D", "20300101")], fails=[post_term("D", "00000000")])
edit("AGRF015", passes=[post_term("O", "00000000")], fails=[post_term(s, "20300101") for s in "NO"])
edit("AGRF017", passes=[post_term("D", "20300101")], fails=[post_term("X", "20300101")])
edit(
    "AGRF020",
    passes=[AGREEMENT, an_agreement(agreement_type="OS", sales_manufacture_clause="S")],
    fails=[an_agreement(agreement_type=kind) for kind in ("OS", "PS")],
)

edit("AGRT001", passes=[AGREEMENT], fails=[AGREEMENT.add("AGR")])
edit("AGRT002", passes=[AGREEMENT], fails=[AGREEMENT.without("TER")])
edit("AGRT006", passes=[an_ack(AGREEMENT)])
edit(
    "AGRT003 IPAR002",
    passes=[AGREEMENT, AGREEMENT.add("IPA", last_name="SORREL")],
    fails=[AGREEMENT.set("IPA", agreement_role="AC"), AGREEMENT.set("IPA#2", agreement_role="AS")],
)
edit(
    "AGRT005",
    passes=[
        *(holding("IPA", pr_share=n) for n in (4994, 5006)),
        AGREEMENT.set("IPA#2", sr_share=0),
    ],
    fails=[
        *(holding("IPA", pr_share=n) for n in (4993, 5007)),
        holding("IPA", mr_share=7),
        holding("IPA", sr_share=7),
    ],
)

field("TERF001", "TER", "inclusion_indicator", codes("I E", "X", required=True))
field("TERF002", "TER", "tis_code", values.TERRITORY)
edit("TERR001", passes=[AGREEMENT.add("TER", after="TER")], fails=[AGREEMENT.add("TER")])

field("IPAF001", "IPA", "agreement_role", codes("AS", "XX", required=True))
field("IPAF002", "IPA", "ipi_name_number", values.IPI_NAME_NUMBER)
field("IPAF017", "IPA", "ipi_base_number", values.IPI_BASE_NUMBER)
field("IPAF016", "IPA", "party_number", values.ENTERED)
field("IPAF015", "IPA", "last_name", values.ENTERED)
field("IPAF018", "IPA", "last_name", values.NAME)
field("IPAF019", "IPA", "first_name", values.NAME)
field("IPAF005", "IPA", "pr_society", Values(["000", "099"], ["998"]))
field("IPAF007", "IPA", "mr_society", values.SOCIETY)
field("IPAF009", "IPA", "sr_society", values.SOCIETY)

BOUGHT_OUT = AGREEMENT.set("IPA", pr_share=0).set("IPA#2", pr_share=10000)
for right, share_edit, society_edit in [
    ("pr", "IPAF006", "IPAF012"),
    ("mr", "IPAF008", "IPAF013"),
    ("sr", "IPAF010", "IPAF014"),
]:
    too_much = [BOUGHT_OUT.set("IPA#2", **{f"{right}_share": n}) for n in values.UP_TO_WHOLE.bad]
    edit(share_edit, passes=[BOUGHT_OUT], fails=too_much, at=("IPA", f"{right}_share"))
    blank = {f"{right}_society": ""}
    edit(
        society_edit,
        passes=[BOUGHT_OUT.set("IPA", **blank)],
        fails=[
            BOUGHT_OUT.set("IPA#2", **blank),
            BOUGHT_OUT.set("IPA", **blank, **{f"{right}_share": 1}),
        ],
    )

edit(
    "IPAF011",
    passes=[BOUGHT_OUT.set("IPA", pr_society=""), BOUGHT_OUT.set("IPA", mr_society="")],
    fails=[BOUGHT_OUT.set("IPA", pr_society="", mr_society="")],
)
edit(
    "IPAF004",
    passes=[holding("IPA", first_name="IVY")],
    fails=[
        AGREEMENT.set("IPA#2", first_name="IVY"),
        an_agreement(agreement_type="PG").set("IPA", first_name="IVY"),
    ],
)
edit("IPAR001", passes=[holding("NPA")], fails=[AGREEMENT.add("IPA", after="AGR")])
edit("IPAR003", passes=[BOUGHT_OUT], fails=[AGREEMENT.add("IPA", agreement_role="AC")])

field("NPAF001", "NPA", "party_number", Values([], ["N9", ""]))
edit("NPAF001", passes=[holding("NPA")])
field("NPAF002", "NPA", "name", values.ENTERED)
field("NPAF003", "NPA", "language_code", values.LANGUAGE)
edit(
    "NPAR001",
    passes=[AGREEMENT.add("NPA")],
    fails=[AGREEMENT.add("NPA", after="TER"), AGREEMENT.add("NPA").add("NPA")],
)
