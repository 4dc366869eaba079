import Lean.Data.Json
import Lean.Environment
import Lean.Util.FoldConsts

/-!
For each NAME given, prints a line of JSON: whether `Uisel.NAME` is a theorem whose type is exactly the
`Uisel.Statement.NAME` of `Statements.lean`, and the axioms that it rests on. The library is loaded as data, so none of
its notation or tactics can change what is read.
-/

open Lean

/-- The constants that each constant mentions, in its type, its value or its constructors. -/
abbrev Graph := Std.HashMap Name (Array Name)

partial def explore (env : Environment) (graph : Graph) (name : Name) : Graph :=
  if graph.contains name then graph else
    let mentioned := (env.find? name).elim #[] fun info =>
      info.type.getUsedConstants ++ (info.value? (allowOpaque := true)).elim #[] Expr.getUsedConstants ++
        if let .inductInfo type := info then type.ctors.toArray else #[]
    mentioned.foldl (explore env) (graph.insert name mentioned)

partial def reach (graph : Graph) (seen : Std.HashSet Name) (name : Name) : Std.HashSet Name :=
  if seen.contains name then seen else (graph.getD name #[]).foldl (reach graph) (seen.insert name)

def audit (env : Environment) (graph : Graph) (name : String) : Json :=
  let theoremName := Name.str `Uisel name
  let statement := Name.str `Uisel.Statement name
  let status := match env.find? theoremName with
    | some (.thmInfo info) =>
      if info.type.consumeMData != .const statement [] then "other-type"
      else if env.getModuleIdxFor? statement != env.getModuleIdx? `Uisel.Statements then "other-file"
      else "stated"
    | _ => "missing"
  let axioms := if status == "missing" then #[] else
    (reach graph {} theoremName).toArray.filter fun used => (env.find? used).all (· matches .axiomInfo _)
  .mkObj [("name", name), ("status", status), ("axioms", toJson (axioms.map toString))]

def main (names : List String) : IO Unit := do
  initSearchPath (← findSysroot)
  let env ← importModules #[{ module := `Uisel.Theorems }] {}
  let graph := (names.map (Name.str `Uisel)).foldl (explore env) {}
  for name in names do IO.println (audit env graph name).compress
