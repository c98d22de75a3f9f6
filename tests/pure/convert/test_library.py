"""The examples in the manual, run as they stand."""

import io
import re
from pathlib import Path

from cwrportal import library
from tests.builders import a_file, a_work

DOCS = Path(__file__).parents[3] / "docs"


def blocks_of(page, language):
    return re.findall(f"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def test_each_example_prints_what_the_page_says(tmp_path, monkeypatch, capsys):
    works = a_work(), a_work("W2", version_type="NEW")
    (tmp_path / "CW260001BRS_052.V22").write_bytes(a_file(*works))
    monkeypatch.chdir(tmp_path)
    examples, names = blocks_of("library.md", "python"), {}

    assert len(examples) == 4
    for code, printed in zip(examples, blocks_of("library.md", "text"), strict=True):
        exec(code, names)
        assert capsys.readouterr().out == printed


def test_the_example_of_json_is_a_valid_registration():
    (example,) = blocks_of("converting.md", "json")
    check = library.check(io.BytesIO(example.encode()))
    assert (list(check), check.accepted) == ([], 1)
