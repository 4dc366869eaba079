import Uisel.Recurrence.Unfolding

/-!
The number 0.7401. Take the recurrence's own values up to α = 52, rounded down, and from there on the line
0.740152·(α + 2) − 1. That function grows no faster than the recurrence, and so stays below it. The kernel checks this
up to α = 107. Past that, the line cancels, and each summand has a term that differs from the line on one side at most.
So the excess of the sum is the same for every α, and one more computation shows that it is not negative.
-/

namespace Uisel
open List

/-- In units of 10⁻⁷. Nothing about these numbers is assumed. -/
def table : List Nat :=
  [0, 10000000, 20000000, 26666666, 33333333, 41333333, 49333333, 56476190, 63619047, 71248676, 78878306, 86142375,
   93406444, 100933509, 108460575, 115781787, 123102999, 130579644, 138056289, 145403121, 152749953, 160203418,
   167656884, 175019609, 182382335, 189821178, 197260021, 204632487, 212004953, 219434728, 226864502, 234243609,
   241622715, 249046252, 256469788, 263853335, 271236883, 278656218, 286075554, 293462430, 300849306, 308265475,
   315681644, 323071000, 330460356, 337874156, 345287956, 352679242, 360070529, 367482476, 374894424, 382287203,
   389679982]

/-- The table as the digits of one number, since the kernel reads a digit much faster than it walks a list. -/
def digits : Nat := table.foldr (fun entry higher => entry + higher <<< 32) 0

def scaledBound (α : Nat) : Nat :=
  bif Nat.ble 53 α then 7401520 * α + 4803040 else (digits.shiftRight (Nat.mul 32 α)).mod 4294967296

def lowerBound (α : Nat) : Rat := scaledBound α / 10000000

/-- How far the bound at α = k − 1 is above the line. -/
def excess (k : Nat) : Rat := lowerBound (k - 1) - (740152 / 1000000 * (k + 1) - 1)

theorem excess_vanishes {k : Nat} (large : 54 ≤ k) : excess k = 0 := by
  obtain ⟨α, rfl⟩ : ∃ α, k = α + 1 := ⟨k - 1, by omega⟩
  rw [excess, lowerBound, scaledBound, Nat.add_sub_cancel, Nat.ble_eq_true_of_le (by omega), cond_true]
  simp only [Rat.natCast_add, Rat.natCast_mul, Rat.natCast_ofNat]
  clear large; grind

/-- The part of a summand that is due to one side with `k` intervals. -/
def sideExcess (k : Nat) : Rat := max (excess (k + 1)) (excess k)

theorem sideExcess_vanishes (k : Nat) (large : 54 ≤ k) : sideExcess k = 0 := by
  rw [sideExcess, excess_vanishes large, excess_vanishes (by omega)]; rfl

theorem summand_large {l r : Nat} (large : 107 ≤ l + r) :
    summand lowerBound l r = lowerBound (l + r + 1) + (sideExcess l + sideExcess r) := by
  have whole := excess_vanishes (k := l + r + 1 + 1) (by omega)
  have oneSide : (excess l = 0 ∧ excess (l + 1) = 0) ∨ (excess r = 0 ∧ excess (r + 1) = 0) :=
    (show 54 ≤ l ∨ 54 ≤ r by omega).imp (fun _ => ⟨excess_vanishes ‹_›, excess_vanishes (by omega)⟩)
      fun _ => ⟨excess_vanishes ‹_›, excess_vanishes (by omega)⟩
  simp only [summand, sideExcess, excess, Nat.add_sub_cancel, Rat.natCast_add, Rat.natCast_ofNat] at whole oneSide ⊢
  clear large; grind

