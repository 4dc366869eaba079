import Uisel.Tree.FirstArrival
import Uisel.Recurrence.Unfolding

/-!
Lemma 6 for the repair. Average Lemma 5 over the first arrival: by induction on the number of intervals, the recurrence
is guaranteed on independent sets. Observation 3.1 extends that to all inputs, and a window has room for Δ − 1.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

theorem sumOver_by_position {α : Type} {xs : List α} {f : Nat → Rat} {g : α → Rat}
    (le : ∀ left x right, xs = left ++ x :: right → f left.length ≤ g x) :
    sumOver (range xs.length) f ≤ sumOver xs g := by
  induction xs using stream_induction with
  | nil => exact Rat.le_refl
  | arrival xs y ih =>
    have earlier := ih fun left x right same => le left x (right ++ [y]) (by simp [same])
    rw [length_append, length_singleton, sumOver_range_succ, sumOver_append, sumOver_cons, sumOver_nil, Rat.add_zero]
    exact Rat.le_trans (Rat.add_le_add_right.2 earlier) (Rat.add_le_add_left.2 (le xs y [] rfl))

theorem recurrence_guaranteed_below (bound : Nat) : GuaranteedBelow K recurrence bound := by
  induction bound with
  | zero => exact fun _ _ _ impossible => absurd impossible (Nat.not_lt_zero _)
  | succ bound ih =>
    intro a b xs few independent within
    match size : xs.length with
    | 0 => exact recurrence_zero ▸ mean_nonneg (Selector.size_nonneg _)
    | n + 1 =>
      change xs.length = n + 1 at size
      refine Rat.le_of_mul_le_mul_left ?_ (succ_pos_cast n)
      rw [recurrence_succ, ← size, mean_by_first]
      refine sumOver_by_position ?_
      rintro left f right rfl
      simp only [length_append, length_cons] at size few
      have around : Around recurrence a b left f right := ⟨independent, within, fun a b ys _ => ih a b ys (by omega)⟩
      rw [around.erase, show n - left.length = right.length by omega]
      exact around.both_sides

theorem recurrence_guaranteed : IsGuaranteed K recurrence := fun a b opt input within optimum =>
  Rat.le_trans
    (recurrence_guaranteed_below _ a b opt (Nat.lt_succ_self _) optimum.independent fun x mem =>
      within x (optimum.subset mem))
    (optimum_is_worst repaired K a b opt input optimum)

theorem window_keeps {Δ : Nat} {ratio : Rat} (below : ∀ α, 1 ≤ α → α < Δ → ratio * α ≤ recurrence α) {input : List K}
    (within : Within 0 Δ input) : (window repaired Δ).Keeps ratio input := by
  intro opt optimum
  refine Rat.le_trans ?_ (recurrence_guaranteed 0 Δ opt input within optimum)
  have room := optimum.independent.length_le fun x mem => within x (optimum.subset mem)
  by_cases empty : opt.length = 0
  · simp [empty]
  · exact below _ (by omega) (by omega)

theorem window_ratio : Lemma6 repaired := fun _ _ _ _ min _ => window_keeps fun α positive fits => by
  have pos : (0 : Rat) < α := Rat.natCast_pos.2 positive
  have le := (leastRatio_spec min).2 α positive fits
  simpa only [Rat.div_mul_cancel (Rat.ne_of_gt pos)] using Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt pos)

end Uisel
