import Uisel.Tree.State

/-! The output after a stream is a candidate of some split, and no candidate is larger. -/

namespace Uisel
open List

variable {K : Type}

theorem longest_spec (candidates : List (List K)) :
    (longest candidates = [] ∨ longest candidates ∈ candidates) ∧
    ∀ c ∈ candidates, c.length ≤ (longest candidates).length := by
  induction candidates using stream_induction with
  | nil => simp [longest]
  | arrival earlier c ih =>
    have : longest (earlier ++ [c]) = if c.length > (longest earlier).length then c else longest earlier := by
      simp [longest]
    grind

theorem output_eq (node : Node K) : output node = longest (node.flatMap fun s =>
    [output s.TL ++ s.R.toList ++ output s.AR, output s.AL ++ s.L.toList ++ output s.TR]) := by
  rw [output]
  conv => rhs; rw [← attach_map_subtype_val node, flatMap_map]
  congr 2; funext ⟨⟨_, _, _, _, _, _, _⟩, _⟩; rfl

@[simp] theorem output_nil : output ([] : Node K) = [] := output_eq []

variable [FloorRing K] {rules : Rules} {a i b : Int}

@[simp] theorem run_nil : (algorithm rules a b).run ([] : List K) = [] := output_nil

/-- The output of a child, after its parent has seen `s`. -/
def childOutput (rules : Rules) (a i b : Int) (c : Child) (s : List K) : List K :=
  output (childAfter rules a i b c (fed rules a i b c s))

theorem childOutput_eq {c : Child} {a' b' : Int} (domain : rules.domain a i b c = some (a', b')) (s : List K) :
    childOutput rules a i b c s = (algorithm rules a' b').run (fed rules a i b c s) := by
  simp only [childOutput, childAfter, domain]; rfl

theorem childOutput_absent {c : Child} (absent : rules.domain a i b c = none) (s : List K) :
    childOutput rules a i b c s = [] := by
  simp [childOutput, childAfter, absent]

def aroundR (rules : Rules) (a i b : Int) (s : List K) : List K :=
  childOutput rules a i b .TL s ++ (slotR i b s).toList ++ childOutput rules a i b .AR s

def aroundL (rules : Rules) (a i b : Int) (s : List K) : List K :=
  childOutput rules a i b .AL s ++ (slotL a i s).toList ++ childOutput rules a i b .TR s

theorem run_eq (s : List K) : (algorithm rules a b).run s =
    longest ((rules.splitPoints a b).flatMap fun i => [aroundR rules a i b s, aroundL rules a i b s]) := by
  by_cases empty : s = []
  · subst empty
    rcases (longest_spec ((rules.splitPoints a b).flatMap fun i =>
      [aroundR rules a i b ([] : List K), aroundL rules a i b []])).1 with nothing | some
    · rw [nothing, run_nil]
    · obtain ⟨i, -, mem⟩ := mem_flatMap.1 some
      generalize longest _ = best at mem
      simpa [aroundR, aroundL, childOutput, fed, sift, childAfter_nil, slotL, slotR, slotAfter] using mem
  · show output ((algorithm rules a b).after s) = _
    rw [after_eq empty, output_eq, flatMap_map]; rfl

theorem run_cases (rules : Rules) (a b : Int) (s : List K) : (algorithm rules a b).run s = [] ∨
    ∃ i ∈ rules.splitPoints a b,
      (algorithm rules a b).run s = aroundR rules a i b s ∨ (algorithm rules a b).run s = aroundL rules a i b s := by
  rw [run_eq]
  exact (longest_spec _).1.imp_right fun mem => by simpa using mem

theorem aroundR_le (isSplit : i ∈ rules.splitPoints a b) (s : List K) :
    (aroundR rules a i b s).length ≤ ((algorithm rules a b).run s).length :=
  run_eq (K := K) s ▸ (longest_spec _).2 _ (mem_flatMap.2 ⟨i, isSplit, by simp⟩)

theorem aroundL_le (isSplit : i ∈ rules.splitPoints a b) (s : List K) :
    (aroundL rules a i b s).length ≤ ((algorithm rules a b).run s).length :=
  run_eq (K := K) s ▸ (longest_spec _).2 _ (mem_flatMap.2 ⟨i, isSplit, by simp⟩)

end Uisel
