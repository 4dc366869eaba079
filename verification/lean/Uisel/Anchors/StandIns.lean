import Uisel.Anchors.Slots
import Uisel.Chains.StandIns

/-!
A chain that arrives after an anchor, from the anchor outwards, has stand-ins that continue the anchor. While its cells
are consecutive they are the anchor's own slots. Beyond a gap the anchor no longer matters, and those of chains serve.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K] {d : Direction K} {depth : Nat} {a : K} {s seen : List K}

/-- The cells of a chain move away from the side on which it starts. -/
def Advances (d : Direction K) : Prop := ∀ {x y}, d.continues x y → 0 < distance d x y

theorem forward_advances : Advances (forward (K := K)) := fun apart => by
  have := cell_lt_of_clear apart
  rw [distance_forward]; omega

theorem backward_advances : Advances (backward (K := K)) := fun apart => by
  have := cell_lt_of_clear apart
  rw [distance_backward]; omega

/-- `f` is in a slot of the anchor `a`, or in a slot of chains. -/
def InSlot (d : Direction K) (depth : Nat) (a : K) (s seen : List K) (f : K) : Prop :=
  (∃ j, slot d depth a seen (j + 1) = some f) ∨ ∃ c j, d.slot depth s c j = some f

/-- `chain` has stand-ins, each of them ahead of one of its intervals, that form a chain from `first` on. -/
def StandsAfter (d : Direction K) (stored : K → Prop) (first : K) (chain : List K) : Prop :=
  ∃ standIns, (first :: standIns).Pairwise (d.continues · ·) ∧ standIns.length = chain.length ∧
    ∀ f ∈ standIns, stored f ∧ ∃ y ∈ chain, d.ahead f y

theorem stands_after_gap (advances : Advances d) {f z y : K} {rest : List K} (ahead : d.ahead f z)
    (chain : (z :: y :: rest).Pairwise (d.continues · ·)) (gap : cell z ≠ cell y + d.behind)
    (short : (y :: rest).length ≤ depth) (arrives : y :: rest <+ s) :
    StandsAfter d (InSlot d depth a s seen) f (y :: rest) := by
  obtain ⟨linked, stored⟩ := d.standIns_spec (depth := depth) (pairwise_reverse.2 chain.of_cons)
    (by rwa [length_reverse]) arrives.reverse
  refine ⟨(d.standIns depth s (y :: rest).reverse).reverse,
    pairwise_cons.2 ⟨fun g mem => ?_, pairwise_reverse.2 linked⟩,
    by simp [Direction.length_standIns], fun g mem => ?_⟩ <;>
    obtain ⟨holds, x, inChain, same, stands⟩ := stored g (mem_reverse.1 mem)
  · rw [mem_reverse] at inChain
    refine d.continues_ahead ahead (d.continues_far (rel_of_pairwise_cons chain inChain) ?_ rfl same)
    rcases mem_cons.1 inChain with rfl | later
    · exact gap
    · have first := advances (rel_of_pairwise_cons chain mem_cons_self)
      have second := advances (rel_of_pairwise_cons chain.of_cons later)
      rcases d.unit with side | side <;> simp only [distance, side] at first second ⊢ <;> omega
  · exact ⟨.inr holds, x, mem_reverse.1 inChain, stands⟩

/-- Once the slot at level `j` leads `z`, the neighbour of `z` is offered to the next slot when it arrives. -/
theorem stands_after_slot (advances : Advances d) (subStream : seen <+ s) {earlier later chain : List K} {z : K}
    {j : Nat} (parts : seen = earlier ++ later) (leads : Leads d depth a earlier j z) (level : distance d a z = j)
    (isChain : (z :: chain).Pairwise (d.continues · ·)) (short : j + chain.length < depth) (arrives : chain <+ later) :
    ∃ f, slot d depth a seen j = some f ∧ d.ahead f z ∧ StandsAfter d (InSlot d depth a s seen) f chain := by
  induction chain generalizing earlier later z j with
  | nil =>
    obtain ⟨f, holds, ahead⟩ := parts ▸ leads.later later
    exact ⟨f, holds, ahead, [], by simp⟩
  | cons y rest ih =>
    obtain ⟨f, holds, ahead⟩ := parts ▸ leads.later later
    refine ⟨f, holds, ahead, ?_⟩
    by_cases gap : cell z ≠ cell y + d.behind
    · exact stands_after_gap advances ahead isChain gap (by omega)
        ((arrives.trans (parts ▸ sublist_append_right _ _)).trans subStream)
    rw [length_cons] at short
    obtain ⟨upTo, after, rfl, arrived, arrivesAfter⟩ := cons_sublist_iff.1 arrives
    obtain ⟨between, beyond, rfl⟩ := append_of_mem arrived
    have next : distance d a y = j + 1 := by
      rcases d.unit with side | side <;> simp only [distance, side] at level gap ⊢ <;> omega
    have offered : Leads d depth a (earlier ++ between ++ [y]) (j + 1) y :=
      ⟨_, (slot_arrival y).trans (if_pos ⟨next, by omega,
        (leads.later between).continues (rel_of_pairwise_cons isChain mem_cons_self)⟩), d.keeps.ahead_of_new _ _⟩
    obtain ⟨g, nextHolds, stands, standIns, linked, count, stored⟩ :=
      ih (by simpa using parts) (offered.later beyond) next isChain.of_cons (by omega) arrivesAfter
    have link : d.continues f g := by simpa [holds] using (slot_content nextHolds).2
    refine ⟨g :: standIns, pairwise_cons.2 ⟨?_, linked⟩, by simp [count],
      forall_mem_cons.2 ⟨⟨.inl ⟨j, nextHolds⟩, y, mem_cons_self, stands⟩, fun e mem => ?_⟩⟩
    · exact forall_mem_cons.2 ⟨link, fun e mem => d.continues_trans link (rel_of_pairwise_cons linked mem)⟩
    · exact (stored e mem).imp_right fun ⟨x, mem, stands⟩ => ⟨x, .tail _ mem, stands⟩

theorem stands_after_anchor (advances : Advances d) {before chain : List K} (first : a ∉ before)
    (isChain : (a :: chain).Pairwise (d.continues · ·)) (short : chain.length < depth)
    (arrives : a :: chain <+ before ++ a :: seen) :
    StandsAfter d (InSlot d depth a (before ++ a :: seen) seen) a chain := by
  have afterwards : chain <+ seen := by
    induction before with
    | nil => exact arrives.of_cons_cons
    | cons x before ih =>
      cases arrives with
      | cons _ later => exact ih (not_mem_of_not_mem_cons first) later
      | cons_cons => exact absurd mem_cons_self first
  obtain ⟨f, holds, -, stands⟩ := stands_after_slot (s := before ++ a :: seen) (a := a) (depth := depth) advances
    ((sublist_cons_self a seen).trans (sublist_append_right _ _)) (nil_append seen).symm (leads_self slot_zero)
    (by simp [distance]) isChain (by omega) afterwards
  obtain rfl : a = f := Option.some.inj (slot_zero.symm.trans holds)
  exact stands

end Uisel.Anchors
