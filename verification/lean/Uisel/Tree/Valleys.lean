import Uisel.Tree.Independence

/-!
Under any rules, the output never holds a valley together with a neighbour on each side. No candidate can part the
three at its split, so by induction one of the neighbours sits in the slot and the valley comes from the child beyond
it. But when the valley arrived, nothing between the split and it was there to let it through.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K] {rules : Rules} {a i b : Int} {s : List K} {x y z : K}

/-- `y` arrives before anything in the two cells next to it. -/
def IsValley (y : K) (s : List K) : Prop := ∀ w ∈ s, [w, y] <+ s → cell w + 1 ≠ cell y ∧ cell w ≠ cell y + 1

theorem IsValley.fed (valley : IsValley y s) (c : Child) : IsValley y (fed rules a i b c s) :=
  fun w mem before => valley w ((fed_sublist_self c s).subset mem) (before.trans (fed_sublist_self c s))

theorem childOutput_subset (c : Child) : childOutput rules a i b c s ⊆ fed rules a i b c s := by
  match domain : rules.domain a i b c with
  | none => simp [childOutput_absent domain]
  | some (a', b') => exact childOutput_eq domain s ▸ (algorithm_valid rules K a' b' _).2

/-- Where an interval that a child returns lies, and for an A child, which earlier arrival let it through. -/
theorem origin {c : Child} (mem : y ∈ childOutput rules a i b c s) :
    match c with
    | .TL => cell y + 1 < i
    | .TR => i ≤ cell y
    | .AL => cell y + 1 < i ∧ ∃ w ∈ s.filter (inside a i), [w, y] <+ s ∧ y ≺ w
    | .AR => i ≤ cell y ∧ ∃ w ∈ s.filter (inside i b), [w, y] <+ s ∧ w ≺ y := by
  obtain ⟨past, before, test⟩ := mem_fed (childOutput_subset c mem)
  have earlier {w : K} (mem : w ∈ past) : w ∈ s ∧ [w, y] <+ s :=
    ⟨before.subset (mem_append_left _ mem), ((singleton_sublist.2 mem).append_right [y]).trans before⟩
  cases c <;> simp only [receives, Bool.and_eq_true, any_eq_true, mem_filter] at test ⊢
  · exact (inside_iff.1 test).2
  · obtain ⟨left, ⟨w, ⟨mem, side⟩, apart⟩, -⟩ := test
    exact ⟨(inside_iff.1 left).2, w, ⟨(earlier mem).1, side⟩, (earlier mem).2, apart⟩
  · exact (inside_iff.1 test).1
  · obtain ⟨right, w, ⟨mem, side⟩, apart⟩ := test
    exact ⟨(inside_iff.1 right).1, w, ⟨(earlier mem).1, side⟩, (earlier mem).2, apart⟩

theorem loses_at_valley (left : cell x + 1 = cell y) (right : cell z = cell y + 1) (valley : IsValley y s) :
    ¬ [x, y, z] ⊆ (algorithm rules a b).run s := by
  induction a, b using rules.induction generalizing s with | parent a b ih
  obtain nothing | ⟨i, isSplit, candidate⟩ := run_cases rules a b s
  · simp [nothing]
  have children (c : Child) : ¬ [x, y, z] ⊆ childOutput rules a i b c s := by
    match domain : rules.domain a i b c with
    | none => simp [childOutput_absent domain]
    | some (a', b') => exact childOutput_eq domain s ▸ ih i isSplit c a' b' domain (valley.fed c)
  clear ih
  rcases candidate with same | same <;> rw [same] <;> clear same
  · obtain ⟨member, least⟩ := lesser_keeps.slot (s.filter (inside i b))
    have far (v : K) (mem : v ∈ childOutput rules a i b .TL s) : cell v + 1 < i := origin mem
    have slot (v : K) (holds : slotR i b s = some v) : i ≤ cell v := (inside_iff.1 (mem_filter.1 (member v holds)).2).1
    have near (v : K) (mem : v ∈ childOutput rules a i b .AR s) :
        ∃ r, slotR i b s = some r ∧ cell r < cell v ∧ (v = y → cell r + 1 < cell y) := by
      obtain ⟨-, w, side, before, apart⟩ := origin mem
      obtain ⟨r, holds, le⟩ := least w side
      have := cell_mono le; have := cell_lt_of_clear apart
      exact ⟨r, holds, by omega, fun same => by subst same; have := valley w (mem_filter.1 side).1 before; omega⟩
    have := children .TL; have := children .AR
    simp only [aroundR, cons_subset, nil_subset, and_true, mem_append, Option.mem_toList] at *
    clear member least children valley; grind
  · obtain ⟨member, greatest⟩ := greater_keeps.slot (s.filter (inside a i))
    have far (v : K) (mem : v ∈ childOutput rules a i b .TR s) : i ≤ cell v := origin mem
    have slot (v : K) (holds : slotL a i s = some v) : cell v + 1 < i :=
      (inside_iff.1 (mem_filter.1 (member v holds)).2).2
    have near (v : K) (mem : v ∈ childOutput rules a i b .AL s) :
        ∃ l, slotL a i s = some l ∧ cell v < cell l ∧ (v = y → cell y + 1 < cell l) := by
      obtain ⟨-, w, side, before, apart⟩ := origin mem
      obtain ⟨l, holds, le⟩ := greatest w side
      have := cell_mono le; have := cell_lt_of_clear apart
      exact ⟨l, holds, by omega, fun same => by subst same; have := valley w (mem_filter.1 side).1 before; omega⟩
    have := children .TR; have := children .AL
    simp only [aroundL, cons_subset, nil_subset, and_true, mem_append, Option.mem_toList] at *
    clear member greatest children valley; grind

end Uisel
