"""The edits of CWR 3.0, by record family. `edits.tsv` says what each one rejects.

`same_as` gives an edit the function of its twin in 2.x. `ingest.edits.rulebook` imports this package.
"""

import ingest.edits.on_file  # noqa: F401  The twins must be in the registry first.
from ingest.edits.cwr3 import (  # noqa: F401
    acknowledgements,
    collection,
    contents,
    control,
    details,
    parties,
    societies,
    territories,
    titles,
    works,
)
