import Uisel.Statements

/-! Order and cells. After this file, little more is needed of the endpoints than these facts. -/

namespace Uisel
open List

variable {K : Type} [FloorRing K] {x y z : K}

theorem le_cell {n : Int} : n ≤ cell x ↔ (n : K) ≤ x := FloorRing.le_floor

theorem cell_mono (le : x ≤ y) : cell x ≤ cell y := le_cell.2 (Std.le_trans (le_cell.1 (Int.le_refl _)) le)

theorem cell_add (x : K) (n : Int) : cell (x + (n : K)) = cell x + n := by
  have key (m : Int) : m ≤ cell (x + (n : K)) ↔ m - n ≤ cell x := by
    rw [le_cell, le_cell, Lean.Grind.Ring.intCast_sub]
    generalize (m : K) = p, (n : K) = q
    grind
  have := key (cell x + n)
  have := key (cell (x + (n : K)))
  omega

theorem cell_add_one (x : K) : cell (x + 1) = cell x + 1 := by
  rw [← cell_add, Lean.Grind.Ring.intCast_one]

theorem shift_back (x : K) (n : Int) : x - (n : K) + (n : K) = x := by
  generalize (n : K) = q
  grind

theorem cell_sub (x : K) (n : Int) : cell (x - (n : K)) = cell x - n := by
  have := cell_add (x - (n : K)) n
  rw [shift_back] at this
  omega

theorem inside_iff {a b : Int} : inside a b x ↔ a ≤ cell x ∧ cell x + 1 < b := by
  rw [inside, decide_eq_true_iff, le_cell, ← cell_add_one, ← Int.not_le, le_cell, Std.not_le]

theorem clear_iff : x ≺ y ↔ x + 1 < y := decide_eq_true_iff

/-- Independent intervals lie in different cells. -/
theorem cell_lt_of_clear (apart : x ≺ y) : cell x < cell y := by
  have := cell_mono (Std.le_of_lt (clear_iff.1 apart))
  rwa [cell_add_one] at this

/-- Intervals with a cell between them are independent. -/
theorem clear_of_gap (gap : cell x + 2 ≤ cell y) : x ≺ y :=
  clear_iff.2 <| Std.not_le.1 fun le => by have := cell_mono le; rw [cell_add_one] at this; omega

theorem clear_of_le_of_clear (le : x ≤ y) (apart : y ≺ z) : x ≺ z := by rw [clear_iff] at *; grind

theorem clear_of_clear_of_le (apart : x ≺ y) (le : y ≤ z) : x ≺ z := by rw [clear_iff] at *; grind

theorem lt_of_cell_lt (lt : cell x < cell y) : x < y := Std.not_le.1 fun le => by have := cell_mono le; omega

theorem clear_trans (first : x ≺ y) (second : y ≺ z) : x ≺ z :=
  clear_of_gap (by have := cell_lt_of_clear first; have := cell_lt_of_clear second; omega)

theorem clear_irrefl (x : K) : ¬ x ≺ x := fun apart => Int.lt_irrefl _ (cell_lt_of_clear apart)

theorem clear_add (d : K) (apart : x ≺ y) : x + d ≺ y + d := by rw [clear_iff] at *; grind

theorem clear_sub (d : K) (apart : x ≺ y) : x - d ≺ y - d := by rw [clear_iff] at *; grind

theorem Independent.nodup {xs : List K} (independent : Independent xs) : xs.Nodup :=
  Pairwise.imp (fun {x y} apart (same : x = y) => clear_irrefl x (by rwa [← same] at apart)) independent

theorem Independent.sublist {xs ys : List K} (independent : Independent ys) (sub : xs <+ ys) : Independent xs :=
  Pairwise.sublist sub independent

theorem Within.cells {a b : Int} {xs : List K} (within : Within a b xs) (mem : x ∈ xs) : a ≤ cell x ∧ cell x + 1 < b :=
  inside_iff.1 (within x mem)

/-- `[a, b)` has `b - a - 1` cells, so it holds no more independent intervals than that. -/
theorem Independent.length_le {a b : Int} {xs : List K} (independent : Independent xs) (within : Within a b xs) :
    xs.length ≤ (b - a - 1).toNat := by
  induction xs generalizing a with
  | nil => exact Nat.zero_le _
  | cons x xs ih =>
    have first := within.cells mem_cons_self
    have rest : Within (a + 1) b xs := fun y mem => by
      have := cell_lt_of_clear (rel_of_pairwise_cons independent mem)
      have := within.cells (mem_cons_of_mem _ mem)
      exact inside_iff.2 (by omega)
    have := ih (Pairwise.of_cons independent) rest
    rw [length_cons]; omega

end Uisel
