import Std.Data.HashMap.Lemmas
import Uisel.Intervals.Optimum
import Uisel.Intervals.Selectors

/-!
The state of the shifting windows after a stream: a window is active once it has held an interval, and its copy has seen
exactly the intervals that lie in it. Validity and the count of the copies follow.
-/

namespace Uisel
open List

variable {K σ : Type} [FloorRing K] {A : Selector K σ} {Δ : Nat} {w : Int} {s : List K} {x : K}

/-- The stream as the window `[w, w + Δ)` sees it. -/
def seenBy (Δ : Nat) (w : Int) (s : List K) : List K := (s.filter (inside w (w + Δ))).map (· - (w : K))

theorem seenBy_within : Within 0 Δ (seenBy Δ w s) := by
  intro _ mem
  obtain ⟨x, lies, rfl⟩ := mem_map.1 mem
  have := inside_iff.1 (mem_filter.1 lies).2
  rw [inside_iff, cell_sub]; omega

theorem update_each (update : Int → Option σ → σ) {keys : List Int} (distinct : keys.Nodup)
    (table : Std.HashMap Int σ) :
    (keys.foldl (fun table k => table.insert k (update k table[k]?)) table)[w]? =
      if w ∈ keys then some (update w table[w]?) else table[w]? := by
  induction keys generalizing table with
  | nil => simp
  | cons k keys ih =>
    obtain ⟨fresh, distinct⟩ := nodup_cons.1 distinct
    rw [foldl_cons, ih distinct, Std.HashMap.getElem?_insert]
    clear ih; grind

theorem copy_after (s : List K) :
    ((windows A Δ).after s)[w]? = if seenBy Δ w s = [] then none else some (A.after (seenBy Δ w s)) := by
  induction s using stream_induction with
  | nil => exact Std.HashMap.getElem?_empty
  | arrival s x ih =>
    rw [Selector.after_arrival]
    refine (update_each (fun w copy => A.step (copy.getD A.start) (x - (w : K))) (fromTo_nodup _ _) _).trans ?_
    have holds : w ∈ fromTo (cell x + 2 - Δ) (cell x) ↔ inside w (w + Δ) x := by rw [mem_fromTo, inside_iff]; omega
    simp only [ih, holds]
    by_cases lies : inside w (w + Δ) x
    · have seen : seenBy Δ w (s ++ [x]) = seenBy Δ w s ++ [x - (w : K)] := by simp [seenBy, lies]
      by_cases first : seenBy Δ w s = [] <;> simp [lies, seen, first, Selector.after]
    · have seen : seenBy Δ w (s ++ [x]) = seenBy Δ w s := by simp [seenBy, lies]
      rw [if_neg lies, seen]

theorem mem_active {copy : σ} :
    (w, copy) ∈ ((windows A Δ).after s).toList ↔ seenBy Δ w s ≠ [] ∧ A.after (seenBy Δ w s) = copy := by
  simp [Std.HashMap.mem_toList_iff_getElem?_eq_some, copy_after]

/-- An active window holds an interval, which is within one cell of an interval of the optimum. -/
theorem count_active {opt : List K} (optimum : IsOptimum opt s) :
    ((windows A Δ).after s).size ≤ (Δ + 1) * opt.length := by
  let starts := ((windows A Δ).after s).toList.map (·.1)
  have distinct : starts.Nodup := pairwise_map.2 (Std.HashMap.distinct_keys_toList.imp (by simp))
  have near : starts ⊆ opt.flatMap fun y => fromTo (cell y + 1 - Δ) (cell y + 1) := by
    intro _ mem
    obtain ⟨⟨w, copy⟩, active, rfl⟩ := mem_map.1 mem
    obtain ⟨x, mem, lies⟩ : ∃ x ∈ s, inside w (w + Δ) x := by simpa [seenBy] using (mem_active.1 active).1
    obtain ⟨y, optimal, close⟩ := optimum.near mem
    exact mem_flatMap.2 ⟨y, optimal, by rw [inside_iff] at lies; rw [mem_fromTo]; omega⟩
  rw [← Std.HashMap.length_toList, ← length_map (·.1), Nat.mul_comm]
  exact Nat.le_trans (distinct.length_le_of_subset near) (length_flatMap_le fun y _ => by rw [length_fromTo]; omega)

theorem windows_store {opt : List K} {n : Nat} (each : ∀ t, (A.held (A.after t)).length ≤ n)
    (optimum : IsOptimum opt s) : (windows A Δ).StoresAtMost s ((Δ + 1) * n * opt.length) := by
  refine Selector.storesAtMost (Nat.le_trans (length_flatMap_le (n := n) fun ⟨w, copy⟩ active => ?_) ?_)
  · rw [length_map, ← (mem_active.1 active).2]; exact each _
  · rw [Std.HashMap.length_toList, Nat.mul_right_comm]; exact Nat.mul_le_mul_right n (count_active optimum)

/-- What the window at `w` returns, moved back into place. -/
def windowOutput (A : Selector K σ) (Δ : Nat) (w : Int) (s : List K) : List K :=
  (A.run (seenBy Δ w s)).map (· + (w : K))

variable (valid : ∀ t, Within 0 Δ t → A.ValidOn t)
include valid

theorem windowOutput_independent : Independent (windowOutput A Δ w s) :=
  pairwise_map.2 (Pairwise.imp (clear_add _) (valid _ seenBy_within).1)

theorem mem_windowOutput (mem : x ∈ windowOutput A Δ w s) : x ∈ s ∧ inside w (w + Δ) x := by
  obtain ⟨_, returned, rfl⟩ := mem_map.1 mem
  obtain ⟨y, seen, rfl⟩ := mem_map.1 ((valid _ seenBy_within).2 returned)
  exact (shift_back y w).symm ▸ mem_filter.1 seen

/-- The output is an optimum of what all the windows return. One that is not active would return nothing. -/
theorem windows_output (s : List K) :
    ∃ union, IsOptimum ((windows A Δ).run s) union ∧ ∀ x, x ∈ union ↔ ∃ w, x ∈ windowOutput A Δ w s := by
  refine ⟨_, largestIndependent_optimal _, fun x => mem_flatMap.trans ⟨?_, ?_⟩⟩
  · rintro ⟨⟨w, copy⟩, active, mem⟩
    obtain ⟨-, rfl⟩ := mem_active.1 active
    exact ⟨w, mem⟩
  · rintro ⟨w, mem⟩
    have nonempty : seenBy Δ w s ≠ [] := ne_nil_of_mem (mem_map_of_mem (mem_filter.2 (mem_windowOutput valid mem)))
    exact ⟨(w, _), mem_active.2 ⟨nonempty, rfl⟩, mem⟩

theorem windows_valid (s : List K) : (windows A Δ).ValidOn s :=
  have ⟨_, optimum, union⟩ := windows_output valid s
  ⟨optimum.independent, fun x mem =>
    ((union x).1 (optimum.subset mem)).elim fun _ mem => (mem_windowOutput valid mem).1⟩

end Uisel
