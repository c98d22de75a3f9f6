"""The edits that only some societies apply (CWR 2.2 §7), a module for each society or group."""

from ingest.edits.societies import (  # noqa: F401
    abramus,
    agreement_numbers,
    ascap,
    bmi,
    gema,
    hfa,
    ice,
    interest,
    musicmark,
    sacem,
    sesac,
    sgae,
    siae,
)