theorem slower_when_large {n : Nat} (large : 107 ≤ n) :
    (n + 1 : Nat) * lowerBound (n + 1) ≤ sumOver (range (n + 1)) fun l => summand lowerBound l (n - l) := by
  have computed : 0 ≤ sumOver (range 54) sideExcess := by decide +kernel
  have each (l : Nat) (mem : l ∈ range (n + 1)) :
      summand lowerBound l (n - l) = lowerBound (n + 1) + (sideExcess l + sideExcess (n - l)) := by
    have := mem_range.1 mem
    rw [summand_large (by omega), show l + (n - l) = n by omega]
  rw [sumOver_congr each, sumOver_add, sumOver_add, sumOver_const, length_range, sumOver_range_reverse,
    sumOver_range_of_zero (by omega) sideExcess_vanishes]
  exact Rat.le_trans (Rat.add_zero _ ▸ Rat.le_refl) (Rat.add_le_add_left.2 (Rat.add_nonneg computed computed))

/-- The summand in natural numbers, with which the kernel is much faster. -/
def scaledSummand (l r : Nat) : Nat :=
  10000000 + max (scaledBound l + scaledBound (r - 1)) (scaledBound r + scaledBound (l - 1))

theorem summand_scaled (l r : Nat) : summand lowerBound l r = 1 / 10000000 * scaledSummand l r := by
  have cast_max (m n : Nat) : ((max m n : Nat) : Rat) = max (m : Rat) n := by
    simp only [Nat.max_def, Rat.max_def, Rat.natCast_le_natCast, apply_ite Nat.cast]
  simp only [summand, lowerBound, scaledSummand, cast_max, Rat.natCast_add, Rat.natCast_ofNat]
  clear cast_max; grind

theorem scaled_check : ∀ n < 107,
    (n + 1) * scaledBound (n + 1) ≤ ((range (n + 1)).map fun l => scaledSummand l (n - l)).sum := by decide +kernel

theorem slower_when_small {n : Nat} (small : n < 107) :
    (n + 1 : Nat) * lowerBound (n + 1) ≤ sumOver (range (n + 1)) fun l => summand lowerBound l (n - l) := by
  have checked := Rat.natCast_le_natCast.2 (scaled_check n small)
  rw [cast_sum, Rat.natCast_mul] at checked
  simp only [summand_scaled, sumOver_scale, lowerBound]
  generalize sumOver _ _ = total, ((n + 1 : Nat) : Rat) = α, (scaledBound (n + 1) : Rat) = bound at checked
  grind

theorem lowerBound_le (α : Nat) : lowerBound α ≤ recurrence α :=
  le_recurrence (by decide +kernel) α fun n _ => (Nat.lt_or_ge n 107).elim slower_when_small slower_when_large

/-- 7401/9998 is 0.7401·5000/4999. -/
theorem above_target {α : Nat} (positive : 1 ≤ α) (fits : α < 5000) : 7401 / 9998 * α < recurrence α := by
  have scaled : 7401 * 10000000 * α < 9998 * scaledBound α := by
    by_cases large : 53 ≤ α
    · rw [scaledBound, Nat.ble_eq_true_of_le large, cond_true]; omega
    · have small : ∀ α < 53, 1 ≤ α → 7401 * 10000000 * α < 9998 * scaledBound α := by decide +kernel
      exact small α (by omega) positive
  have cast := Rat.natCast_lt_natCast.2 scaled
  simp only [Rat.natCast_mul, Rat.natCast_ofNat] at cast
  refine Std.lt_of_lt_of_le ?_ (lowerBound_le α)
  unfold lowerBound
  clear scaled positive fits; grind

theorem overall_at_5000 : Statement.recurrence_5000 := by
  obtain ⟨least, min⟩ := leastRatio_exists (Δ := 5000) (by decide)
  refine ⟨least, min, ?_⟩
  obtain ⟨α, positive, fits, attained⟩ := (leastRatio_spec min).1
  have above := attained ▸ (Rat.lt_div_iff (Rat.natCast_pos.2 positive)).2 (above_target positive fits)
  clear min attained; grind

end Uisel
