<?xml version='1.0' encoding='utf-8'?>
<testsuites tests="54" failures="0" errors="0" skipped="0">
  <testsuite name="uisel.audit" tests="54" failures="0" errors="0" skipped="0">
    <testcase classname="uisel.audit" name="claim-1">
      <system-out>The tree of recursive instances is finite.
proved: every integer domain</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="independence">
      <system-out>The output is an independent subset of the input.
proved: every integer domain, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-1">
      <system-out>Adding intervals to a stream, at any positions, never makes the output smaller.
proved: every integer domain, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="observation-3.1">
      <system-out>In random order, an instance does at least as well on average as its optimum would alone.
proved: every Δ and every instance</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-2">
      <system-out>Where the optimum is at most 2, the output is optimal.
proved: every Δ, all real endpoints, and streams of any length in any order</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-7">
      <system-out>An instance on a domain of width k needs O(4^k·k^k) words.
proved: every width</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="literal-independence">
      <system-out>Read exactly as printed, Algorithm 1 still returns an independent subset of the input.
proved: every integer domain, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="literal-lemma-2">
      <system-out>Read exactly as printed, Algorithm 1 is optimal where the optimum is at most 2.
refuted: one counterexample, the first in a search of all real streams of 2 to 3 intervals, at Δ from 3 to 4; every real stream of up to 3 intervals at Δ=2, and of up to 3 intervals at Δ=3</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="geometry-top-call">
      <system-out>In the top call, the two splits around the first arrival exist, and their children get the right intervals.
proved: every Δ and all real endpoints</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="geometry">
      <system-out>In every recursive instance, the two splits around the first arrival exist, and their children get the right intervals. The induction needs this, so that a child does as well as the top call.
refuted: one counterexample, the first in a search of every stream of up to 2 intervals, in a domain of width up to 4</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-3">
      <system-out>Given that interval i of α independent ones arrives first, the slot that holds it and the child beyond it have expected size exactly 1 + out(α−i) on the right, and 1 + out(i−1) on the left.
refuted: one counterexample, the first in a search of every independent set and first arrival, over all orders of the rest, at Δ from 2 to 9</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-3-corrected">
      <system-out>Given that interval i of α independent ones arrives first, the slot that holds it and the child beyond it have expected size at least 1 + out(α−i) on the right, and 1 + out(i−1) on the left.
bounded: every independent set and first arrival, over all orders of the rest, at Δ from 2 to 9</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-4">
      <system-out>Given that interval i of α independent ones arrives first, the child across the split has expected size at least out(i−2) on the left, and out(α−i−1) on the right.
refuted: one counterexample, the first in a search of every independent set and first arrival, over all orders of the rest, at Δ from 2 to 9</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-5">
      <system-out>Given that interval i of α independent ones arrives first, the output has expected size at least 1 + max(out(i−1) + out(α−i−1), out(α−i) + out(i−2)).
refuted: one counterexample, the first in a search of every independent set and first arrival, over all orders of the rest, at Δ from 2 to 9</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-6">
      <system-out>In a window of width Δ, the expected ratio is at least the minimum of out(α)/α over α &lt; Δ, with out(α) from the recurrence.
refuted: one counterexample, the first in a search of every independent set, over all its orders, at Δ from 2 to 11</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="recurrence-5000">
      <system-out>At Δ=5000, the overall bound from the recurrence exceeds 0.7401.
proved: the recurrence at Δ=5000, exactly</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="recurrence-100000">
      <system-out>At Δ=100000, the recurrence's factor for one window is 0.7401803, to seven places.
proved: the recurrence at Δ=100000, in a rigorous enclosure</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="recurrence-least-delta">
      <system-out>The least Δ at which the overall bound reaches 0.7401 is 3443.
proved: every Δ up to 3443</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="recurrence-rising">
      <system-out>A wider window never gives a lower overall bound.
bounded: every Δ up to 1000000</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="lemma-8">
      <system-out>Shifting windows carry a selector for [0, Δ) to the whole line. They keep (Δ−1)/Δ of its expected ratio, and run O(Δ·OPT) copies of it.
proved: every Δ from 2 on, and every instance</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="delta-5">
      <system-out>From Δ=5 on, the overall factor, which is (Δ−1)/Δ of the ratio in one window, beats 2/3.
refuted: one counterexample, the first in a search of every independent set, over all its orders, at Δ from 5 to 6</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-1">
      <system-out>A deterministic one-pass algorithm that stores O(OPT) intervals keeps 0.7401 of the optimum, on average in random order. The paper argues this for Algorithm 1 at Δ=5000.
unproved: every instance on the whole line</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-claim-1">
      <system-out>The tree of recursive instances is finite.
proved: every integer domain</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-independence">
      <system-out>The output is an independent subset of the input.
proved: every integer domain, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-1">
      <system-out>Adding intervals to a stream, at any positions, never makes the output smaller.
proved: every integer domain, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-observation-3.1">
      <system-out>In random order, an instance does at least as well on average as its optimum would alone.
proved: every Δ and every instance</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-2">
      <system-out>Where the optimum is at most 2, the output is optimal.
proved: every Δ, all real endpoints, and streams of any length in any order</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-7">
      <system-out>An instance on a domain of width k needs O(4^k·k^k) words.
