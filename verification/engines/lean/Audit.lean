import Lean

/-!
For each NAME given, prints a line of JSON: whether `Uisel.NAME` is a theorem whose type is exactly the
`Uisel.Statement.NAME` of `Statements.lean`, and the axioms that it rests on. The library is loaded as data, so none of
its notation or tactics can change what is read.
-/

open Lean

/-- Follow every constant that `name` mentions, in its type or its value. -/
partial def axiomsOf (env : Environment) (name : Name) : StateM (NameSet × Array Name) Unit := do
  if (← get).1.contains name then return
  let info := env.find? name
  let assumed := info.all (· matches .axiomInfo _)
  modify fun (seen, axioms) => (seen.insert name, if assumed then axioms.push name else axioms)
  let some info := info | return
  for used in info.type.getUsedConstants do axiomsOf env used
  if let some value := info.value? (allowOpaque := true) then
    for used in value.getUsedConstants do axiomsOf env used
  if let .inductInfo type := info then
    for constructor in type.ctors do axiomsOf env constructor

def audit (env : Environment) (name : String) : Json :=
  let theoremName := Name.str `Uisel name
  let statement := Name.str `Uisel.Statement name
  let status := match env.find? theoremName with
    | some (.thmInfo info) =>
      if info.type.consumeMData != .const statement [] then "other-type"
      else if env.getModuleIdxFor? statement != env.getModuleIdx? `Uisel.Statements then "other-file"
      else "stated"
    | _ => "missing"
  let axioms := if status == "missing" then #[] else ((axiomsOf env theoremName).run ({}, #[])).2.2
  .mkObj [("name", name), ("status", status), ("axioms", toJson (axioms.map toString))]

def main (names : List String) : IO Unit := do
  initSearchPath (← findSysroot)
  let env ← importModules #[{ module := `Uisel.Theorems }] {}
  for name in names do IO.println (audit env name).compress
