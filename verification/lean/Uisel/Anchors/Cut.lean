import Uisel.Anchors.Covering
import Uisel.Anchors.Stretches

/-!
Cut the optimum greedily into longest served stretches, and drop one interval after each. A dropped interval
leaves a cell between two blocks, so anchors holds stand-ins for all the others.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K] {depth count : Nat} {safe : K → Prop} {s : List K}

open Classical in
/-- How many of `rest` the greedy cut drops in this order, with `stretch` open. -/
noncomputable def dropped (depth : Nat) (safe : K → Prop) (order : List K) : (stretch rest : List K) → Nat
  | _, [] => 0
  | stretch, y :: rest =>
    if Served depth safe (stretch ++ [y]) order then dropped depth safe order (stretch ++ [y]) rest
    else 1 + dropped depth safe order [] rest

theorem dropped_filter {p : Int → Bool} {stretch rest : List K} (pass : ∀ y ∈ stretch ++ rest, p (cell y)) :
    dropped depth safe (s.filter fun x => p (cell x)) stretch rest = dropped depth safe s stretch rest := by
  induction rest generalizing stretch with
  | nil => rfl
  | cons y rest ih =>
    rw [append_cons] at pass
    obtain ⟨grown, later⟩ := forall_mem_append.1 pass
    rw [dropped, dropped, ih pass, ih (stretch := []) later, served_filter grown]

theorem Served.covers {t : List K} (truly : ∀ y, safe y → IsSafe count s y) :
    Served depth safe t s → Covers depth count s (AmidCells (t.map cell)) t.length
  | ⟨block, independent, cells, fits⟩ => by
    rw [← length_map cell, ← cells, length_map]
    exact block_covers truly fits independent

theorem cut_covers (truly : ∀ y, safe y → IsSafe count s y) (stretch rest : List K)
    (served : Served depth safe stretch s) (independent : Independent (stretch ++ rest)) :
    ∃ n, Covers depth count s (AmidCells ((stretch ++ rest).map cell)) n ∧
      n + dropped depth safe s stretch rest = (stretch ++ rest).length := by
  fun_induction dropped depth safe s stretch rest with
  | case1 stretch => rw [append_nil]; exact ⟨_, served.covers truly, rfl⟩
  | case2 stretch y rest grows ih => rw [append_cons] at independent ⊢; exact ih grows independent
  | case3 stretch y rest _ ih =>
    obtain ⟨-, ofRest, across⟩ := pairwise_append.1 independent
    obtain ⟨n, covers, total⟩ := ih served_nil ofRest.of_cons
    have gap : ∀ x ∈ stretch, ∀ z ∈ rest, cell x + 2 ≤ cell z := fun x hx z hz => by
      have := cell_lt_of_clear (across x hx y mem_cons_self)
      have := cell_lt_of_clear (rel_of_pairwise_cons ofRest hz)
      omega
    exact ⟨_, ((served.covers truly).join_across_gap gap covers).mono fun _ => .mono (by simp),
      by simp at total ⊢; omega⟩

end Uisel.Anchors
