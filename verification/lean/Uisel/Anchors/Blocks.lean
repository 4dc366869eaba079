import Uisel.Statements

/-!
Blocks as patterns of arrival. A block reads only the arrivals of its own intervals, its beginning is a block, and it
can be built up around whichever of its intervals arrives first.
-/

namespace Uisel
open List

variable {α : Type} {depth a b : Nat} {safe : α → Prop} {s s' t t' : List α} {x : α}

theorem prefix_of_append {part left right : List α} (begins : part <+: left ++ right) :
    part <+: left ∨ ∃ more, part = left ++ more ∧ more <+: right := by
  rcases prefix_or_prefix_of_prefix begins (prefix_append left right) with short | ⟨more, rfl⟩
  · exact .inl short
  · exact .inr ⟨more, rfl, (prefix_append_right_inj _).1 begins⟩

namespace Fans

theorem subset (fans : Fans depth safe s t) : t ⊆ s := by
  induction fans with
  | nil => exact nil_subset _
  | cons _ _ _ leftward rightward _ ih =>
    exact append_subset.2 ⟨append_subset.2 ⟨fun _ mem => leftward.subset (by simp [mem]), rightward.subset⟩, ih⟩

theorem transfer (fans : Fans depth safe s t) (same : ∀ part, part ⊆ t → part <+ s → part <+ s') :
    Fans depth safe s' t := by
  induction fans with
  | nil => exact .nil
  | cons isSafe fewLeft fewRight leftward rightward _ ih =>
    exact .cons isSafe fewLeft fewRight (same _ (by simp +contextual [subset_def]) leftward)
      (same _ (by simp +contextual [subset_def]) rightward)
      (ih fun part subset => same part (subset_append_of_subset_right _ subset))

theorem append (first : Fans depth safe s t) (second : Fans depth safe s t') : Fans depth safe s (t ++ t') := by
  induction first with
  | nil => exact second
  | cons isSafe fewLeft fewRight leftward rightward _ ih =>
    rw [append_assoc]; exact .cons isSafe fewLeft fewRight leftward rightward ih

/-- A row of fans that is cut short of a post ends in a falling part. -/
theorem beginning (fans : Fans depth safe s t) (begins : t' <+: t) : ∃ whole falling,
    t' = whole ++ falling ∧ falling.length ≤ depth ∧ falling.reverse <+ s ∧ Fans depth safe s whole := by
  induction fans generalizing t' with
  | nil => exact ⟨[], [], prefix_nil.1 begins, Nat.zero_le _, nil_sublist _, .nil⟩
  | @cons left right rest post isSafe fewLeft fewRight leftward rightward _ ih =>
    rcases prefix_of_append begins with inFirst | ⟨more, rfl, inRest⟩
    · rw [append_cons] at inFirst
      have short (inLeft : t' <+: left) : t'.length ≤ depth ∧ t'.reverse <+ s :=
        ⟨by have := inLeft.length_le; omega, (inLeft.sublist.reverse.cons post).trans leftward⟩
      have long {more} (inRight : more <+: right) : Fans depth safe s (left ++ [post] ++ more) := by
        simpa using Fans.cons isSafe fewLeft (Nat.lt_of_le_of_lt inRight.length_le fewRight) leftward
          ((inRight.sublist.cons_cons post).trans rightward) .nil
      rcases prefix_of_append inFirst with toPost | ⟨more, rfl, inRight⟩
      · rcases prefix_concat_iff.1 toPost with rfl | inLeft
        · exact ⟨_, [], by simp, Nat.zero_le _, nil_sublist _, long nil_prefix⟩
        · exact ⟨[], t', rfl, (short inLeft).1, (short inLeft).2, .nil⟩
      · exact ⟨_, [], by simp, Nat.zero_le _, nil_sublist _, long inRight⟩
    · obtain ⟨whole, falling, rfl, few, falls, others⟩ := ih inRest
      exact ⟨_, falling, by simp, few, falls, .cons isSafe fewLeft fewRight leftward rightward others⟩

end Fans

namespace Anchors

/-- A block with `a` places in its rising part and `b` in its falling part. -/
def Fits (depth : Nat) (safe : α → Prop) (a b : Nat) (t s : List α) : Prop :=
  ∃ rising fans falling, t = rising ++ fans ++ falling ∧ rising.length ≤ a ∧ falling.length ≤ b ∧
    rising <+ s ∧ falling.reverse <+ s ∧ Fans depth safe s fans

theorem isAnchoredBlock_eq_fits : IsAnchoredBlock depth safe t s = Fits depth safe depth depth t s := rfl

theorem fits_nil : Fits depth safe a b [] s := ⟨[], [], [], by simp [Fans.nil]⟩

theorem Fits.transfer (same : ∀ part, part ⊆ t → part <+ s → part <+ s') :
    Fits depth safe a b t s → Fits depth safe a b t s' := by
  rintro ⟨rising, fans, falling, rfl, fewRising, fewFalling, rises, falls, row⟩
  exact ⟨rising, fans, falling, rfl, fewRising, fewFalling, same _ (by simp) rises,
    same _ (by simp +contextual [subset_def]) falls,
    row.transfer fun part subset => same part (subset.trans (by simp +contextual [subset_def]))⟩

/-- Other arrivals do not spoil a block. -/
theorem Fits.among (sub : s <+ s') : Fits depth safe a b t s → Fits depth safe a b t s' :=
  Fits.transfer fun _ _ arrives => arrives.trans sub

theorem fits_filter {p : α → Bool} (pass : ∀ x ∈ t, p x) :
    Fits depth safe a b t (s.filter p) ↔ Fits depth safe a b t s :=
  ⟨Fits.among filter_sublist, Fits.transfer fun part subset arrives =>
    filter_eq_self (l := part) |>.2 (fun x mem => pass x (subset mem)) ▸ arrives.filter p⟩

/-- The beginning of a block is a block. -/
theorem Fits.beginning (begins : t' <+: t) : Fits depth safe a depth t s → Fits depth safe a depth t' s := by
  rintro ⟨rising, fans, falling, rfl, fewRising, fewFalling, rises, falls, row⟩
  rcases prefix_of_append begins with early | ⟨more, rfl, inFalling⟩
  · rcases prefix_of_append early with inRising | ⟨more, rfl, inFans⟩
    · exact ⟨t', [], [], by simp, Nat.le_trans inRising.length_le fewRising, Nat.zero_le _,
        inRising.sublist.trans rises, nil_sublist _, .nil⟩
    · obtain ⟨whole, last, rfl, few, lastFalls, others⟩ := row.beginning inFans
      exact ⟨rising, whole, last, by simp, fewRising, few, rises, lastFalls, others⟩
  · exact ⟨rising, fans, more, rfl, fewRising, Nat.le_trans inFalling.length_le fewFalling, rises,
      inFalling.sublist.reverse.trans falls, row⟩

theorem Fits.left_end_first : Fits depth safe a b t s → Fits depth safe (a + 1) b (x :: t) (x :: s) := by
  rintro ⟨rising, fans, falling, rfl, fewRising, fewFalling, rises, falls, row⟩
  exact ⟨x :: rising, fans, falling, rfl, Nat.succ_le_succ fewRising, fewFalling, rises.cons_cons x, falls.cons x,
    row.transfer fun _ _ => .cons x⟩

theorem Fits.right_end_first : Fits depth safe a b t s → Fits depth safe a (b + 1) (t ++ [x]) (x :: s) := by
  rintro ⟨rising, fans, falling, rfl, fewRising, fewFalling, rises, falls, row⟩
  exact ⟨rising, fans, falling ++ [x], by simp, fewRising, by simpa, rises.cons x, by simpa,
    row.transfer fun _ _ => .cons x⟩

/-- A safe interval that arrives first is a post. The falling part before it and the rising part after it make its
fan. -/
theorem Fits.post_first {reach : Nat} (isSafe : safe x) : Fits (reach + 1) safe a reach t s →
    Fits (reach + 1) safe reach b t' s → Fits (reach + 1) safe a b (t ++ x :: t') (x :: s) := by
  rintro ⟨rising, before, left, rfl, fewRising, fewLeft, rises, leftward, rowBefore⟩
    ⟨right, after, falling, rfl, fewRight, fewFalling, rightward, falls, rowAfter⟩
  refine ⟨rising, before ++ (left ++ x :: right ++ after), falling, by simp, fewRising, fewFalling, rises.cons x,
    falls.cons x, (rowBefore.transfer fun _ _ => .cons x).append ?_⟩
  exact .cons isSafe (Nat.lt_succ_of_le fewLeft) (Nat.lt_succ_of_le fewRight) (leftward.cons_cons x)
    (rightward.cons_cons x) (rowAfter.transfer fun _ _ => .cons x)

end Anchors
end Uisel
