import Uisel.Tree.SmallOptimum

/-!
Lemmas 3 to 5 for the repair. Let `f` arrive first, with the intervals `left` and `right` on its two sides. It fills the
slots at the splits ⌊f⌋ and ⌊f⌋ + 2. The A children there are fed all of one side, and the T children all of the other
but the neighbour of `f`. Each of those substreams is in random order, and lies in the domain of its child.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

/-- `out n` is guaranteed on every set of `n` independent intervals, for `n` below `bound`. -/
def GuaranteedBelow (K : Type) [FloorRing K] (out : Nat → Rat) (bound : Nat) : Prop :=
  ∀ a b (xs : List K), xs.length < bound → Independent xs → Within a b xs →
    out xs.length ≤ mean xs (algorithm repaired a b).size

/-- `left`, `f` and `right` are independent intervals in `[a, b)`, and `out` is guaranteed on fewer. -/
structure Around (out : Nat → Rat) (a b : Int) (left : List K) (f : K) (right : List K) : Prop where
  independent : Independent (left ++ f :: right)
  within : Within a b (left ++ f :: right)
  guaranteed : GuaranteedBelow K out (left.length + right.length + 1)

namespace Around
variable {out : Nat → Rat} {a b : Int} {left right : List K} {f y : K} (around : Around out a b left f right)
include around

theorem cells : a ≤ cell f ∧ cell f + 1 < b := around.within.cells (by simp)

theorem of_left (mem : y ∈ left) : y ≺ f ∧ a ≤ cell y ∧ cell y < cell f :=
  have apart := (pairwise_append.1 around.independent).2.2 y mem f mem_cons_self
  ⟨apart, (around.within.cells (mem_append_left _ mem)).1, cell_lt_of_clear apart⟩

theorem of_right (mem : y ∈ right) : f ≺ y ∧ cell f < cell y ∧ cell y + 1 < b :=
  have apart := rel_of_pairwise_cons (pairwise_append.1 around.independent).2.1 mem
  ⟨apart, cell_lt_of_clear apart, (around.within.cells (by simp [mem])).2⟩

theorem erase : (left ++ f :: right).erase f = left ++ right := by
  rw [erase_append_right _ fun mem => clear_irrefl f (around.of_left mem).1, erase_cons_head]

theorem splits : cell f ∈ repaired.splitPoints a b ∧ cell f + 2 ∈ repaired.splitPoints a b := by
  have := around.cells
  simp only [repaired, mem_fromTo]; omega

/-- A child that accepts all of `part` once `f` has arrived does as well as it would on `part` alone. -/
theorem child {i a' b' : Int} {c : Child} (domain : repaired.domain a i b c = some (a', b')) (part : List K)
    (sub : part <+ left ++ right) (accepted : ∀ y ∈ part, receives repaired a i b c [f] y ∧ inside a' b' y) :
    out part.length ≤ mean (left ++ right) fun s => (childOutput repaired a i b c (f :: s)).length := by
  have independent : Independent part := around.independent.sublist (sub.trans (by simp))
  have fewer := Nat.lt_succ_of_le (length_append ▸ sub.length_le)
  refine Rat.le_trans (around.guaranteed a' b' part fewer independent fun y mem => (accepted y mem).2) ?_
  refine mean_le_of_substream independent.nodup sub.subset fun s t order substream => ?_
  rw [childOutput_eq domain]
  refine size_mono repaired K a' b' _ _ (Sublist.trans ?_ (filter_sublist_fed c f t))
  exact filter_eq_self.2 (fun y mem => (accepted y (order.subset mem)).1) ▸ substream.filter _

theorem near_right : 1 + out right.length ≤ mean (left ++ right) fun s =>
    ((slotR (cell f) b (f :: s)).toList ++ childOutput repaired a (cell f) b .AR (f :: s)).length := by
  have cells := around.cells
  have first : inside (cell f) b f := inside_iff.2 (by omega)
  simp only [length_append, Rat.natCast_add, slotR_filled mem_cons_self first, mean_add, mean_const]
  refine Rat.add_le_add_left.2 (around.child (c := .AR) (if_pos (by omega)) right (by simp) fun y mem => ?_)
  obtain ⟨apart, _⟩ := around.of_right mem
  simp [receives, first, apart, inside_iff]; omega

theorem near_left : 1 + out left.length ≤ mean (left ++ right) fun s =>
    (childOutput repaired a (cell f + 2) b .AL (f :: s) ++ (slotL a (cell f + 2) (f :: s)).toList).length := by
  have cells := around.cells
  have first : inside a (cell f + 2) f := inside_iff.2 (by omega)
  simp only [length_append, Rat.natCast_add, slotL_filled mem_cons_self first, mean_add, mean_const]
  rw [Rat.add_comm]
  refine Rat.add_le_add_right.2 (around.child (c := .AL) (if_pos (by omega)) left (by simp) fun y mem => ?_)
  obtain ⟨apart, _⟩ := around.of_left mem
  simp [receives, first, apart, inside_iff, repaired]; omega

