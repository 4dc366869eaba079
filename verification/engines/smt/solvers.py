"""Deciding one SMT-LIB text. Every query gets a fresh solver, and a resource limit in place of a timeout.

So a verdict depends neither on the order of the queries nor on the speed of the machine.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import z3

CVC5_RLIMIT = 20_000_000


@dataclass(frozen=True)
class Reply:
    """`status` is sat, unsat or unknown. `reason` explains unknown; `model` comes with Z3's sat."""

    status: str
    reason: str = ""
    model: Any = None


def ask_z3(text: str, rlimit: int, context: Any = None) -> Reply:
    """Making a `context` takes longer than most queries, so those of one proof share one. It holds only terms."""
    context = context or z3.Context()
    # The default solver first sets up many tactics, which only nonlinear arithmetic repays.
    solver = z3.Solver(ctx=context) if "(set-logic QF_NRA)" in text else z3.SimpleSolver(ctx=context)
    solver.set("rlimit", rlimit)
    solver.set("ctrl_c", False)  # Z3 would swallow Ctrl-C, and answer unknown.
    solver.from_string(text)
    status = str(solver.check())
    if status == "unknown":
        if "memory" in solver.reason_unknown():
            raise MemoryError
        return Reply(status, solver.reason_unknown())
    return Reply(status, model=solver.model() if status == "sat" else None)


def ask_cvc5(text: str) -> Reply:
    """It parses strictly, so it also vouches that the text is SMT-LIB 2.6."""
    import cvc5

    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    solver.setOption("rlimit-per", str(CVC5_RLIMIT))
    solver.setOption("incremental", "false")
    solver.setOption("strict-parsing", "true")
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "query")
    while not (command := parser.nextCommand()).isNull():
        if command.getCommandName() != "check-sat":
            command.invoke(solver, symbols)
    result = solver.checkSat()
    if result.isUnknown():
        return Reply("unknown", result.getUnknownExplanation().name.lower())
    return Reply("sat" if result.isSat() else "unsat")
