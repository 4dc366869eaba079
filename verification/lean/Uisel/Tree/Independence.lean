import Uisel.Tree.Output

/-!
The output is an independent subset of the input, under any rules. By induction on the width, so are the children's.
The two sides of a split do not meet. Whatever an A child was fed is clear of an earlier arrival on its side, and so of
the final slot, which is nearer to the split still.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

theorem clear_across {a i b : Int} {x y : K} (left : inside a i x) (right : inside i b y) : x ≺ y := by
  rw [inside_iff] at left right
  exact clear_of_gap (by omega)

theorem independent_around {left right : List K} {slot : Option K} (ofLeft : Independent left)
    (ofRight : Independent right) (across : ∀ x ∈ left, ∀ y ∈ right, x ≺ y)
    (between : ∀ z, slot = some z → (∀ x ∈ left, x ≺ z) ∧ ∀ y ∈ right, z ≺ y) :
    Independent (left ++ slot.toList ++ right) := by
  unfold Independent at *
  cases slot <;> simp [pairwise_append] <;> grind

theorem algorithm_valid (rules : Rules) : Independence rules := by
  intro K _ a b s
  induction a, b using rules.induction generalizing s with | parent a b ih
  unfold Selector.ValidOn
  obtain nothing | ⟨i, isSplit, candidate⟩ := run_cases rules a b s
  · simp [nothing, Independent]
  have children (c : Child) : Independent (childOutput rules a i b c s) ∧
      ∀ x ∈ childOutput rules a i b c s, x ∈ s ∧ receives rules a i b c s x := by
    match domain : rules.domain a i b c with
    | none => simp [childOutput_absent domain, Independent]
    | some (a', b') =>
      rw [childOutput_eq domain]
      exact (ih i isSplit c a' b' domain _).imp_right fun subset x mem => receives_of_mem_fed (subset mem)
  have input (c : Child) : childOutput rules a i b c s ⊆ s := fun x mem => ((children c).2 x mem).1
  have test (c : Child) (x : K) (mem : x ∈ childOutput rules a i b c s) := ((children c).2 x mem).2
  rcases candidate with same | same <;> rw [same]
  · obtain ⟨member, -⟩ := lesser_keeps.slot (s.filter (inside i b))
    have beyond (y : K) (mem : y ∈ childOutput rules a i b .AR s) : inside i b y ∧ (slotR i b s).any (· ≺ y) := by
      rw [slotR, lesser_keeps.any (p := (· ≺ y)) fun _ _ _ => clear_of_le_of_clear]
      exact Bool.and_eq_true_iff.1 (test .AR y mem)
    refine ⟨independent_around (children _).1 (children _).1 ?_ fun z holds => ⟨?_, ?_⟩, ?_⟩
    · exact fun x hx y hy => clear_across (test .TL x hx) (beyond y hy).1
    · exact fun x hx => clear_across (test .TL x hx) (mem_filter.1 (member z holds)).2
    · exact fun y hy => by simpa [holds] using (beyond y hy).2
    · refine append_subset.2 ⟨append_subset.2 ⟨input _, fun z holds => ?_⟩, input _⟩
      exact (mem_filter.1 (member z (Option.mem_toList.1 holds))).1
  · obtain ⟨member, -⟩ := greater_keeps.slot (s.filter (inside a i))
    have beyond (x : K) (mem : x ∈ childOutput rules a i b .AL s) : inside a i x ∧ (slotL a i s).any (x ≺ ·) := by
      rw [slotL, greater_keeps.any (p := (x ≺ ·)) fun _ _ _ le apart => clear_of_clear_of_le apart le]
      exact (Bool.and_eq_true_iff.1 (test .AL x mem)).imp_right fun both => (Bool.and_eq_true_iff.1 both).1
    refine ⟨independent_around (children _).1 (children _).1 ?_ fun z holds => ⟨?_, ?_⟩, ?_⟩
    · exact fun x hx y hy => clear_across (beyond x hx).1 (test .TR y hy)
    · exact fun x hx => by simpa [holds] using (beyond x hx).2
    · exact fun y hy => clear_across (mem_filter.1 (member z holds)).2 (test .TR y hy)
    · refine append_subset.2 ⟨append_subset.2 ⟨input _, fun z holds => ?_⟩, input _⟩
      exact (mem_filter.1 (member z (Option.mem_toList.1 holds))).1

end Uisel
