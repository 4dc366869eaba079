import Uisel.Chains.Blocks

/-! L is at least `m` exactly when the first `m` neighbours form a block. So E[L] is the sum of those chances. -/

namespace Uisel
open List

theorem firstBlock_eq_sum (depth : Nat) (order : List Nat) (n : Nat) :
    firstBlock depth order n = sumOver (range n) fun m => indicator (Fits depth depth (range (m + 1)) order) := by
  induction n with
  | zero => rfl
  | succ n ih =>
    rw [firstBlock]
    split
    next whole =>
      rw [sumOver_congr fun m mem => indicator_true (Fits.part (range_sublist.2 (mem_range.1 mem)) whole),
        ← length_eq_sumOver, length_range]
    next spoiled => rw [ih, sumOver_range_succ, indicator_false (p := Fits _ _ _ _) spoiled, Rat.add_zero]

theorem meanBlock_eq (depth n : Nat) :
    meanBlock depth n = sumOver (range n) fun m => blockChance (m + 1) depth depth := by
  simp only [meanBlock, firstBlock_eq_sum, mean_sumOver]
  exact sumOver_congr fun m mem => by rw [chance_among nodup_range (range_sublist.2 (mem_range.1 mem)), length_range]

/-- No block is longer than `2 * depth`, so a longer run changes nothing. -/
theorem meanBlock_long {depth n : Nat} (long : 2 * depth ≤ n) : meanBlock depth n = meanBlock depth (2 * depth) := by
  simp only [meanBlock_eq]
  exact sumOver_range_of_zero long fun _ _ => blockChance_long (by omega)

theorem rho_values : [1, 2, 3, 4, 5].map rho = [2 / 3, 35 / 47, 283 / 373, 64243 / 84403, 1448539 / 1902139] := by
  simp only [map_cons, map_nil, rho, meanBlock_eq]
  decide +kernel

theorem rho_formula : Statement.chains_rho := by
  have computed : ∀ depth ∈ [1, 2, 3, 4], meanBlock depth (2 * depth) = blockFormula depth := by
    simp only [meanBlock_eq]
    decide +kernel
  exact fun depth mem =>
    ⟨by rw [rho, computed depth mem], fun n long => (meanBlock_long long).trans (computed depth mem)⟩

end Uisel
