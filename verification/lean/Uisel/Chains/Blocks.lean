import Uisel.Probability.Substreams

/-!
The chance that `m` neighbours form a block. The first of them to arrive must be at one of the two ends. It then
uses up one place of the rising part or of the falling part, and the others must form a block in the places left.
-/

namespace Uisel
open List

variable {α : Type} {a b : Nat} {t s : List α} {x : α}

open Classical in
noncomputable def indicator (p : Prop) : Rat := if p then 1 else 0

theorem indicator_true {p : Prop} (holds : p) : indicator p = 1 := if_pos holds

theorem indicator_false {p : Prop} (fails : ¬ p) : indicator p = 0 := if_neg fails

theorem indicator_and (p q : Prop) : indicator (p ∧ q) = indicator p * indicator q := by
  by_cases p <;> by_cases q <;> simp [indicator, *]

theorem indicator_mono {p q : Prop} (implies : p → q) : indicator p ≤ indicator q := by grind [indicator]

theorem indicator_nonneg (p : Prop) : 0 ≤ indicator p := by grind [indicator]

/-- A block with `a` places in its rising part and `b` in its falling part. -/
def Fits (a b : Nat) (t s : List α) : Prop :=
  ∃ rising falling, t = rising ++ falling ∧ rising.length ≤ a ∧ falling.length ≤ b ∧ rising <+ s ∧ falling.reverse <+ s

theorem isBlock_eq_fits (depth : Nat) (t s : List α) : IsBlock depth t s = Fits depth depth t s := rfl

theorem fits_nil : Fits a b [] s := ⟨[], [], by simp⟩

theorem Fits.length_le : Fits a b t s → t.length ≤ a + b
  | ⟨_, _, parts, _, _, _⟩ => by rw [parts, length_append]; omega

theorem fits_reverse : Fits a b t s ↔ Fits b a t.reverse s := by
  have mirror {a b} {t : List α} : Fits a b t s → Fits b a t.reverse s := fun ⟨rising, falling, _⟩ =>
    ⟨falling.reverse, rising.reverse, by simp_all⟩
  exact ⟨mirror, fun fits => reverse_reverse t ▸ mirror fits⟩

/-- Part of a block is a block. -/
theorem Fits.part {part : List α} (sub : part <+ t) : Fits a b t s → Fits a b part s := by
  rintro ⟨rising, falling, rfl, fewRising, fewFalling, rises, falls⟩
  obtain ⟨r, f, parts, subR, subF⟩ := sublist_append_iff.1 sub
  exact ⟨r, f, parts, Nat.le_trans subR.length_le fewRising, Nat.le_trans subF.length_le fewFalling, subR.trans rises,
    subF.reverse.trans falls⟩

/-- Other arrivals do not spoil a block. -/
theorem Fits.among {more : List α} (sub : s <+ more) : Fits a b t s → Fits a b t more
  | ⟨r, f, parts, fewR, fewF, rises, falls⟩ => ⟨r, f, parts, fewR, fewF, rises.trans sub, falls.trans sub⟩

theorem fits_filter {p : α → Bool} (pass : ∀ x ∈ t, p x) : Fits a b t (s.filter p) ↔ Fits a b t s := by
  refine ⟨Fits.among filter_sublist, ?_⟩
  rintro ⟨r, f, rfl, fewR, fewF, rises, falls⟩
  obtain ⟨passR, passF⟩ := forall_mem_append.1 pass
  exact ⟨r, f, rfl, fewR, fewF, filter_eq_self.2 passR ▸ rises.filter p,
    filter_eq_self (l := f.reverse) |>.2 (by simpa using passF) ▸ falls.filter p⟩

theorem nothing_before_first {before after : List α} (once : x ∉ s) (sub : before ++ x :: after <+ x :: s) :
    before = [] := by
  match before with
  | [] => rfl
  | _ :: _ => exact absurd (sub.of_cons_cons.subset (by simp)) once

