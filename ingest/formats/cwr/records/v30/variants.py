"""Five layouts in which Django Music Publisher departs from 3.0. They are read, never written."""

from ingest.formats.cwr.layout import variant
from ingest.formats.cwr.records.v30 import details, parties

# Nine zeros where 2.2 has the tax id. A standard record with a short IPI name number and a base
# number of zeros starts alike, but ends sooner.
variant(parties.Publisher, r".{78}0{9}(?!..0{13}.? *$)[0-9]{11}", moved=("ipi_name_number", 9))
variant(parties.Writer, r".{106}0{9}(?!..0{13}.{0,4} *$)[0-9]{11}", moved=("ipi_name_number", 9))
variant(parties.WriterTerritory, r".{63} {32} {0,3}[^ ]", moved=("recipient_code", 32))
variant(details.WorkOrigin, r".{254} {60}[0-9]{4}", moved=("bltvr", 60))
variant(
    parties.IswcWriter,
    r".{28}[0-9]{11}(?![0-9]{5})",
    party_number=(20, 9),
    ipi_name_number=(29, 11),
    last_name=(40, 45),
    first_name=(85, 30),
    designation=(115, 2),
)
