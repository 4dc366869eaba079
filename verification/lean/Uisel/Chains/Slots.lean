import Std.Data.HashMap.Lemmas
import Uisel.Intervals.Selectors

/-!
The slots of chains after a stream. Forward and backward slots are mirror images, so each fact is proved once, for a
`Direction`. A slot only moves ahead, so whatever continued it once continues it ever after.
-/

namespace Uisel
open List

/-- Forward or backward. `behind` is the side on which a chain starts, and slots move towards it. -/
structure Direction (K : Type) [FloorRing K] where
  behind : Int
  continues : K → K → Bool
  keep : Option K → K → K
  ahead : K → K → Prop
  keeps : KeepsAhead keep ahead
  unit : behind = -1 ∨ behind = 1
  continues_ahead : ∀ {f g x}, ahead f g → continues g x → continues f x
  continues_trans : ∀ {x y z}, continues x y → continues y z → continues x z
  /-- Unless they are neighbours, two intervals of a chain may be replaced by any others of their cells. -/
  continues_far : ∀ {x y f g}, continues x y → cell x ≠ cell y + behind → cell f = cell x → cell g = cell y →
    continues f g

variable {K : Type} [FloorRing K]

def forward : Direction K where
  behind := -1
  continues f x := f ≺ x
  keep := lesser
  ahead := (· ≤ ·)
  keeps := lesser_keeps
  unit := .inl rfl
  continues_ahead := clear_of_le_of_clear
  continues_trans := clear_trans
  continues_far apart _ _ _ := clear_of_gap (by have := cell_lt_of_clear apart; omega)

def backward : Direction K where
  behind := 1
  continues g x := x ≺ g
  keep := greater
  ahead x y := y ≤ x
  keeps := greater_keeps
  unit := .inr rfl
  continues_ahead le apart := clear_of_clear_of_le apart le
  continues_trans first second := clear_trans second first
  continues_far apart _ _ _ := clear_of_gap (by have := cell_lt_of_clear apart; omega)

namespace Direction
variable (d : Direction K) (depth : Nat)

def slots (s : List K) : Slots K := s.foldl (offer depth d.behind d.continues d.keep) ∅

/-- The content of the slot of cell `c` and level `j`. -/
def slot (s : List K) (c : Int) (j : Nat) : Option K := (d.slots depth s)[(c, j)]?

/-- The loop over the levels writes to the arrival's cell and reads the next one, so its turns do not interfere. -/
theorem offer_lookup (table : Slots K) (x : K) (c : Int) (j : Nat) :
    (offer depth d.behind d.continues d.keep table x)[(c, j)]? =
      if cell x = c ∧ j < depth ∧ (j = 0 ∨ table[(c + d.behind, j - 1)]?.any (d.continues · x)) then
        some (d.keep table[(c, j)]? x)
      else table[(c, j)]? := by
  have moves : cell x ≠ cell x + d.behind := by have := d.unit; omega
  induction depth generalizing c j with
  | zero => simp [offer]
  | succ depth ih =>
    unfold offer at ih ⊢
    rw [range_succ, foldl_append, foldl_cons, foldl_nil]
    generalize foldl _ table (range depth) = before at ih ⊢
    have neighbour := (ih (cell x + d.behind) (depth - 1)).trans (if_neg fun same => moves same.1)
    have own := (ih (cell x) depth).trans (if_neg fun lower => Nat.lt_irrefl _ lower.2.1)
    rw [neighbour, own, apply_ite (fun t : Slots K => t[(c, j)]?), Std.HashMap.getElem?_insert, ih]
    clear ih neighbour own; grind

theorem slot_nil (c : Int) (j : Nat) : d.slot depth [] c j = none := Std.HashMap.getElem?_empty

