import Uisel.Probability.Orders

/-!
A random order stays random when it is renamed or restricted, and its restrictions to two disjoint parts are
independent. Each proof conditions both sides on the first arrival, and compares them term by term.
-/

namespace Uisel
open List

variable {α β : Type} [DecidableEq α] [DecidableEq β]

/-- It does not matter how the input is listed. -/
theorem mean_perm {l m : List α} (perm : l ~ m) (f : List α → Rat) : mean l f = mean m f := by
  induction l using first_arrival_induction generalizing m f with
  | nil => rw [perm.nil_eq]
  | draw l nonempty ih =>
    apply cancel_left (length_pos_cast nonempty)
    rw [mean_by_first, perm.length_eq, mean_by_first, ← sumOver_perm perm]
    exact sumOver_congr fun x mem => ih x mem (perm.erase x) _

/-- Renaming the arrivals, even several to one name, leaves the order random. -/
theorem mean_map (rename : α → β) (l : List α) (f : List β → Rat) :
    mean (l.map rename) f = mean l fun s => f (s.map rename) := by
  induction l using first_arrival_induction generalizing f with
  | nil => simp
  | draw l nonempty ih =>
    apply cancel_left (length_pos_cast nonempty)
    rw [mean_by_first l, ← length_map rename, mean_by_first, sumOver_map]
    refine sumOver_congr fun x mem => ?_
    have rest : (l.map rename).erase (rename x) ~ (l.erase x).map rename := by
      simpa using ((perm_cons_erase mem).map rename).erase (rename x)
    exact (mean_perm rest _).trans (ih x mem _)

/-- The arrivals that pass a test and those that fail it come in independent random orders. -/
theorem mean_partition (p : α → Bool) (l : List α) (f g : List α → Rat) :
    mean l (fun s => f (s.filter p) * g (s.filter (!p ·))) = mean (l.filter p) f * mean (l.filter (!p ·)) g := by
  induction l using first_arrival_induction generalizing f g with
  | nil => simp
  | draw l nonempty ih =>
    let given x := mean (l.erase x) fun s => f ((x :: s).filter p) * g ((x :: s).filter (!p ·))
    have passes : sumOver (l.filter p) given =
        mean (l.filter (!p ·)) g * ((l.filter p).length * mean (l.filter p) f) := by
      rw [mean_by_first, ← sumOver_scale]
      refine sumOver_congr fun x mem => ?_
      obtain ⟨mem, test⟩ := mem_filter.1 mem
      have absent : x ∉ l.filter (!p ·) := by simp [test]
      simpa [given, test, ← erase_filter, erase_of_not_mem absent, Rat.mul_comm]
        using ih x mem (fun s => f (x :: s)) g
    have fails : sumOver (l.filter (!p ·)) given =
        mean (l.filter p) f * ((l.filter (!p ·)).length * mean (l.filter (!p ·)) g) := by
      rw [mean_by_first, ← sumOver_scale]
      refine sumOver_congr fun x mem => ?_
      obtain ⟨mem, test⟩ : x ∈ l ∧ p x = false := by simpa using mem
      have absent : x ∉ l.filter p := by simp [test]
      simpa [given, test, ← erase_filter, erase_of_not_mem absent] using ih x mem f fun s => g (x :: s)
    apply cancel_left (length_pos_cast nonempty)
    rw [mean_by_first, sumOver_partition p l given, passes, fails, ← (filter_append_perm p l).length_eq, length_append,
      Rat.natCast_add]
    clear ih passes fails; grind

/-- The arrivals that pass a test come in random order. -/
theorem mean_filter (p : α → Bool) (l : List α) (f : List α → Rat) :
    mean l (fun s => f (s.filter p)) = mean (l.filter p) f := by
  simpa [mean_const] using mean_partition p l f fun _ => 1

/-- If `f` reads only the arrivals that pass a test, and `g` only the others, then they are independent. -/
theorem mean_mul (p : α → Bool) (l : List α) {f g : List α → Rat} (passing : ∀ s, f (s.filter p) = f s)
    (failing : ∀ s, g (s.filter (!p ·)) = g s) : mean l (fun s => f s * g s) = mean l f * mean l g := by
  have := mean_partition p l f g
  rw [← mean_filter p, ← mean_filter (!p ·)] at this
  simpa only [passing, failing] using this

/-- Distinct items of a list can be moved to its front. -/
theorem exists_rest {part l : List α} (distinct : part.Nodup) (subset : part ⊆ l) : ∃ rest, l ~ part ++ rest := by
  induction part generalizing l with
  | nil => exact ⟨l, .refl l⟩
  | cons x part ih =>
    obtain ⟨fresh, distinct⟩ := nodup_cons.1 distinct
    obtain ⟨mem, subset⟩ := cons_subset.1 subset
    obtain ⟨rest, perm⟩ := ih (l := l.erase x) distinct fun y hy =>
      (mem_erase_of_ne fun same : y = x => fresh (same ▸ hy)).2 (subset hy)
    exact ⟨rest, (perm_cons_erase mem).trans (perm.cons x)⟩

/-- One copy of each item of `part` arrives in random order, as a substream of the input. So a bound that holds
whenever an order of `part` is a substream holds between the means. Labels tell those copies from the others. -/
theorem mean_le_of_substream {part l : List α} (distinct : part.Nodup) (subset : part ⊆ l) {f g : List α → Rat}
    (le : ∀ s t, s ~ part → s <+ t → f s ≤ g t) : mean part f ≤ mean l g := by
  obtain ⟨rest, perm⟩ := exists_rest distinct subset
  let labelled := part.map (·, true) ++ rest.map (·, false)
  have whole : part ++ rest = labelled.map (·.1) := by simp [labelled, Function.comp_def]
  have chosen : part = (labelled.filter (·.2)).map (·.1) := by
    rw [filter_append, filter_eq_self.2 (by simp), filter_eq_nil_iff.2 (by simp)]
    simp [Function.comp_def]
  calc mean part f
    _ = mean labelled fun s => f ((s.filter (·.2)).map (·.1)) := by
      rw [mean_filter (·.2) labelled fun s => f (s.map (·.1)), ← mean_map, ← chosen]
    _ ≤ mean labelled fun s => g (s.map (·.1)) :=
      mean_mono fun s order => le _ _ (chosen ▸ (order.filter _).map _) (filter_sublist.map _)
    _ = mean l g := by rw [mean_perm perm, whole, mean_map]

end Uisel
