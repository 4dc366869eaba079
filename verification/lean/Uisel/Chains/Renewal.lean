import Uisel.Chains.Rho

/-!
The greedy cut of `n` intervals in random order skips at most n / (E[L] + 1) on average, for every `n`.

No limit is taken. Blocks only get harder to extend: P(L ≥ m + j) ≤ P(L ≥ m)·P(L ≥ j). So a block that is already open
has no more to come, on average, than a fresh one. One induction on the intervals still to be cut does the rest.
-/

namespace Uisel
open List

variable {α : Type} {depth : Nat}

open Classical in
/-- How many of `rest` the greedy cut skips in this order, with `block` open. Unlike `kept`, it ignores the cells. -/
noncomputable def skipped (depth : Nat) (order : List α) : (block rest : List α) → Nat
  | _, [] => 0
  | block, y :: rest =>
    if Fits depth depth (block ++ [y]) order then skipped depth order (block ++ [y]) rest
    else 1 + skipped depth order [] rest

theorem skipped_filter {p : α → Bool} (order : List α) {block rest : List α} (pass : ∀ x ∈ block ++ rest, p x) :
    skipped depth (order.filter p) block rest = skipped depth order block rest := by
  induction rest generalizing block with
  | nil => rfl
  | cons y rest ih =>
    rw [append_cons] at pass
    obtain ⟨grown, later⟩ := forall_mem_append.1 pass
    rw [skipped, skipped, ih pass, ih (block := []) later, fits_filter grown]

/-- The sum of P(L ≥ k) over k ≥ m. At m = 0 it is E[L] + 1. -/
def tailSum (depth m : Nat) : Rat := sumOver (range (2 * depth + 1)) fun j => blockChance (m + j) depth depth

theorem tailSum_zero : tailSum depth 0 = meanBlock depth (2 * depth) + 1 := by
  simp only [tailSum, Nat.zero_add, sumOver_range_succ', meanBlock_eq, blockChance, Rat.add_comm]

theorem tailSum_succ (m : Nat) : tailSum depth m = blockChance m depth depth + tailSum depth (m + 1) := by
  rw [tailSum, ← sumOver_range_of_zero (Nat.le_succ _) fun _ _ => blockChance_long (by omega), sumOver_range_succ']
  simp only [tailSum, Nat.add_zero, Nat.add_assoc, Nat.add_comm 1]

theorem tailSum_le (m : Nat) : tailSum depth m ≤ blockChance m depth depth * tailSum depth 0 := by
  simp only [tailSum, ← sumOver_scale, Nat.zero_add]
  exact sumOver_mono fun j _ => blockChance_add m j depth depth

theorem tailSum_pos : 0 < tailSum depth 0 := by
  have : 0 ≤ meanBlock depth (2 * depth) := mean_nonneg fun _ => Rat.natCast_nonneg
  rw [tailSum_zero]; grind

variable [DecidableEq α]

/-- The expected skips, counted only in the orders in which `block` is a block. -/
noncomputable def expectedSkips (depth : Nat) (l block rest : List α) : Rat :=
  mean l fun s => indicator (Fits depth depth block s) * skipped depth s block rest

/-- Either the block grows, or it ends here. Whether it ends is independent of how the rest is then cut. -/
theorem expectedSkips_cons {l block rest : List α} {y : α} (distinct : l.Nodup) (sub : (block ++ [y]) ++ rest <+ l) :
    expectedSkips depth l block (y :: rest) = expectedSkips depth l (block ++ [y]) rest +
      (blockChance block.length depth depth - blockChance (block.length + 1) depth depth) *
        (1 + expectedSkips depth l [] rest) := by
  let ends (s : List α) := indicator (Fits depth depth block s) - indicator (Fits depth depth (block ++ [y]) s)
  have grown := (sublist_append_left _ _).trans sub
  have chance : mean l ends = blockChance block.length depth depth - blockChance (block.length + 1) depth depth := by
    rw [mean_sub, chance_among distinct grown, chance_among distinct ((sublist_append_left _ _).trans grown)]; simp
  have disjoint := (nodup_append.1 (distinct.sublist sub)).2.2
  have independent := mean_mul (· ∈ block ++ [y]) l (f := ends) (g := fun s => 1 + skipped depth s [] rest)
    (fun s => by simp only [ends]; rw [fits_filter fun _ mem => by simp [mem], fits_filter fun _ => decide_eq_true])
    (fun s => by rw [skipped_filter]; exact fun x mem => not_decide_eq_true.mpr fun also => disjoint x also x mem rfl)
  rw [mean_add, mean_const, chance] at independent
  simp only [expectedSkips, indicator_true fits_nil, Rat.one_mul]
  rw [← independent, ← mean_add]
  refine mean_congr fun s _ => ?_
  by_cases grows : Fits depth depth (block ++ [y]) s
  · simp [ends, skipped, indicator, grows, grows.part (sublist_append_left _ _), Rat.sub_self, Rat.add_zero]
  · simp [ends, skipped, indicator_false id, grows, Rat.sub_eq_add_neg, Rat.add_zero, Rat.zero_add]

theorem blockChance_succ_le (m : Nat) : blockChance (m + 1) depth depth ≤ blockChance m depth depth := by
  rw [blockChance_eq, ← length_range (n := m), ← chance_among nodup_range (range_sublist.2 m.le_succ), length_range]
  exact mean_mono fun _ _ => indicator_mono (Fits.part (range_sublist.2 m.le_succ))

theorem expectedSkips_le {l : List α} (distinct : l.Nodup) (block rest : List α) (sub : block ++ rest <+ l) :
    tailSum depth 0 * expectedSkips depth l block rest ≤
      blockChance block.length depth depth * (rest.length + tailSum depth 0) - tailSum depth block.length := by
  induction rest generalizing block with
  | nil =>
    have := tailSum_le (depth := depth) block.length
    simp [expectedSkips, skipped, mean_const]; grind
  | cons y rest ih =>
    rw [append_cons] at sub
    have grows := ih (block ++ [y]) sub
    have afresh := Rat.mul_le_mul_of_nonneg_left (ih [] ((sublist_append_right _ _).trans sub))
      ((Rat.le_iff_sub_nonneg _ _).1 (blockChance_succ_le (depth := depth) block.length))
    rw [expectedSkips_cons distinct sub, tailSum_succ block.length]
    simp only [length_append, length_cons, length_nil, Nat.zero_add, blockChance, Rat.natCast_add, Rat.natCast_ofNat]
      at grows afresh ⊢
    clear ih sub distinct; grind

/-- The cut keeps the share ρ of any number of intervals. -/
theorem cut_keeps_rho {l : List α} (distinct : l.Nodup) :
    rho depth * l.length ≤ mean l fun s => l.length - skipped depth s [] l := by
  have bound := expectedSkips_le (depth := depth) distinct [] l (.refl _)
  simp only [expectedSkips, indicator_true fits_nil, Rat.one_mul, length_nil, blockChance] at bound
  refine Rat.le_of_mul_le_mul_left ?_ (tailSum_pos (depth := depth))
  rw [mean_sub, mean_const, rho, ← tailSum_zero, ← Rat.mul_assoc, mul_div_self tailSum_pos]
  rw [tailSum_zero] at bound ⊢
  generalize mean l _ = skips at bound ⊢
  grind

end Uisel