theorem slot_arrival (s : List K) (x : K) (c : Int) (j : Nat) : d.slot depth (s ++ [x]) c j =
    if cell x = c ∧ j < depth ∧ (j = 0 ∨ (d.slot depth s (c + d.behind) (j - 1)).any (d.continues · x)) then
      some (d.keep (d.slot depth s c j) x)
    else d.slot depth s c j := by
  simp only [slot, slots, foldl_append]; exact d.offer_lookup depth _ x c j

variable {d depth} {s : List K} {c : Int} {j : Nat} {f : K}

/-- A filled slot stays as it is, or moves ahead. -/
theorem slot_moves (x : K) (holds : d.slot depth s c j = some f) :
    ∃ g, d.slot depth (s ++ [x]) c j = some g ∧ (g = f ∨ d.ahead g f) := by
  rw [slot_arrival, holds]
  split
  · exact ⟨_, rfl, .inr (d.keeps.ahead_of_old f x)⟩
  · exact ⟨f, rfl, .inl rfl⟩

theorem still_continues (x : K) (continues : (d.slot depth s c j).any (d.continues · f)) :
    (d.slot depth (s ++ [x]) c j).any (d.continues · f) := by
  obtain ⟨old, holds, continues⟩ := (Option.any_eq_true _ _).1 continues
  obtain ⟨new, now, rfl | ahead⟩ := slot_moves x holds <;> rw [now]
  · exact continues
  · exact d.continues_ahead ahead continues

/-- A slot holds an arrival of its own cell, which continues the slot before it. -/
theorem slot_content (holds : d.slot depth s c j = some f) :
    f ∈ s ∧ cell f = c ∧ j < depth ∧ (j = 0 ∨ (d.slot depth s (c + d.behind) (j - 1)).any (d.continues · f)) := by
  induction s using stream_induction with
  | nil => simp [slot_nil] at holds
  | arrival s x ih =>
    suffices f ∈ s ++ [x] ∧ cell f = c ∧ j < depth ∧
        (j = 0 ∨ (d.slot depth s (c + d.behind) (j - 1)).any (d.continues · f)) from
      ⟨this.1, this.2.1, this.2.2.1, this.2.2.2.imp_right (still_continues x)⟩
    have unchanged (before : d.slot depth s c j = some f) := (ih before).imp_left (mem_append_left [x])
    rw [slot_arrival] at holds
    split at holds
    next offered =>
      rcases d.keeps.old_or_new (d.slot depth s c j) x with old | new
      · exact unchanged (old.trans holds)
      · obtain rfl : x = f := new.symm.trans (Option.some.inj holds)
        exact ⟨by simp, offered⟩
    next => exact unchanged holds

theorem mem_slots : ((c, j), f) ∈ (d.slots depth s).toList ↔ d.slot depth s c j = some f :=
  Std.HashMap.mem_toList_iff_getElem?_eq_some

end Direction

/-- What chains holds after a stream. -/
def chainsHeld (depth : Nat) (s : List K) : List K :=
  ((forward.slots depth s).toList ++ (backward.slots depth s).toList).map (·.2)

theorem chains_after (depth : Nat) (s : List K) :
    (chains depth).after s = (forward.slots depth s, backward.slots depth s) := by
  induction s using stream_induction with
  | nil => rfl
  | arrival s x ih => simp only [Selector.after_arrival, ih, Direction.slots, foldl_append]; rfl

theorem chains_held (depth : Nat) (s : List K) : (chains depth).held ((chains depth).after s) = chainsHeld depth s := by
  rw [chains_after]; rfl

theorem chains_run (depth : Nat) (s : List K) : (chains depth).run s = largestIndependent (chainsHeld depth s) := by
  rw [← chains_held]; rfl

theorem mem_chainsHeld {depth : Nat} {s : List K} {f : K} : f ∈ chainsHeld depth s ↔
    (∃ c j, forward.slot depth s c j = some f) ∨ ∃ c j, backward.slot depth s c j = some f := by
  simp [chainsHeld, Direction.slot]

end Uisel
