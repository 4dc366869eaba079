import Uisel.Intervals.Cells

/-! What holds of every selector, and of a slot that keeps the least or the greatest. -/

namespace Uisel
open List

/-- Induction on a stream by its latest arrival. -/
theorem stream_induction {α : Type} {P : List α → Prop} (nil : P []) (arrival : ∀ s x, P s → P (s ++ [x]))
    (s : List α) : P s := by
  rw [← reverse_reverse s]
  induction s.reverse with
  | nil => exact nil
  | cons x earlier ih => exact reverse_cons ▸ arrival _ x ih

theorem length_flatMap_le {α β : Type} {l : List α} {f : α → List β} {n : Nat} (each : ∀ x ∈ l, (f x).length ≤ n) :
    (l.flatMap f).length ≤ l.length * n := by
  induction l with
  | nil => simp
  | cons x l ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 each
    have := ih tail
    rw [flatMap_cons, length_append, length_cons, Nat.succ_mul]; omega

theorem length_fromTo (a b : Int) : (fromTo a b).length = (b + 1 - a).toNat := by simp [fromTo]

theorem fromTo_ascending (a b : Int) : (fromTo a b).Pairwise (· < ·) :=
  pairwise_map.2 (pairwise_lt_range.imp fun _ => by omega)

theorem fromTo_nodup (a b : Int) : (fromTo a b).Nodup := (fromTo_ascending a b).imp Int.ne_of_lt

theorem length_eraseReps_le {α : Type} [BEq α] (l : List α) : l.eraseReps.length ≤ l.length := by
  have loop (x : α) (rest done : List α) :
      (eraseRepsBy.loop (· == ·) x rest done).length ≤ rest.length + done.length + 1 := by
    fun_induction eraseRepsBy.loop (· == ·) x rest done <;> simp at * <;> omega
  match l with
  | [] => exact Nat.le_refl _
  | x :: rest => exact loop x rest []

variable {K σ : Type}

theorem Selector.after_arrival (A : Selector K σ) (s : List K) (x : K) : A.after (s ++ [x]) = A.step (A.after s) x := by
  simp [Selector.after]

theorem Selector.size_nonneg (A : Selector K σ) (s : List K) : 0 ≤ A.size s := Rat.natCast_nonneg

variable [FloorRing K]

/-- There are no more distinct intervals than filled slots. -/
theorem Selector.storesAtMost {A : Selector K σ} {s : List K} {n : Nat} (slots : (A.held (A.after s)).length ≤ n) :
    A.StoresAtMost s n :=
  ⟨slots, Nat.le_trans (length_eraseReps_le _) (by rwa [ascending, length_mergeSort])⟩

/-- `keep` holds on to whichever is `ahead` of the other. This is what `lesser` and `greater` share. -/
structure KeepsAhead (keep : Option K → K → K) (ahead : K → K → Prop) : Prop where
  trans : ∀ {x y z}, ahead x y → ahead y z → ahead x z
  old_or_new : ∀ slot x, slot = some (keep slot x) ∨ keep slot x = x
  ahead_of_new : ∀ slot x, ahead (keep slot x) x
  ahead_of_old : ∀ y x, ahead (keep (some y) x) y

theorem lesser_keeps : KeepsAhead (K := K) lesser (· ≤ ·) where
  trans := Std.le_trans
  old_or_new slot x := by cases slot <;> grind [lesser]
  ahead_of_new slot x := by cases slot <;> grind [lesser]
  ahead_of_old y x := by grind [lesser]

theorem greater_keeps : KeepsAhead (K := K) greater fun x y => y ≤ x where
  trans first second := Std.le_trans second first
  old_or_new slot x := by cases slot <;> grind [greater]
  ahead_of_new slot x := by cases slot <;> grind [greater]
  ahead_of_old y x := by grind [greater]

end Uisel