theorem fits_left_end (once : x ∉ s) (distinct : x ∉ t) (others : t ≠ []) :
    Fits a b (x :: t) (x :: s) ↔ a ≠ 0 ∧ Fits (a - 1) b t s := by
  constructor
  · rintro ⟨_ | ⟨_, rising⟩, falling, parts, fewRising, fewFalling, rises, falls⟩
    · rw [← nil_append falling, ← parts, reverse_cons] at falls
      exact absurd (reverse_eq_nil_iff.1 (nothing_before_first once falls)) others
    · cases parts
      rw [length_cons] at fewRising
      refine ⟨by omega, rising, falling, rfl, by omega, fewFalling, rises.of_cons_cons, ?_⟩
      refine (sublist_cons_iff.1 falls).resolve_right fun ⟨_, starts, _⟩ => distinct ?_
      exact mem_append_right _ (mem_reverse.1 (starts ▸ mem_cons_self))
  · rintro ⟨room, rising, falling, rfl, fewRising, fewFalling, rises, falls⟩
    exact ⟨x :: rising, falling, rfl, by rw [length_cons]; omega, fewFalling, rises.cons_cons x, falls.cons x⟩

theorem fits_right_end (once : x ∉ s) (distinct : x ∉ t) (others : t ≠ []) :
    Fits a b (t ++ [x]) (x :: s) ↔ b ≠ 0 ∧ Fits a (b - 1) t s := by
  rw [fits_reverse, reverse_concat, fits_left_end once (by simpa) (by simpa), ← fits_reverse]

theorem not_fits_middle {left right : α} (once : x ∉ s) (mem : x ∈ t) : ¬ Fits a b (left :: t ++ [right]) (x :: s) := by
  intro fits
  obtain ⟨rising, falling, parts, -, -, rises, falls⟩ :=
    fits.part (part := [left, x, right]) (((singleton_sublist.2 mem).cons_cons left).append_right [right])
  obtain _ | ⟨_, _ | ⟨_, rising⟩⟩ := rising
  · cases parts; cases nothing_before_first (before := [right]) once falls
  · cases parts; cases nothing_before_first (before := [right]) once falls
  · obtain ⟨rfl, rest⟩ := cons.inj parts
    obtain ⟨rfl, -⟩ := cons.inj rest
    cases nothing_before_first (before := [left]) once rises

/-- The chance that `m` neighbours fit into `a` rising and `b` falling places. -/
def blockChance : (m a b : Nat) → Rat
  | 0, _, _ => 1
  | 1, a, b => if a = 0 ∧ b = 0 then 0 else 1
  | m + 2, a, b => ((if a = 0 then 0 else blockChance (m + 1) (a - 1) b) +
      (if b = 0 then 0 else blockChance (m + 1) a (b - 1))) / (m + 2 : Nat)

theorem fits_single : Fits a b [x] [x] ↔ ¬ (a = 0 ∧ b = 0) := by
  refine ⟨fun fits => by have : 1 ≤ a + b := fits.length_le; omega, fun room => ?_⟩
  by_cases a = 0
  · exact ⟨[], [x], by simp; omega⟩
  · exact ⟨[x], [], by simp; omega⟩

variable [DecidableEq α]

theorem mean_guarded (l : List α) (n : Nat) (P : List α → Prop) :
    mean l (fun s => indicator (n ≠ 0 ∧ P s)) = if n = 0 then 0 else mean l fun s => indicator (P s) := by
  split <;> simp [*, indicator_false, mean_const]