proved: every width</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-dominance">
      <system-out>On every stream, the repaired algorithm returns at least as many intervals as Algorithm 1.
bounded: every real stream of up to 7 intervals at Δ=5, and of up to 6 intervals at Δ=6</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-geometry">
      <system-out>In every recursive instance, the two splits around the first arrival exist, and their children get the right intervals.
proved: every integer domain and all real endpoints</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-3">
      <system-out>Given that interval i of α independent ones arrives first, the slot that holds it and the child beyond it have expected size exactly 1 + out(α−i) on the right, and 1 + out(i−1) on the left.
refuted: one counterexample, the first in a search of every independent set and first arrival, over all orders of the rest, at Δ from 2 to 9</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-3-corrected">
      <system-out>Given that interval i of α independent ones arrives first, the slot that holds it and the child beyond it have expected size at least 1 + out(α−i) on the right, and 1 + out(i−1) on the left.
proved: every Δ and every independent set</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-4">
      <system-out>Given that interval i of α independent ones arrives first, the child across the split has expected size at least out(i−2) on the left, and out(α−i−1) on the right.
proved: every Δ and every independent set</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-5">
      <system-out>Given that interval i of α independent ones arrives first, the output has expected size at least 1 + max(out(i−1) + out(α−i−1), out(α−i) + out(i−2)).
proved: every Δ and every independent set</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-6">
      <system-out>In a window of width Δ, the expected ratio is at least the minimum of out(α)/α over α &lt; Δ, with out(α) from the recurrence.
proved: every Δ and every instance</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-lemma-8">
      <system-out>Shifting windows carry a selector for [0, Δ) to the whole line. They keep (Δ−1)/Δ of its expected ratio, and run O(Δ·OPT) copies of it.
proved: every Δ from 2 on, and every instance</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-delta-5">
      <system-out>From Δ=5 on, the overall factor, which is (Δ−1)/Δ of the ratio in one window, beats 2/3.
refuted: one counterexample, the first in a search of every independent set, over all its orders, at Δ from 5 to 6</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-theorem-1">
      <system-out>A deterministic one-pass algorithm that stores O(OPT) intervals keeps 0.7401 of the optimum, on average in random order. The repaired algorithm does so at Δ=5000.
proved: every instance on the whole line</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="repaired-delta-6">
      <system-out>With the repair, the overall factor beats 2/3 at every Δ from 6 on.
bounded: every Δ from 6 to 1000000; every independent set, over all its orders, at Δ from 6 to 7</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-3">
      <system-out>A one-way protocol that solves INDEX on t bits with a constant edge over guessing sends Ω(t) bits.
cited: every t; not checked here</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="gadget-every-t">
      <system-out>For every t, the two wings with clique interval A are the gadget's only independent set of size 3.
refuted: one counterexample, the first in a search of every X and A, for t from 1 to 10</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="gadget">
      <system-out>For t ≥ 3, the two wings with clique interval A are the gadget's only independent set of size 3, and the place of that interval tells its bit.
proved: every t ≥ 3, every X and every A</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="reduction">
      <system-out>The protocol feeds a uniformly random gadget in uniformly random order. With an optimal selector, Bob reads the bit with probability 1/3, and so is right with probability 2/3.
bounded: every X, A, order and public coin, for t from 3 to 4</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-2-probability">
      <system-out>A selector that finds the optimum with probability 2/3 + ε makes Bob right with probability 1/2 + ε/6.
proved: every ε &gt; 0, given that Alice builds interval A with probability 1/3</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-2-expectation">
      <system-out>An expected ratio of 8/9 + ε means a ratio above 2/3 + ε with probability at least 2/3 + ε.
proved: every ε &gt; 0</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-2">
      <system-out>In random order it takes Ω(n) bits to keep more than 8/9 on average, or to keep more than 2/3 with probability above 2/3, by any constant margin.
cited: algorithms whose output is always an independent subset of the input</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-independence">
      <system-out>The output of chains is an independent subset of the input.
proved: every depth, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-space">
      <system-out>At depth K, chains stores at most 4K·OPT intervals.
proved: every depth, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-stand-ins">
      <system-out>Up to K independent intervals in consecutive cells that arrive from left to right have independent stand-ins in forward slots, none further right. The mirror image holds too.
proved: every depth, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-blocks">
      <system-out>Cut an independent subset of the input greedily into blocks, with one interval skipped between them. In every order, the output is at least as large as what is kept.
proved: every depth, all real endpoints, and streams of any length</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-rho">
      <system-out>For K up to 4, the formula for ρ(K) equals E[L] / (E[L] + 1), where L is the length of a block.
proved: depths 1 to 4</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-guarantee">
      <system-out>Chains keeps at least ρ(K) of the optimum on average in random order, and 2/3 of it in any order.
proved: every depth and every instance on the whole line</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-theorem-1">
      <system-out>A deterministic one-pass algorithm that stores O(OPT) intervals keeps 0.7401 of the optimum, on average in random order. Chains does so at depth 2.
proved: every instance on the whole line</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="chains-monotonicity">
      <system-out>Adding intervals to a stream never makes the output of chains smaller.
refuted: one counterexample, the first in a search of every real stream of up to 7 intervals at Δ=5, and of up to 6 intervals at Δ=6</system-out>
    </testcase>
  </testsuite>
</testsuites>
