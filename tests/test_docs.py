import re

import pytest

from synth.formats import documents
from tests.needs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    f"{page.stem}-{number}": text
    for page in PAGES
    for number, text in enumerate(re.findall(r"```yaml\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
    if re.search(r"^layers:", text, re.MULTILINE)
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_instrument_in_the_manual_is_valid(name, tmp_path):
    (tmp_path / "example.yaml").write_text(EXAMPLES[name], encoding="utf-8")
    assert documents.read(tmp_path / "example.yaml").layers


def test_every_link_leads_to_a_file_and_every_page_is_linked():
    targets = {
        (page.parent / link).resolve()
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    }
    assert [target for target in targets if not target.exists()] == []
    assert set(PAGES[1:]) <= targets
