"""What Algorithm 1 returns, what one window keeps, and what the union of the windows keeps."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from uisel.tight_packing import tight_packing
from verification.core.check import Check, Context
from verification.core.claim import Argument, Claim
from verification.core.evidence import Evidence, Outcome
from verification.core.profiles import Profile
from verification.core.property import NOTHING, Case, Given, Property
from verification.core.spec import SelectorSpec, Stream
from verification.engines import expectation
from verification.engines.calculation import Facts, calculation
from verification.engines.listed_cases import Every, listed_cases
from verification.engines.search import search
from verification.properties.mean_size import MEAN_RATIO_INDEPENDENT, RatioOrGuarantee
from verification.streams.packings import independent_sets
from verification.suites.algorithm1.variants import PAPER
from verification.suites.chains.block_counts import rho_reaches
from verification.suites.layouts import any_ties, calculations, cases, properties
from verification.suites.layouts.full_width import AT_FULL_WIDTH
from verification.suites.windows.claims import TARGET, THEOREM_1
from verification.suites.windows.whole_line import TIES_IN_LEAN

GROUP = "Layouts, and Theorem 1"

_NEW = "Not in the paper"
_PAPER_TESTED = ("paper-conformance",)
_WINDOWS_TESTED = ("paper-windows-conformance",)
_CAVEAT = "with our rule for ties; the printed proof still fails"
_TIGHT_ROW = "T(n) is the tight packing of the n intervals that start at j + j/n, for j from 0 to n−1."
_THE_CUT = "The cut into blocks keeps ρ(K) of an optimum on average, as the argument for chains shows."


def _bounded(work: Callable[[Profile], Every]) -> Check:
    return listed_cases(work, Outcome.BOUNDED)


def _step(work: Callable[[Profile], Facts]) -> Check:
    return calculation(work, Outcome.PROVED, is_step=True)


def _means_of_recursion(
    prop: Property[Given], what: str, instances: Callable[[int], list[Stream]], count: Callable[[int], int]
) -> Check:
    """`instances` gives those of a window, and `count` their number. The window is the profile's widest."""

    def evaluate(context: Context) -> Evidence:
        delta = context.profile.layout_means + 1
        means = PAPER.means(delta)
        asked = (Case(prop, means.spec, instance, NOTHING) for instance in instances(delta))
        findings = (expectation.judged(case, means) for case in asked)
        scope = what + " of up to {longest} intervals, over all its orders, at {settings}"
        return search(expectation.ENGINE, scope, findings, Outcome.BOUNDED, count(delta))

    return Check(expectation.ENGINE, evaluate, shares=expectation.TABLES)


def _tight_packings(delta: int) -> list[Stream]:
    return [tuple(tight_packing(size)) for size in range(1, delta)]


def _independent_sets(delta: int) -> list[Stream]:
    instances: list[Stream] = []
    for size in range(1, delta):
        instances += independent_sets(delta, size)
    return instances


def _union_on_tight_packings(profile: Profile) -> Every:
    """Δ=4 is the least at which one window loses anything."""
    share = RatioOrGuarantee(Fraction(173, 210))
    spec = SelectorSpec("paper-windows", 4)
    scope = "each tight packing of up to {longest} intervals, over all its orders, at {settings}"
    packings = _tight_packings(profile.layout_orders + 1)
    return Every(
        scope, [Case(MEAN_RATIO_INDEPENDENT, spec, instance, share) for instance in packings], profile.layout_orders
    )