theorem chance_alone : ∀ (m a b : Nat) (t : List α), t.length = m → t.Nodup →
    mean t (fun s => indicator (Fits a b t s)) = blockChance m a b
  | 0, a, b, [], _, _ => by rw [mean_nil, indicator_true fits_nil, blockChance]
  | 1, a, b, [x], _, _ => by
    refine (mean_congr fun s order => ?_).trans (mean_const _ _)
    rw [perm_singleton.1 order, fits_single, blockChance]; grind [indicator]
  | m + 2, a, b, left :: others, size, distinct => by
    obtain rfl | ⟨middle, right, parts⟩ := eq_nil_or_concat others
    · simp at size
    rw [concat_eq_append] at parts; subst parts
    have once {y s} (order : s ~ (left :: middle ++ [right]).erase y) : y ∉ s :=
      fun mem => distinct.not_mem_erase (order.subset mem)
    have freshL : left ∉ middle ++ [right] := (nodup_cons.1 distinct).1
    have freshR : right ∉ left :: middle := fun mem =>
      (nodup_append (l₁ := left :: middle).1 distinct).2.2 _ mem _ mem_cons_self rfl
    let given y := mean ((left :: middle ++ [right]).erase y) fun s =>
      indicator (Fits a b (left :: middle ++ [right]) (y :: s))
    have leftFirst : given left = if a = 0 then 0 else blockChance (m + 1) (a - 1) b := by
      refine (mean_congr fun s order => congrArg _ (propext (fits_left_end (once order) freshL (by simp)))).trans ?_
      rw [mean_guarded, cons_append, erase_cons_head, chance_alone (m + 1) _ _ _ (by simpa using size) distinct.of_cons]
    have rightFirst : given right = if b = 0 then 0 else blockChance (m + 1) a (b - 1) := by
      refine (mean_congr fun s order => congrArg _ (propext (fits_right_end (once order) freshR (by simp)))).trans ?_
      rw [mean_guarded, erase_append_right _ freshR, erase_cons_head, append_nil,
        chance_alone (m + 1) _ _ (left :: middle) (by simpa using size) (distinct.sublist (by simp))]
    have middleFirst : sumOver middle given = 0 := sumOver_eq_zero fun y mem =>
      (mean_congr fun s order => indicator_false (not_fits_middle (once order) mem)).trans (mean_const _ _)
    have pos : (0 : Rat) < (m + 2 : Nat) := Rat.natCast_pos.2 (by omega)
    apply cancel_left pos
    rw [blockChance, mul_div_self pos, ← size, mean_by_first, ← leftFirst, ← rightFirst]
    show sumOver (left :: (middle ++ [right])) given = _
    simp [sumOver_append, middleFirst, Rat.add_zero, Rat.zero_add]

/-- The chance is the same among any other arrivals. -/
theorem chance_among {l : List α} (distinct : l.Nodup) (sub : t <+ l) :
    mean l (fun s => indicator (Fits a b t s)) = blockChance t.length a b := by
  have own : l.filter (· ∈ t) ~ t := (perm_ext_iff_of_nodup (distinct.filter _) (distinct.sublist sub)).2 fun x => by
    simpa using @Sublist.subset _ _ _ sub x
  rw [← chance_alone _ a b t rfl (distinct.sublist sub), ← mean_perm own, ← mean_filter]
  exact mean_congr fun s _ => by rw [fits_filter fun _ => decide_eq_true]

theorem blockChance_eq (m a b : Nat) : blockChance m a b = mean (range m) fun s => indicator (Fits a b (range m) s) :=
  (chance_alone m a b _ length_range nodup_range).symm

theorem blockChance_nonneg (m a b : Nat) : 0 ≤ blockChance m a b :=
  blockChance_eq m a b ▸ mean_nonneg fun _ => indicator_nonneg _

theorem blockChance_long {m : Nat} (long : a + b < m) : blockChance m a b = 0 := by
  rw [blockChance_eq]
  exact (mean_congr fun _ _ => indicator_false fun fits => by have := length_range ▸ fits.length_le; omega).trans
    (mean_const _ _)

/-- Both parts of a block are blocks, and they are so independently. -/
theorem blockChance_add (m n a b : Nat) : blockChance (m + n) a b ≤ blockChance m a b * blockChance n a b := by
  have first : range m <+ range (m + n) := range_sublist.2 (by omega)
  have second : (range n).map (m + ·) <+ range (m + n) := range_add ▸ sublist_append_right _ _
  have independent := mean_mul (· < m) (range (m + n)) (f := fun s => indicator (Fits a b (range m) s))
    (g := fun s => indicator (Fits a b ((range n).map (m + ·)) s)) (fun s => by rw [fits_filter (by simp)])
    (fun s => by rw [fits_filter (by simp)])
  rw [chance_among nodup_range first, chance_among nodup_range second, length_map, length_range, length_range]
    at independent
  rw [← independent, blockChance_eq]
  exact mean_mono fun s _ => indicator_and _ _ ▸ indicator_mono fun fits => ⟨fits.part first, fits.part second⟩

end Uisel
