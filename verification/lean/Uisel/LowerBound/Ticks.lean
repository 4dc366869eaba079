import Uisel.Intervals.Cells
import Uisel.Statements

/-! Intervals in whole ticks, so that their independence is a matter of natural numbers. -/

namespace Uisel.LowerBound

variable {U k p k' p' : Nat}

theorem atTick_clear (positive : 0 < U) : atTick U k p ≺ atTick U k' p' ↔ k * U + p + U < k' * U + p' := by
  have pos := Rat.natCast_pos.2 positive
  rw [clear_iff, atTick, atTick, Rat.lt_div_iff pos, Rat.add_mul, Rat.div_mul_cancel (Rat.ne_of_gt pos), Rat.one_mul,
    ← Rat.natCast_add, Rat.natCast_lt_natCast]

theorem atTick_inj (positive : 0 < U) : atTick U k p = atTick U k p' ↔ p = p' := by
  refine ⟨fun same => ?_, fun same => by rw [same]⟩
  have scaled := congrArg (· * (U : Rat)) same
  simp only [atTick, Rat.div_mul_cancel (Rat.ne_of_gt (Rat.natCast_pos.2 positive)), Rat.natCast_inj] at scaled
  omega

/-- In consecutive cells, two intervals are independent exactly when the right one is more ticks into its cell. -/
theorem atTick_clear_iff (left : p < U) (right : p' < U) :
    atTick U k p ≺ atTick U k' p' ↔ k + 1 < k' ∨ k + 1 = k' ∧ p < p' := by
  rw [atTick_clear (by omega)]
  have far := Nat.mul_le_mul_right (n := k + 2) (m := k') U
  have back := Nat.mul_le_mul_right (n := k') (m := k) U
  have next (same : k + 1 = k') : (k + 1) * U = k' * U := by rw [same]
  simp only [Nat.add_mul] at far next
  omega

end Uisel.LowerBound
