"""Good and bad values for each kind of field. The identifiers' digits are made up."""

from tests.pure.edits.examples.table import Values


def codes(good, bad, *, required=False):
    good, bad = good.split(), bad.split()
    return Values(good, [*bad, ""]) if required else Values([*good, ""], bad)


ENTERED = Values(["X"], [""])
YES_OR_NO = codes("Y N", "U")
LANGUAGE = codes("FR", "XX")
INCLUSION = codes("I", "X", required=True)
TERRITORY = Values(["0826", "2120", "0810"], ["9999", "826", ""])
SOCIETY = Values(["000", "099", "52", ""], ["998"])
TAX_ID = Values([" 1234", ""], ["12-34"])
NUMBER = Values([7, 0, ""], ["1X"])

DATE = Values(["20240229", "00000000", ""], ["20230229"])
REQUIRED_DATE = Values(["20240229"], ["20230229", "00000000", ""])
DURATION = Values(["995959", "000000", ""], ["006000", "000060"])

TITLE = Values(['Z9 "*:;<=>[\\]^_{|}~£'], ["Lower", "CAFÉ"])
NAME = Values(["Z9 !#$%&'()+,-./?@`"], ["Lower", "A*B", "ZOË"])

ISWC = Values(["T1234567894", ""], ["T1234567895", "1234567894"])
IPI_NAME_NUMBER = Values(["00123456790", "00000000000", ""], ["00123456791", "123456790"])
IPI_BASE_NUMBER = Values(["I-123456789-3", "0" * 13, ""], ["I-123456789-4", "1234567893"])

# The good values are the greatest allowed, which the subjects already hold.
UP_TO_HALF = Values([5000], [5001, "HALF"])
UP_TO_WHOLE = Values([10000], [10001, "ALL"])
