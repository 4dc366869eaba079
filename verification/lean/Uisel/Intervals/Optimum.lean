import Uisel.Intervals.Cells

/-! The greedy pass finds an optimum, and what an optimum says about the rest of the input. -/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

theorem ascending_sorted (xs : List K) : (ascending xs).Pairwise (· ≤ ·) := by
  simpa [ascending] using pairwise_mergeSort (le := fun x y : K => x ≤ y) (by grind) (by grind) xs

theorem ascending_perm (xs : List K) : ascending xs ~ xs := mergeSort_perm _ _

theorem greedy_sublist (last : Option K) (xs : List K) : greedy last xs <+ xs := by
  fun_induction greedy last xs <;> simp [*, Sublist.cons]

theorem greedy_independent (last : Option K) (xs : List K) : Independent (last.toList ++ greedy last xs) := by
  fun_induction greedy last xs with
  | case1 last => cases last <;> simp [Independent]
  | case2 last x xs fits ih =>
    match last with
    | none => exact ih
    | some y =>
      exact pairwise_cons.2 ⟨forall_mem_cons.2 ⟨fits, fun z mem => clear_trans fits (rel_of_pairwise_cons ih mem)⟩, ih⟩
  | case3 _ _ _ _ ih => exact ih

/-- The greedy pass stays ahead: its next interval is no further right than that of any rival. -/
theorem greedy_ahead {last : Option K} {xs rival : List K} (sorted : xs.Pairwise (· ≤ ·))
    (independent : Independent rival) (available : ∀ y ∈ rival, y ∈ xs ∧ last.all (· ≺ y)) :
    rival.length ≤ (greedy last xs).length := by
  fun_induction greedy last xs generalizing rival with
  | case1 => simp [eq_nil_iff_forall_not_mem.2 fun y mem => not_mem_nil (available y mem).1]
  | case2 last x xs _ ih =>
    match rival with
    | [] => exact Nat.zero_le _
    | y :: rival =>
      have ahead : x ≤ y := by
        rcases mem_cons.1 (available y mem_cons_self).1 with rfl | mem
        · exact Std.le_refl _
        · exact rel_of_pairwise_cons sorted mem
      refine Nat.succ_le_succ (ih sorted.of_cons (Pairwise.of_cons independent) fun z mem => ?_)
      have apart : x ≺ z := clear_of_le_of_clear ahead (rel_of_pairwise_cons independent mem)
      exact ⟨mem_of_ne_of_mem (fun same : z = x => clear_irrefl x (same ▸ apart)) (available z (.tail _ mem)).1, apart⟩
  | case3 last x xs blocked ih =>
    refine ih sorted.of_cons independent fun y mem => ?_
    obtain ⟨mem, fits⟩ := available y mem
    exact ⟨mem_of_ne_of_mem (fun same : y = x => blocked (same ▸ fits)) mem, fits⟩

/-- In particular every input has an optimum. -/
theorem largestIndependent_optimal (xs : List K) : IsOptimum (largestIndependent xs) xs :=
  ⟨greedy_independent none _, fun _ mem => (ascending_perm xs).subset ((greedy_sublist _ _).subset mem),
    fun _ independent subset => greedy_ahead (ascending_sorted xs) independent fun _ mem =>
      ⟨(ascending_perm xs).symm.subset (subset mem), rfl⟩⟩

variable {opt input : List K}

theorem IsOptimum.independent (optimum : IsOptimum opt input) : Independent opt := optimum.1

theorem IsOptimum.subset (optimum : IsOptimum opt input) : opt ⊆ input := optimum.2.1

theorem IsOptimum.largest (optimum : IsOptimum opt input) {other : List K} (independent : Independent other)
    (subset : other ⊆ input) : other.length ≤ opt.length := optimum.2.2 other independent subset

/-- The same for disjoint intervals that are listed in any order: sort them. -/
theorem IsOptimum.largest_unsorted (optimum : IsOptimum opt input) {other : List K}
    (disjoint : other.Pairwise fun x y => x ≺ y ∨ y ≺ x) (subset : other ⊆ input) : other.length ≤ opt.length := by
  have perm := ascending_perm other
  rw [← perm.length_eq]
  refine optimum.largest ?_ fun _ mem => subset (perm.subset mem)
  refine ((ascending_sorted other).and (perm.symm.pairwise disjoint Or.symm)).imp fun ⟨le, either⟩ => ?_
  exact either.resolve_right fun apart => clear_irrefl _ (clear_of_le_of_clear le apart)

/-- Every interval meets one of the optimum, or else it could be added. So their cells are the same or adjacent. -/
theorem IsOptimum.near (optimum : IsOptimum opt input) {x : K} (mem : x ∈ input) :
    ∃ y ∈ opt, cell y - 1 ≤ cell x ∧ cell x ≤ cell y + 1 := by
  apply Classical.byContradiction fun far => ?_
  have apart (y : K) (hy : y ∈ opt) : x ≺ y ∨ y ≺ x := by
    have : ¬ (cell y - 1 ≤ cell x ∧ cell x ≤ cell y + 1) := fun near => far ⟨y, hy, near⟩
    exact Or.imp clear_of_gap clear_of_gap (by omega)
  exact Nat.not_succ_le_self _ <| optimum.largest_unsorted (other := x :: opt)
    (pairwise_cons.2 ⟨apart, Pairwise.imp Or.inl optimum.independent⟩) (cons_subset.2 ⟨mem, optimum.subset⟩)

theorem Independent.isOptimum {xs : List K} (independent : Independent xs) : IsOptimum xs xs :=
  ⟨independent, Subset.refl _, fun _ other subset => other.nodup.length_le_of_subset subset⟩

end Uisel
