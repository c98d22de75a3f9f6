"""The edits of CWR 2.1 and 2.2, by record family. `edits.tsv` says what each one rejects."""

from ingest.edits.cwr2 import (  # noqa: F401
    acknowledgements,
    agreements,
    collection,
    contents,
    control,
    details,
    links,
    ownership,
    publishers,
    registered,
    titles,
    works,
    writers,
)
