import io

from ingest.convert.converting import Options, convert
from ingest.convert.reading import read_works


def converted(data, to, **options):
    out = io.BytesIO()
    report = convert(io.BytesIO(data), out, to, Options(**options))
    return out.getvalue(), report


def values_in(data):
    return [entry.value for entry in read_works(io.BytesIO(data))]


def subjects(report, kind):
    return [topic.subject for topic in report.topics if topic.kind is kind]
