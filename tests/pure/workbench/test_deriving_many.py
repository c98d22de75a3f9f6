from tests.pure.workbench.dealing import GERMANY, OWN, TODAY, deal, dealings, signed, typed, writer
from works.domain.chains import derive_chains, derive_each
from works.domain.work import PublisherLink


def test_works_derived_together_get_what_each_would_get_alone():
    sub = deal("SUB", "PG", (OWN, 0), ("Distel", 100), where=[GERMANY])
    known = dealings(signed("Sorrel", to="Teasel"), signed("Tansy", kind="OS"), sub)
    link = PublisherLink(publisher_sequence=1, publisher_name="Elsewhere")
    others = [{}, {"controlled": False}, {"controlled": False, "publishers": [link]}]
    works = [
        typed(writer(name, share), writer(second, 100 - share, **other), title=second, cites=cites)
        for name in ("Sorrel", "Tansy", "Yarrow", "Vetch")
        for second in ("Burdock", "Clover")
        for share in (50, 33.33)
        for other in others
        for cites in ((), ["TANSY"])
    ]
    alone = [derive_chains(each, known, on=TODAY) for each in works]
    assert derive_each(works, known, on=TODAY) == alone
