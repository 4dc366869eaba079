"""What a reader asks first, answered from the verdicts and the exhibits."""

from __future__ import annotations

from collections.abc import Iterator

from verification.render.text import Json, listed

_COMPARED = {-1: "That is below 2/3", 0: "That is exactly 2/3, and no more", 1: "That beats 2/3"}


def by_id(data: Json) -> dict[str, Json]:
    return {claim["id"]: claim for claim in data["claims"]}


def causes(claim: Json, claims: dict[str, Json]) -> list[str]:
    """The refuted claims that an argument rests on, however indirectly, nearest first."""
    found = []
    for name in claim["rests_on"]:
        found += [name] * (claims[name]["verdict"] == "refuted") + causes(claims[name], claims)
    return list(dict.fromkeys(found))


def _theorem_1(claims: dict[str, Json]) -> tuple[str, str]:
    lemmas = sorted(name for name in causes(claims["theorem-1"], claims) if name.startswith("lemma-"))
    fallen = ", ".join(name.replace("lemma-", "Lemma ") for name in lemmas)
    routes = {"repaired-theorem-1": "by a small repair", "chains-theorem-1": "by a simpler selector, chains"}
    proved = " and ".join(how for name, how in routes.items() if claims.get(name, {}).get("verdict") == "proved")
    short = "The statement does; its proof does not." if proved else "Not as argued."
    text = f"It rests on claims that are false: {fallen}." if fallen else "A step of the argument fails."
    return short, text + (f" The statement is proved {proved}." if proved else "")


def _lemma_1(claims: dict[str, Json]) -> tuple[str, str]:
    lemma = claims["lemma-1"]
    regions = sum(one["cases"] for one in lemma["evidence"] if one["engine"] == "enumeration")
    return "Yes.", f"Proved from the running code for any stream, and checked on {regions:,} regions."


def _delta_5(claims: dict[str, Json]) -> tuple[str, str]:
    witness = claims["delta-5"]["counterexample"]["witness"]
    return "No.", f"At Δ={witness['delta']} the factor is exactly {witness['found']}, so it does not beat 2/3."


def _fix(claims: dict[str, Json]) -> tuple[str, str]:
    text = "Let them reach both ends of every domain, and trim the cell at the split from each A child."
    return "Move the split points.", f"{text} Lemmas 4 to 6 then hold."


_QUESTIONS = (
    ("Does Theorem 1 stand?", "theorem-1", "unproved", _theorem_1),
    ("Does Lemma 1 hold?", "lemma-1", "proved", _lemma_1),
    ("Is the Δ=5 case right?", "delta-5", "refuted", _delta_5),
    ("What is the fix?", "repaired-lemma-6", "proved", _fix),
)


def answers(data: Json) -> Iterator[Json]:
    """Each question has words for one verdict. Any other verdict is told as it is, and no more."""
    claims = by_id(data)
    for question, name, worded, tell in _QUESTIONS:
        if name in claims:
            verdict = claims[name]["verdict"]
            short, text = tell(claims) if verdict == worded else (f"This run finds {name} {verdict}.", "")
            yield {"question": question, "claim": name, "verdict": verdict, "short": short, "text": text}


def delta_5_conclusions(exhibit: Json) -> list[str]:
    """The last lines of the manual proof."""
    rows = {row["delta"]: row for row in exhibit["factors"]}

    def overall(delta: int, method: str) -> str:
        one = rows[delta][method]
        return (
            f"the worst instance is {listed(one['instance'])}, with {one['expected']} of {len(one['instance'])}, "
            f"a ratio of {one['ratio']}. Shifting windows keep {delta - 1}/{delta} of that: "
            f"{delta - 1}/{delta} · {one['ratio']} = {one['overall']}. {_COMPARED[one['against_two_thirds']]}."
        )

    return [
        f"At Δ=5, {overall(5, 'paper')} It is the algorithm's true worst case in one window, so no sharper "
        f"analysis of one window can raise it. With the repair the factor is {rows[5]['repaired']['overall']}.",
        f"At Δ=6 the recurrence promises {rows[6]['recurrence']}. Without the repair, {overall(6, 'paper')}",
        f"At Δ=6 with the repair, {overall(6, 'repaired')}",
    ]
