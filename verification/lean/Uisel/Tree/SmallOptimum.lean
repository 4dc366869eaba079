import Uisel.Tree.Monotonicity
import Uisel.Tree.Independence

/-!
Lemma 2. One interval fills the slot `R` at its own cell. Of two, the first to arrive fills a slot, and the second is
fed to the child beyond that slot, where it fills one too. Lemma 1 carries this to any stream that contains them.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K] {rules : Rules} {a b : Int} {x y : K}

theorem slotR_filled {i : Int} {s : List K} (mem : x ∈ s) (right : inside i b x) : (slotR i b s).toList.length = 1 := by
  have := length_pos_of_mem (mem_filter.2 ⟨mem, right⟩)
  rw [slotR, length_slotAfter]; omega

theorem slotL_filled {i : Int} {s : List K} (mem : x ∈ s) (left : inside a i x) : (slotL a i s).toList.length = 1 := by
  have := length_pos_of_mem (mem_filter.2 ⟨mem, left⟩)
  rw [slotL, length_slotAfter]; omega

/-- The domain `[a, b)` has a split point just left of `x`, and `x` lies right of it. -/
def Rules.Catches (rules : Rules) (a b : Int) (x : K) : Prop := cell x ∈ rules.splitPoints a b ∧ cell x + 1 < b

theorem finds_one {s : List K} (catches : rules.Catches a b x) (mem : x ∈ s) :
    1 ≤ ((algorithm rules a b).run s).length := by
  have candidate := aroundR_le catches.1 s
  simp only [aroundR, length_append, slotR_filled mem (inside_iff.2 ⟨Int.le_refl _, catches.2⟩)] at candidate
  omega

theorem child_finds_one {i a' b' : Int} {c : Child} (domain : rules.domain a i b c = some (a', b'))
    (catches : rules.Catches a' b' y) (accepted : receives rules a i b c [x] y) :
    1 ≤ (childOutput rules a i b c [x, y]).length :=
  childOutput_eq (K := K) domain _ ▸ finds_one catches ((filter_sublist_fed c x [y]).subset (by simpa))

/-- What the proof needs of the top call on `[a, b)`, for two of its intervals `x ≺ y`. -/
structure Rules.CatchesPair (rules : Rules) (a b : Int) (x y : K) : Prop where
  within : inside a b x ∧ inside a b y
  splits : cell x ∈ rules.splitPoints a b ∧ cell y + 2 ∈ rules.splitPoints a b
  right : ∃ a' b', rules.domain a (cell x) b .AR = some (a', b') ∧ rules.Catches a' b' y
  left : ∃ a' b', rules.domain a (cell y + 2) b .AL = some (a', b') ∧ rules.Catches a' b' x

theorem pair_sublist {α : Type} {x y : α} {s : List α} (differ : x ≠ y) (hx : x ∈ s) (hy : y ∈ s) :
    [x, y] <+ s ∨ [y, x] <+ s := by
  induction s with
  | nil => cases hx
  | cons z s ih =>
    rcases mem_cons.1 hx with rfl | laterX
    · exact .inl (by simpa using mem_of_ne_of_mem differ.symm hy)
    rcases mem_cons.1 hy with rfl | laterY
    · exact .inr (by simpa)
    · exact (ih laterX laterY).imp (.cons z) (.cons z)

theorem finds_two {s : List K} (corrected : rules.misprint = false) (catches : rules.CatchesPair a b x y)
    (apart : x ≺ y) (hx : x ∈ s) (hy : y ∈ s) : 2 ≤ ((algorithm rules a b).run s).length := by
  obtain ⟨within, splits, ⟨_, _, domainR, catchesY⟩, ⟨_, _, domainL, catchesX⟩⟩ := catches
  have cells := cell_lt_of_clear apart
  simp only [inside_iff] at within
  rcases pair_sublist (fun same : x = y => clear_irrefl y (same ▸ apart)) hx hy with order | order <;>
    refine Nat.le_trans ?_ (run_mono rules a b order)
  · have right : inside (cell x) b x ∧ inside (cell x) b y := by simp only [inside_iff]; omega
    have child := child_finds_one (x := x) domainR catchesY (by simp [receives, right, apart])
    have candidate := aroundR_le splits.1 [x, y]
    simp only [aroundR, length_append, slotR_filled mem_cons_self right.1] at candidate
    omega
  · have left : inside a (cell y + 2) y ∧ inside a (cell y + 2) x := by simp only [inside_iff]; omega
    have child := child_finds_one (x := y) domainL catchesX (by simp [receives, left, apart, corrected])
    have candidate := aroundL_le splits.2 [y, x]
    simp only [aroundL, length_append, slotL_filled mem_cons_self left.1] at candidate
    omega

theorem small_optimum (corrected : rules.misprint = false)
    (one : ∀ (K : Type) [FloorRing K] (Δ : Int) (x : K), 0 ≤ cell x → cell x + 1 < Δ →
      rules.Catches (rules.root Δ).1 (rules.root Δ).2 x)
    (two : ∀ (K : Type) [FloorRing K] (Δ : Int) (x y : K), 0 ≤ cell x → cell x < cell y → cell y + 1 < Δ →
      rules.CatchesPair (rules.root Δ).1 (rules.root Δ).2 x y) : Lemma2 rules := by
  intro K _ Δ opt s within optimum small
  obtain ⟨independent, subset⟩ := algorithm_valid rules K (rules.root Δ).1 (rules.root Δ).2 s
  refine Nat.le_antisymm (optimum.largest independent subset) ?_
  match opt, optimum with
  | [], _ => exact Nat.zero_le _
  | [x], optimum =>
    have mem : x ∈ s := optimum.subset (by simp)
    exact finds_one (one K Δ x (within.cells mem).1 (within.cells mem).2) mem
  | [x, y], optimum =>
    have apart : x ≺ y := rel_of_pairwise_cons optimum.independent (by simp)
    obtain ⟨hx, hy⟩ : x ∈ s ∧ y ∈ s := by simpa using optimum.subset
    exact finds_two corrected (two K Δ x y (within.cells hx).1 (cell_lt_of_clear apart) (within.cells hy).2) apart hx hy
  | _ :: _ :: _ :: _, _ => simp at small

theorem paper_small_optimum : Lemma2 paper := by
  refine small_optimum rfl (fun _ _ _ _ _ _ => ?_) fun _ _ _ _ _ _ _ _ => ⟨?_, ?_, ⟨_, _, rfl, ?_⟩, ⟨_, _, rfl, ?_⟩⟩ <;>
    simp only [Rules.Catches, paper, mem_fromTo, inside_iff] <;> omega

theorem repaired_small_optimum : Lemma2 repaired := by
  refine small_optimum rfl (fun _ _ _ _ _ _ => ?_) fun _ _ _ _ _ _ _ _ =>
    ⟨?_, ?_, ⟨_, _, if_pos ?_, ?_⟩, ⟨_, _, if_pos ?_, ?_⟩⟩ <;>
    simp only [Rules.Catches, repaired, mem_fromTo, inside_iff] <;> omega

end Uisel