theorem far_right : out (right.length - 1) ≤ mean (left ++ right) fun s =>
    (childOutput repaired a (cell f + 2) b .TR (f :: s)).length := by
  have cells := around.cells
  rw [← length_tail]
  refine around.child (c := .TR) (if_pos (by omega)) _ ((tail_sublist _).trans (by simp)) fun y mem => ?_
  obtain _ | ⟨neighbour, others⟩ := right
  · cases mem
  have := around.of_right mem_cons_self
  have := around.of_right (.tail _ mem)
  have := cell_lt_of_clear (rel_of_pairwise_cons (pairwise_append.1 around.independent).2.1.of_cons mem)
  simp only [receives, inside_iff]; omega

theorem far_left : out (left.length - 1) ≤ mean (left ++ right) fun s =>
    (childOutput repaired a (cell f) b .TL (f :: s)).length := by
  have cells := around.cells
  rw [← length_dropLast]
  refine around.child (c := .TL) (if_pos (by omega)) _ ((dropLast_sublist _).trans (by simp)) fun y mem => ?_
  cases left using stream_induction with
  | nil => cases mem
  | arrival others neighbour =>
    rw [dropLast_concat] at mem
    have := around.of_left (y := neighbour) (by simp)
    have := around.of_left (mem_append_left _ mem)
    have := cell_lt_of_clear ((pairwise_append.1 (pairwise_append.1 around.independent).1).2.2 y mem _ mem_cons_self)
    simp only [receives, inside_iff]; omega

/-- The output is at least each of the two candidates around `f`, in every order and so on average. -/
theorem both_sides :
    1 + max (out left.length + out (right.length - 1)) (out right.length + out (left.length - 1))
      ≤ mean (left ++ right) fun s => (algorithm repaired a b).size (f :: s) := by
  have aroundR := mean_mono (l := left ++ right) fun s _ =>
    Rat.natCast_le_natCast.2 (aroundR_le around.splits.1 (f :: s))
  have aroundL := mean_mono (l := left ++ right) fun s _ =>
    Rat.natCast_le_natCast.2 (aroundL_le around.splits.2 (f :: s))
  simp only [Uisel.aroundR, append_assoc, length_append (as := childOutput _ _ _ _ _ _), Rat.natCast_add, mean_add]
    at aroundR
  simp only [Uisel.aroundL, length_append (bs := childOutput _ _ _ _ _ _), Rat.natCast_add, mean_add] at aroundL
  have arithmetic {p q r s P Q R S M : Rat} : 1 + p ≤ P → q ≤ Q → P + Q ≤ M → 1 + r ≤ R → s ≤ S → S + R ≤ M →
      1 + max (p + q) (r + s) ≤ M := by clear aroundR aroundL; grind
  exact arithmetic around.near_left around.far_right aroundL around.near_right around.far_left aroundR

end Around

/-- The paper's setting, with the two sides of `f` named. -/
theorem Setting.around {out : Nat → Rat} {a b : Int} {opt : List K} {α i : Nat} {f : K}
    (setting : Setting a b opt α i f) (guaranteed : IsGuaranteed K out) :
    ∃ left right, Around out a b left f right ∧ left.length = i - 1 ∧ right.length = α - i ∧
      ∀ g, meanGivenFirst opt f g = mean (left ++ right) fun s => g (f :: s) := by
  obtain ⟨independent, within, length, _, ith⟩ := setting
  obtain ⟨index, rfl⟩ := List.getElem?_eq_some_iff.1 ith
  have parts : opt.take (i - 1) ++ opt[i - 1] :: opt.drop (i - 1 + 1) = opt := by simp
  have around : Around out a b (opt.take (i - 1)) opt[i - 1] (opt.drop (i - 1 + 1)) :=
    ⟨by rwa [parts], by rwa [parts],
      fun a b xs _ independent within => guaranteed a b xs xs within independent.isOptimum⟩
  refine ⟨_, _, around, by simp; omega, by simp; omega, fun g => ?_⟩
  rw [← around.erase, parts, meanGivenFirst_eq (getElem_mem index)]

theorem near_sides : Statement.repaired_lemma_3_corrected := by
  intro K _ out guaranteed a b opt α i f setting
  obtain ⟨left, right, around, onLeft, onRight, given⟩ := setting.around guaranteed
  simp only [expectedPart, given, splitAt_after around.splits.1, splitAt_after around.splits.2, ← onLeft, ← onRight]
  exact ⟨around.near_right, around.near_left⟩

theorem far_sides : Statement.repaired_lemma_4 := by
  intro K _ out guaranteed a b opt α i f setting
  obtain ⟨left, right, around, onLeft, onRight, given⟩ := setting.around guaranteed
  rw [show i - 2 = left.length - 1 by omega]
  simp only [expectedPart, given, splitAt_after around.splits.1, splitAt_after around.splits.2, ← onRight]
  exact ⟨around.far_right, around.far_left⟩

theorem given_first : Statement.repaired_lemma_5 := by
  intro K _ out guaranteed a b opt α i f setting
  obtain ⟨left, right, around, onLeft, onRight, given⟩ := setting.around guaranteed
  rw [show i - 2 = left.length - 1 by omega, given, ← onLeft, ← onRight]
  exact around.both_sides

end Uisel