ONE_WINDOW = [
    Claim(
        "layout-theorem",
        GROUP,
        "Section 3, what Algorithm 1 returns",
        "On every domain and stream, every pick of Algorithm 1 is a layout, and every slot layout is a pick. "
        "The output is a largest pick, and no layout is larger.",
        checks=(_bounded(partial(cases.on_small_streams, properties.PICKS_ARE_LAYOUTS, "paper")),),
        tested_by=_PAPER_TESTED,
        scope="every domain, all real endpoints, and streams of any length",
        argument=Argument("Layouts", ("Both inclusions, by induction on the width of the domain.",)),
        remark="A pick is what an instance could return if it were free to take any candidate. A layout is a word of "
        "F, B and dots over the cells, with an interval for each letter. In a slot layout, each of those is the "
        "leftmost of its cell that can stand for its F, or the rightmost that can stand for its B.",
    ),
    Claim(
        "window-ceiling",
        GROUP,
        "Section 3.2, Lemma 6 at Δ=5000",
        f"{_TIGHT_ROW} Of T(n) in random order, one window of Algorithm 1 returns at most (2n+2)/3 on "
        "average. So at Δ=5000 it keeps neither 0.7401 nor the ratio of Lemma 6.",
        checks=(
            _means_of_recursion(properties.CEILING, "each tight packing", _tight_packings, lambda delta: delta - 1),
        ),
        rests_on=("layout-theorem", "recurrence-5000"),
        tested_by=_PAPER_TESTED,
        scope="every Δ, and T(n) for every n below Δ",
        argument=Argument("The ceiling of one window", ("Each valley has a dot of its own in every layout.",)),
    ),
    Claim(
        "window-exact",
        GROUP,
        _NEW,
        f"{_TIGHT_ROW} In every order of T(n), one window of Algorithm 1 loses one for each occurrence of "
        "a pattern D (DDUU)^k U among the steps. So its mean output is m(n) = n − Σ max(0, n−4k−2)·p_k, where p_k is "
        "the chance of pattern k. The first three chances are 1/3, 1/252 and 5/16632.",
        checks=(
            _bounded(partial(cases.on_tight_orders, properties.LOSES_AT_PATTERNS, "paper", None)),
            _step(calculations.six_states),
            _step(calculations.first_chances),
        ),
        rests_on=("layout-theorem",),
        tested_by=_PAPER_TESTED,
        scope="every Δ, and T(n) for every n below Δ",
        argument=Argument("What one window loses", ("The rule by which the four counts of dots grow.",)),
        remark="The step from an interval to its right neighbour is U if that one arrives later, and D otherwise. "
        "The written argument covers every tight packing, and the Lean statement only T(n).",
    ),
    Claim(
        "window-ratio",
        GROUP,
        "Section 3.2, Lemma 6, corrected",
        "With any ties, the worst expected ratio of one window of Algorithm 1 is m(Δ−1)/(Δ−1). It is below 0.7401 "
        "from Δ=10 on, below 2/3 from Δ=163 on, and 0.662510 at Δ=5000.",
        checks=(
            _means_of_recursion(
                properties.TIGHT_IS_WORST,
                "every independent set",
                _independent_sets,
                lambda delta: (1 << delta - 1) - 1,
            ),
            _step(calculations.thresholds),
            _step(calculations.series_agrees),
        ),
        rests_on=("window-exact", "layout-theorem", "lemma-1"),
        scope="every Δ, and every instance inside one window",
        argument=Argument(
            "The ratio of one window",
            (
                "An empty cell never hurts, and m(n)/n never rises with n.",
                "Pattern k has a chance of at most 8^(−k)/2.",
                "Past the counted patterns, the power series from which the commands take the chances.",
            ),
        ),
    ),
    Claim(
        "window-5000",
        GROUP,
        _NEW,
        "Run at the paper's own Δ=5000 on the tight packing that fills the window, the method layout loses one "
        "interval for each occurrence of a pattern.",
        checks=(AT_FULL_WIDTH,),
        remark="The recursion cannot run at this width. That the method layout returns as many intervals is the "
        "claim layout-conformance, which is tested and not proved.",
    ),
]

