"""JUnit XML: one test case for each claim."""

from __future__ import annotations

from xml.etree import ElementTree

from verification.render.text import Json, contrast, printable, sentence


def _message(claim: Json) -> str:
    words = claim["verdict"] + (f", where the record has {claim['recorded']}" if claim["recorded"] else "")
    if found := claim["counterexample"]:
        words += f"; {found['story']['setting']}; {contrast(found['witness'])}"
    return printable(words)


def _body(claim: Json) -> str:
    """Jenkins and GitLab show this, and not always the message."""
    lines = [claim["statement"]]
    if found := claim["counterexample"]:
        lines += [f"{sentence(found['story']['setting'])}.", f"{sentence(contrast(found['witness']))}."]
        lines += [*found["story"]["lines"], f"Witness: {claim['witness']}"]
    return "\n".join(map(printable, lines + [line for one in claim["evidence"] for line in one["details"]]))


def junit(data: Json) -> str:
    """A failure is what makes the command exit 1, and an error what makes it exit 3."""
    name = "uisel.gate" if data["kind"] == "gate" else "uisel.audit"
    suite = ElementTree.Element("testsuite", name=printable(data.get("selector", name)))
    # After its first fault the gate stops, so it has not tried the other demands to the end.
    stopped = data["kind"] == "gate" and any(claim["status"] == 1 for claim in data["claims"])
    for claim in data["claims"]:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=claim["id"])
        if claim["status"]:
            tag = "failure" if claim["status"] == 1 else "skipped" if stopped else "error"
            ElementTree.SubElement(case, tag, message=_message(claim)).text = _body(claim)
        lines = [claim["statement"], f"{claim['verdict']}: {claim['scope']}"]
        ElementTree.SubElement(case, "system-out").text = "\n".join(map(printable, lines))
    for number, problem in enumerate(data["problems"], 1):
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=f"problem-{number}")
        tag, text = "failure" if problem["status"] == 1 else "error", printable(problem["text"])
        ElementTree.SubElement(case, tag, message=text).text = text
    counted = {"tests": "testcase", "failures": "*/failure", "errors": "*/error"}
    counts = {key: str(len(suite.findall(path))) for key, path in counted.items()}
    # The schema of Jenkins's xUnit plugin allows `skipped` on a suite, and not on the root.
    suite.attrib.update(counts, skipped=str(len(suite.findall("*/skipped"))))
    root = ElementTree.Element("testsuites", counts)
    root.append(suite)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
