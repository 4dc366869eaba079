import Uisel.Statements
import Uisel.Chains.Slots

/-!
The slots of one anchor, as a function of the arrivals that it has seen. As for chains, each fact is proved once for
both directions, and rests on this: a slot only moves ahead, so whatever continued it once continues it ever after.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K]

/-- How many cells `x` lies beyond the anchor `a`. It is negative on the other side. -/
def distance (d : Direction K) (a x : K) : Int := (cell a - cell x) * d.behind

/-- The slots of the anchor `a` in one direction. -/
def slots (d : Direction K) (depth : Nat) (a : K) (seen : List K) : List (Option K) :=
  seen.foldl (fun slots x => offerAt d.continues d.keep slots x (distance d a x).toNat) (freshSlots depth a)

/-- The content of the slot at level `j`. -/
def slot (d : Direction K) (depth : Nat) (a : K) (seen : List K) (j : Nat) : Option K :=
  (slots d depth a seen)[j]?.join

variable {d : Direction K} {depth j : Nat} {a f z : K} {seen : List K}

theorem slots_arrival (x : K) : slots d depth a (seen ++ [x]) =
    offerAt d.continues d.keep (slots d depth a seen) x (distance d a x).toNat := by
  simp [slots]

theorem length_slots : (slots d depth a seen).length = depth - 1 + 1 := by
  induction seen using stream_induction with
  | nil => simp [slots, freshSlots]
  | arrival seen x ih => rw [slots_arrival]; cases (distance d a x).toNat <;> simp [offerAt, apply_ite length, ih]

/-- An arrival out of reach has no slot to go to. -/
theorem slots_far {x : K} (far : distance d a x < 0 ∨ depth < distance d a x) :
    slots d depth a (seen ++ [x]) = slots d depth a seen := by
  rw [slots_arrival]
  match level : (distance d a x).toNat with
  | 0 => rfl
  | j + 1 => rw [offerAt, set_eq_of_length_le (by rw [length_slots]; omega), ite_self]

theorem slot_zero : slot d depth a seen 0 = some a := by
  induction seen using stream_induction with
  | nil => rfl
  | arrival seen x ih =>
    rw [← ih, slot, slot, slots_arrival]
    cases (distance d a x).toNat <;> simp [offerAt, apply_ite fun l : List (Option K) => l[0]?]

theorem slot_nil : slot d depth a [] (j + 1) = none := by
  simp only [slot, slots, foldl_nil, freshSlots, getElem?_cons_succ, getElem?_replicate]
  split <;> rfl

theorem slot_arrival (x : K) : slot d depth a (seen ++ [x]) (j + 1) =
    if distance d a x = j + 1 ∧ j + 1 < depth ∧ (slot d depth a seen j).any (d.continues · x) then
      some (d.keep (slot d depth a seen (j + 1)) x)
    else slot d depth a seen (j + 1) := by
  have size := length_slots (d := d) (depth := depth) (a := a) (seen := seen)
  unfold slot
  rw [slots_arrival]
  generalize slots d depth a seen = before at size ⊢
  match level : (distance d a x).toNat with
  | 0 => rw [offerAt, if_neg (by omega)]
  | i + 1 =>
    rw [offerAt]
    by_cases same : i = j
    · have : distance d a x = j + 1 := by omega
      by_cases room : j + 1 < depth
      · subst same
        split
        next continues => rw [getElem?_set_self (by omega), if_pos ⟨this, room, continues⟩]; rfl
        next blocked => rw [if_neg fun offered => blocked offered.2.2]
      · rw [set_eq_of_length_le (by omega), ite_self, if_neg (by omega)]
    · rw [if_neg (c := _ ∧ _) (by omega)]
      split <;> simp [same]

/-- The slot at level `j` is filled, and is `z` or ahead of it. -/
def Leads (d : Direction K) (depth : Nat) (a : K) (seen : List K) (j : Nat) (z : K) : Prop :=
  ∃ f, slot d depth a seen j = some f ∧ d.ahead f z

theorem leads_self (holds : slot d depth a seen j = some f) : Leads d depth a seen j f :=
  ⟨f, holds, by simpa [(d.keeps.old_or_new none f).resolve_left nofun] using d.keeps.ahead_of_new none f⟩