UNION = [
    Claim(
        "theorem-1",
        GROUP,
        "Section 3.5, Theorem 1",
        "With our rule for ties, Algorithm 1 needs no repair. For every Δ ≥ 6, shifting windows over it make one "
        "pass, store O(OPT) intervals, and keep 35/47 > 0.7401 of the optimum on average in random order. However "
        "the ties that the rule leaves are broken, they keep ρ(K) for every K up to ⌊Δ/2⌋ − 1.",
        checks=(
            _bounded(partial(cases.on_small_streams, properties.EVERY_MARK, "marks")),
            _bounded(partial(cases.on_tight_orders, properties.UNION_KEEPS_BLOCKS, "marks-windows", 4)),
            _step(partial(rho_reaches, 2, TARGET)),
        ),
        rests_on=("layout-theorem", "independence", "lemma-7", "lemma-8", "chains-rho"),
        tested_by=("marks-conformance", "marks-windows-conformance"),
        scope="every instance on the whole line, with our rule for ties",
        argument=Argument(
            "Theorem 1, with our rule for ties",
            (
                "A largest layout can be rewritten at both ends so that it has every mark.",
                "The marked intervals of the windows are stand-ins for every block.",
                _THE_CUT,
            ),
        ),
        caveat=_CAVEAT,
        remark="As printed, Theorem 1 says only that some such algorithm exists, so this proves it. The printed proof "
        "still fails, since it rests on Lemma 6. The paper leaves ties open. The rule is ours, and it is not local: "
        "each instance reads slots of the top call. The constant in O(OPT) depends on Δ, and ρ(K) is the ratio of "
        "chains.",
    ),
    Claim(
        "theorem-1-all-stored",
        GROUP,
        "Section 3.5, Theorem 1, with another last step",
        "Let the last step of the paper's shifting windows return a largest independent subset of all that they "
        "store. For every Δ ≥ 3 they then make one pass, store O(OPT) intervals, and keep 35/47 > 0.7401 of the "
        "optimum on average in random order. They also keep ρ(K) for every K below Δ.",
        checks=(
            _bounded(partial(cases.on_tight_orders, properties.STORES_BLOCKS, "paper-windows", 3)),
            _bounded(partial(cases.on_small_streams, properties.STORES_BLOCKS, "paper")),
        ),
        rests_on=("greedy-pass", "lemma-7", "lemma-8", "chains-rho"),
        tested_by=_WINDOWS_TESTED,
        scope="every instance on the whole line, with any ties",
        argument=Argument(
            "Theorem 1, from all that is stored", ("The windows store every slot of a rank below Δ.", _THE_CUT)
        ),
    ),
    Claim(
        "theorem-1-any-ties",
        GROUP,
        "Section 3.5, Theorem 1",
        f"{THEOREM_1} The paper argues this for Algorithm 1 at Δ=5000. It never mentions ties, so we read it as "
        "claiming this however they are broken.",
        checks=(any_ties.SEARCH,),
        rests_on=("independence", "lemma-6", "lemma-7", "lemma-8", "recurrence-5000"),
        tested_by=_WINDOWS_TESTED,
        scope="every instance on the whole line, with any ties",
        argument=Argument("Theorem 1", ("Putting Lemma 6 into Lemma 8, with Δ a constant.",)),
        caveat="if ties are broken arbitrarily",
        remark="Lemma 6 fails at Δ=5000 itself. Whether every way to break ties reaches 0.7401 all the same is open.",
        mend="Keep the statement. The smallest change to the algorithm is a last step that takes all that is stored. "
        "The other small change keeps the last step, and adds our rule for ties. Both need our new proof, which argues "
        "from the union of the windows and not from one window. To keep the printed proof takes the larger repair: "
        "put split points at both ends of every domain, narrow each A child by one unit, run the top call on [0, Δ), "
        "and define out(x) as the worst case over all integer domains.",
        mended=("theorem-1", "theorem-1-all-stored", "repaired-theorem-1"),
    ),
    Claim(
        "union-independent",
        GROUP,
        _NEW,
        "With any ties and any Δ ≥ 2, shifting windows over Algorithm 1 keep 173/210 of an independent input on "
        "average in random order.",
        checks=(
            listed_cases(_union_on_tight_packings, Outcome.BOUNDED, expectation.ENGINE),
            _step(calculations.chance_of_omission),
        ),
        rests_on=("layout-theorem", "greedy-pass"),
        tested_by=_WINDOWS_TESTED,
        scope="every Δ from 2 on, and every independent set, with any ties",
        argument=Argument("The union on independent input", ("When a largest layout may leave its end cell a dot.",)),
        remark=TIES_IN_LEAN,
    ),
    Claim(
        "union-two-thirds",
        GROUP,
        _NEW,
        "For each Δ from 6 to 24 there is a ratio above 2/3 that shifting windows over Algorithm 1 keep on average "
        "in random order, with any ties and on every input.",
        checks=(_step(calculations.walk_beats_two_thirds),),
        rests_on=("layout-theorem", "window-exact", "lemma-1", "greedy-pass"),
        tested_by=_WINDOWS_TESTED,
        scope="every instance on the whole line, at Δ from 6 to 24, with any ties",
        argument=Argument(
            "The walk at wider windows",
            ("A move gains an interval, and its chance.", "The sum over all starts telescopes, as it does at Δ=5."),
        ),
        remark=TIES_IN_LEAN,
    ),
    Claim(
        "union-narrow",
        GROUP,
        _NEW,
        "With any ties, shifting windows over Algorithm 1 keep 1/2, 2/3, 9/13 and 53/78 of the optimum at Δ = 2, 3, "
        "4 and 5, on average in random order.",
        rests_on=("lemma-2", "lemma-8", "delta-5-whole-line"),
        scope="every instance on the whole line, at Δ from 2 to 5, with any ties",
        argument=Argument("Narrow windows", ("Lemma 8 and the walk read only the size of each window's output.",)),
    ),
]
