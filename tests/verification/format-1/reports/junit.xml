<?xml version='1.0' encoding='utf-8'?>
<testsuites tests="2" failures="0" errors="0" skipped="0">
  <testsuite name="uisel.audit" tests="2" failures="0" errors="0" skipped="0">
    <testcase classname="uisel.audit" name="gadget-every-t">
      <system-out>For every t, the two wings with clique interval A are the gadget's only independent set of size 3.
refuted: one counterexample, the first in a search of every X and A, for t from 1 to 5</system-out>
    </testcase>
    <testcase classname="uisel.audit" name="theorem-2-expectation">
      <system-out>An expected ratio of 8/9 + ε means a ratio above 2/3 + ε with probability at least 2/3 + ε.
proved: every ε &gt; 0</system-out>
    </testcase>
  </testsuite>
</testsuites>
