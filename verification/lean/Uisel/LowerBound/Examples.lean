import Uisel.Theorems

/-! The families hold the instances that they should, and the hypotheses of the lower bounds can be met. -/

namespace Uisel.Examples
open List

/-! ## One instance of each family -/

example : PaperGadget 3 [1 / 9, 1 / 4, 11 / 18, -85 / 108, 151 / 108] := ⟨1, (· ≠ 1), by decide +kernel⟩

example : TwoCliques 2 (([8, 17, 26, 36, 43, 61] : List Rat).map (· / 16)) := ⟨1, (· = 1), (· = 0), by decide +kernel⟩

example : ThreeScales 2 (([32, 90, 105, 131, 139, 147, 155, 163, 171, 179, 187, 197, 221, 237, 245, 303] : List Rat).map
    (· / 64)) :=
  ⟨1, (1 - ·), (· + ·), (· = 0), fun _ _ _ => false, fun _ _ => false, by decide +kernel⟩

/-- The paper's gadget needs t ≥ 3. This instance at t = 2 has a second independent set of size 3. -/
example : PaperGadget 2 [0, 1 / 3, -9 / 8, 11 / 8] ∧ Independent ([-9 / 8, 0, 11 / 8] : List Rat) ∧
    Independent ([-9 / 8, 1 / 3, 11 / 8] : List Rat) :=
  ⟨⟨0, fun _ => false, by decide +kernel⟩, by unfold Independent; decide +kernel⟩

/-! ## A selector with two states -/

/-- It remembers whether the interval `x` has arrived, and returns it if so. -/
def watch (x : Rat) : Selector Rat Bool where
  start := false
  step seen y := seen || y = x
  output seen := if seen then [x] else []
  held seen := if seen then [x] else []

theorem watch_after (x : Rat) (stream : List Rat) : (watch x).after stream = decide (x ∈ stream) := by
  have fold (seen : Bool) : stream.foldl (watch x).step seen = (seen || x ∈ stream) := by
    induction stream generalizing seen <;> grind [watch]
  exact fold false

theorem watch_handles (x : Rat) (family : List Rat → Prop) : (watch x).Handles family 1 := by
  refine ⟨[false, true], by decide, fun _ stream _ _ => ⟨?_, fun _ _ => by simp⟩⟩
  rw [Selector.ValidOn, Selector.run, watch_after]
  by_cases arrived : x ∈ stream <;> simp [watch, arrived, Independent]

/-! ## Deterministic selectors, and ratios -/

theorem deterministic {family : List Rat → Prop} {n α s : Nat} {bound : Nat → Rat} (hard : IsHard family n α bound)
    {σ : Type} {A : Selector Rat σ} (handles : A.Handles family s) :
    ∃ input, family input ∧ mean input A.size ≤ bound s := by
  obtain ⟨input, member, small⟩ := hard.2 σ s [A] (by simp) (by simpa)
  rw [LowerBound.average_congr (g := fun _ => mean input A.size) (by simp), LowerBound.average_const (by simp)] at small
  exact ⟨input, member, small⟩

example : ∃ input, PaperGadget 30 input ∧ mean input (watch 0).size ≤ 8 / 3 + 1 / 30 :=
  deterministic (lower_bound_8_9 30 (by decide)) (watch_handles _ _)

example : ∃ input, TwoCliques 30 input ∧ mean input (watch 0).size ≤ 7 / 2 + 1 / 30 :=
  deterministic (lower_bound_7_8 30 (by decide)) (watch_handles _ _)

example : ∃ input, ThreeScales 30 input ∧ mean input (watch 0).size ≤ 253 / 60 + 3 * 1 / 30 :=
  deterministic (lower_bound_253_300 30 (by decide)) (watch_handles _ _)

example : (8 / 3 / 3 : Rat) = 8 / 9 ∧ (7 / 2 / 4 : Rat) = 7 / 8 ∧ (253 / 60 / 5 : Rat) = 253 / 300 := by
  decide +kernel

end Uisel.Examples
