import Uisel.Tree.Output
import Uisel.Intervals.Optimum
import Uisel.Probability.Substreams

/-!
Lemma 1 and Observation 3.1, under any rules. A longer stream feeds every child a longer substream and fills every slot
that the shorter one fills. By induction on the width, no candidate shrinks.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

theorem run_mono (rules : Rules) (a b : Int) {s t : List K} (sub : s <+ t) :
    ((algorithm rules a b).run s).length ≤ ((algorithm rules a b).run t).length := by
  induction a, b using rules.induction generalizing s t with | parent a b ih
  obtain nothing | ⟨i, isSplit, candidate⟩ := run_cases rules a b s
  · simp [nothing]
  have children (c : Child) : (childOutput rules a i b c s).length ≤ (childOutput rules a i b c t).length := by
    match domain : rules.domain a i b c with
    | none => simp [childOutput_absent domain]
    | some (a', b') => simpa only [childOutput_eq domain] using ih i isSplit c a' b' domain (fed_sublist c sub)
  have slots (keep : Option K → K → K) (p : K → Bool) :
      (slotAfter keep (s.filter p)).toList.length ≤ (slotAfter keep (t.filter p)).toList.length := by
    have := (sub.filter p).length_le
    simp only [length_slotAfter]; omega
  rcases candidate with same | same <;> rw [same]
  · refine Nat.le_trans ?_ (aroundR_le isSplit t)
    simp only [aroundR, length_append]
    exact Nat.add_le_add (Nat.add_le_add (children _) (slots _ _)) (children _)
  · refine Nat.le_trans ?_ (aroundL_le isSplit t)
    simp only [aroundL, length_append]
    exact Nat.add_le_add (Nat.add_le_add (children _) (slots _ _)) (children _)

theorem size_mono (rules : Rules) : Lemma1 rules :=
  fun _ _ a b _ _ sub => Rat.natCast_le_natCast.2 (run_mono rules a b sub)

theorem optimum_is_worst (rules : Rules) : Observation31 rules := fun K _ a b _ _ optimum =>
  mean_le_of_substream optimum.independent.nodup optimum.subset fun s t _ => size_mono rules K a b s t

end Uisel
