import json
import re
from xml.etree import ElementTree

import jsonschema
import pytest
from markdown_it import MarkdownIt

from verification.claims import recorded
from verification.render import answers, terminal
from verification.render.files import write_report
from verification.render.text import markdown

HOSTILE = "<img src=x onerror=alert(1)> [a](http://example.invalid) `b` *c* _d_ | &amp; ]]> www.example.invalid \\"


def claim(data, name):
    return answers.by_id(data)[name]


def test_the_committed_pages_come_from_the_committed_data_alone(committed, root, tmp_path):
    write_report(committed, {}, tmp_path)
    written = [path.relative_to(tmp_path) for path in tmp_path.rglob("*") if path.is_file()]
    assert len(written) > 30
    assert [p for p in written if (tmp_path / p).read_bytes() != (root / "reports" / p).read_bytes()] == []


@pytest.mark.parametrize("directory", ["reports", "reports/deep"])
def test_the_committed_reports_are_whole(root, directory):
    data = json.loads((root / directory / "report.json").read_text())
    jsonschema.validate(data, json.loads((root / "verification/schemas/report.schema.json").read_text()))
    assert {c["id"]: c["verdict"] for c in data["claims"]}.items() <= recorded().items()
    assert not any(one["status"] for one in data["claims"] + data["problems"])
    for page in ("report.md", "errata.md"):
        text = (root / directory / page).read_text()
        anchors = {f"#{title.replace('.', '')}" for title in re.findall(r"^### (.*)", text, re.MULTILINE)}
        links = re.findall(r"\]\(([^)]*)\)", text)
        assert [link for link in links if link not in anchors and not (root / directory / link).exists()] == []
    for figure in (root / directory).glob("figures/*.svg"):
        assert ElementTree.parse(figure).getroot().tag.endswith("svg")


def test_the_errata_follow_the_papers_order(root):
    places = re.findall(r"^## \d+\. (.*)", (root / "reports/errata.md").read_text(), re.MULTILINE)
    assert (places[0], places[-1]) == ("Section 3, Algorithm 1", "Appendix A")
    assert [p[-1] for p in places if re.search(r", Lemma \d$", p)] == list("23456")


def test_the_first_screen_follows_the_verdicts_and_not_a_script(committed):
    assert [one["short"] for one in answers.answers(committed)][:3] == [
        "The statement does; its proof does not.",
        "Yes.",
        "No.",
    ]
    for name in ("lemma-1", "repaired-theorem-1", "chains-theorem-1"):
        claim(committed, name)["verdict"] = "undecided"
    assert [one["short"] for one in answers.answers(committed)][:2] == [
        "Not as argued.",
        "This run finds lemma-1 undecided.",
    ]


def test_every_claim_can_be_explained(committed):
    for one in committed["claims"]:
        text = " ".join(terminal.explanation(one, committed).split())
        assert all(
            part in text for part in (one["verdict"].upper(), one["statement"], one["scope"], *one["left_to_reader"])
        )
        assert ("Witness" in text) == (one["verdict"] == "refuted")


def test_the_table_of_faults_adds_up(committed):
    assert terminal.fault_table(committed["exhibits"]["faults"]).endswith("1 harmless, 0 missed.")


def test_text_stays_text_in_markdown():
    (inline,) = MarkdownIt("commonmark").parseInline(markdown(HOSTILE))
    assert {token.type for token in inline.children} == {"text"}
    assert "".join(token.content for token in inline.children) == HOSTILE
    assert markdown("R_0 on [0, 3)\n\x1b") == "R_0 on [0, 3)\\\\n\\\\x1b"
