"""JUnit XML: one test case for each claim."""

from __future__ import annotations

from xml.etree import ElementTree

from verification.render.text import Json, contrast, printable, setting


def _message(claim: Json) -> str:
    words = claim["verdict"] + (f", where the record has {claim['recorded']}" if claim["recorded"] else "")
    if claim["counterexample"]:
        witness = claim["counterexample"]["witness"]
        words += f"; {setting(witness)}; {contrast(witness)}"
    return printable(words)


def junit(data: Json) -> str:
    """A failure is what makes the command exit 1, and an error what makes it exit 3."""
    name = "uisel.gate" if "selector" in data else "uisel.audit"
    suite = ElementTree.Element("testsuite", name=printable(data.get("selector", name)))
    # After its first fault the gate stops, so it has not tried the other demands to the end.
    stopped = "selector" in data and any(claim["status"] == 1 for claim in data["claims"])
    for claim in data["claims"]:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name=claim["id"])
        lines = [claim["statement"], f"{claim['verdict']}: {claim['scope']}"]
        if claim["status"]:
            tag = "failure" if claim["status"] == 1 else "skipped" if stopped else "error"
            ElementTree.SubElement(case, tag, message=_message(claim))
            lines += [line for one in claim["evidence"] for line in one["details"]]
        ElementTree.SubElement(case, "system-out").text = "\n".join(map(printable, lines))
    for problem in data["problems"]:
        case = ElementTree.SubElement(suite, "testcase", classname=name, name="exhibits")
        ElementTree.SubElement(
            case, "failure" if problem["status"] == 1 else "error", message=printable(problem["text"])
        )
    counted = {"tests": "testcase", "failures": "*/failure", "errors": "*/error", "skipped": "*/skipped"}
    counts = {key: str(len(suite.findall(path))) for key, path in counted.items()}
    suite.attrib.update(counts)
    root = ElementTree.Element("testsuites", counts)
    root.append(suite)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True) + "\n"
