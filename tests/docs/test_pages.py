"""What the manual's prose names exists."""

import re

import pytest
import typer

from effects import EFFECTS
from synth.cli import app
from synth.manual.starter import engines_by_name
from tests.docs.pages import PAGES, anchors, blocks, code_spans, links
from tests.needs import ROOT

README, DOCS = PAGES[0], ROOT / "docs"
COMMANDS = typer.main.get_command(app).commands
OPTIONS = {
    name: {"--help", *(option for each in command.params for option in (*each.opts, *each.secondary_opts))}
    for name, command in COMMANDS.items()
}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@each_page
def test_links_lead_to_files_and_headings(page):
    broken = [link for link in links(page) if not link[0].exists() or (link[1] and link[1] not in anchors(link[0]))]
    assert broken == []


def test_the_readme_links_every_page():
    assert set(PAGES[1:]) - {file for file, _ in links(README)} == set()


@each_page
def test_commands_in_the_prose_have_these_options(page):
    for span in code_spans(page):
        if (words := span.split())[0] == "halosynth" and words[1:] and words[1].islower() and words[1][0] != "-":
            assert words[1] in COMMANDS, span
            assert {word for word in words if word.startswith("-")} <= OPTIONS[words[1]], span


@each_page
def test_source_files_in_the_prose_exist(page):
    paths = [span for span in code_spans(page) if re.fullmatch(r"(dsp|effects|engines|synth|tests)/[\w/.]*", span)]
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_command_and_option_is_described():
    assert set(COMMANDS) <= {span.split()[0] for span in code_spans(DOCS / "commands.md")}
    mentioned = set(re.findall(r"-+[\w-]+", "".join(page.read_text(encoding="utf-8") for page in PAGES)))
    parameters = (each for command in COMMANDS.values() for each in command.params if each.opts[0].startswith("-"))
    assert [each.opts for each in parameters if not mentioned & {*each.opts, *each.secondary_opts}] == []


def test_every_engine_has_an_example_and_every_effect_is_listed():
    examples = "".join(block.text for page in PAGES for block in blocks(page))
    assert set(engines_by_name()) - set(re.findall(r"engine: (\w+)", examples)) == set()
    assert {effect.model_fields["type"].default for effect in EFFECTS} - set(code_spans(DOCS / "effects.md")) == set()