/-- A slot only moves ahead. -/
theorem Leads.later (leads : Leads d depth a seen j z) (more : List K) : Leads d depth a (seen ++ more) j z := by
  induction more using stream_induction with
  | nil => rwa [append_nil]
  | arrival more x ih =>
    obtain ⟨f, holds, ahead⟩ := ih
    obtain _ | j := j
    · exact ⟨f, slot_zero.trans (slot_zero.symm.trans holds), ahead⟩
    rw [Leads, ← append_assoc, slot_arrival, holds]
    split
    · exact ⟨_, rfl, d.keeps.trans (d.keeps.ahead_of_old f x) ahead⟩
    · exact ⟨f, rfl, ahead⟩

theorem Leads.continues {x : K} (continues : d.continues z x) :
    Leads d depth a seen j z → (slot d depth a seen j).any (d.continues · x)
  | ⟨_, holds, ahead⟩ => holds ▸ d.continues_ahead ahead continues

/-- A slot beyond the first holds an arrival that continues the slot before it. -/
theorem slot_content (holds : slot d depth a seen (j + 1) = some f) :
    f ∈ seen ∧ (slot d depth a seen j).any (d.continues · f) := by
  induction seen using stream_induction with
  | nil => simp [slot_nil] at holds
  | arrival seen x ih =>
    suffices f ∈ seen ++ [x] ∧ (slot d depth a seen j).any (d.continues · f) from
      have ⟨_, previous, continues⟩ := (Option.any_eq_true _ _).1 this.2
      ⟨this.1, ((leads_self previous).later [x]).continues continues⟩
    have unchanged (before : slot d depth a seen (j + 1) = some f) := (ih before).imp_left (mem_append_left [x])
    rw [slot_arrival] at holds
    split at holds
    next offered =>
      rcases d.keeps.old_or_new (slot d depth a seen (j + 1)) x with old | new
      · exact unchanged (old.trans holds)
      · obtain rfl : x = f := new.symm.trans (Option.some.inj holds)
        exact ⟨by simp, offered.2.2⟩
    next => exact unchanged holds

/-- The anchor `a` with its slots, when the arrivals since its own are `seen`. -/
def anchorAfter (depth : Nat) (a : K) (seen : List K) : Anchor K :=
  ⟨a, slots forward depth a seen, slots backward depth a seen⟩

theorem distance_forward (a x : K) : distance forward a x = cell x - cell a := by simp only [distance, forward]; omega

theorem distance_backward (a x : K) : distance backward a x = cell a - cell x := Int.mul_one _

theorem anchorAfter_see (x : K) : (anchorAfter depth a seen).see x = anchorAfter depth a (seen ++ [x]) := by
  simp only [anchorAfter, slots_arrival, distance_forward, distance_backward]; rfl

theorem anchorAfter_far {x : K} (far : cell a ∉ fromTo (cell x - depth) (cell x + depth)) :
    anchorAfter depth a (seen ++ [x]) = anchorAfter depth a seen := by
  rw [mem_fromTo] at far
  rw [anchorAfter, slots_far (by rw [distance_forward]; omega), slots_far (by rw [distance_backward]; omega)]; rfl

theorem mem_held : f ∈ (anchorAfter depth a seen).held ↔
    f = a ∨ (∃ j, slot forward depth a seen (j + 1) = some f) ∨ ∃ j, slot backward depth a seen (j + 1) = some f := by
  have beyondFirst (l : List (Option K)) : some f ∈ l.tail ↔ ∃ j, l[j + 1]?.join = some f := by
    simp [mem_iff_getElem?, Option.join_eq_some_iff]
  simp only [slot, ← beyondFirst]
  simp [Anchor.held, anchorAfter]

theorem length_held (deep : 1 ≤ depth) : (anchorAfter depth a seen).held.length ≤ 2 * depth - 1 := by
  refine Nat.le_trans (Nat.succ_le_succ (length_filterMap_le _ _)) ?_
  simp only [anchorAfter, length_append, length_tail, length_slots]; omega

end Uisel.Anchors
