import Uisel.Probability.Substreams

/-!
The walk needs an arrival time for every cell, also for one that the optimum leaves empty. So add a blank to the input
for each empty cell. Leaving the blanks out of a random order gives a random order of the input.
-/

namespace Uisel.Walk
open List

variable {α β : Type} [DecidableEq α] [DecidableEq β]

theorem mean_filterMap (f : List β → Rat) (rename : α → Option β) (l : List α) :
    mean (l.filterMap rename) f = mean l fun s => f (s.filterMap rename) := by
  have survivors (s : List α) : (s.map rename).filter Option.isSome = (s.filterMap rename).map some := by
    rw [map_filterMap_some_eq_filter_map_isSome]
  have := mean_filter Option.isSome (l.map rename) fun s => f (s.filterMap id)
  simpa only [mean_map, survivors, filterMap_map, Function.id_comp, filterMap_some] using this.symm

/-- Some of the `cells` have an `occupant`, which is in the input. A bound that holds whenever the occupants arrive in
the order of their cells holds between the means. -/
theorem mean_le_of_occupants {cells : List α} {input : List β} {occupant : α → Option β} (cellOf : β → α)
    (distinct : cells.Nodup) (occupies : ∀ c x, occupant c = some x → x ∈ input ∧ cellOf x = c)
    {f : List α → Rat} {g : List β → Rat}
    (le : ∀ order stream, order ~ cells → order.filterMap occupant <+ stream → f order ≤ g stream) :
    mean cells f ≤ mean input g := by
  let entry (c : α) := (c, occupant c)
  let padded := input.map (fun x => (cellOf x, some x)) ++ cells.map (·, none)
  have among : cells.map entry ⊆ padded := fun _ listed => by
    obtain ⟨c, mem, rfl⟩ := mem_map.1 listed
    cases found : occupant c <;> simp [padded, entry, found, mem, occupies c]
  calc mean cells f
    _ = mean (cells.map entry) fun s => f (s.map (·.1)) := by simp [mean_map, entry, Function.comp_def]
    _ ≤ mean padded fun s => g (s.filterMap (·.2)) := by
      refine mean_le_of_substream (pairwise_map.2 (distinct.imp (by grind))) among fun s t perm sub => le _ _ ?_ ?_
      · simpa [entry, Function.comp_def] using perm.map (·.1)
      · have entries : (s.map (·.1)).map entry = s := by
          rw [map_map, map_congr_left (g := id) fun _ mem => by have := perm.subset mem; grind, map_id]
        have := Sublist.filterMap Prod.snd (entries.symm ▸ sub : (s.map (·.1)).map entry <+ t)
        rwa [filterMap_map] at this
    _ = mean input g := by
      rw [← mean_filterMap]
      congr 1
      simp [padded, filterMap_map, Function.comp_def]

end Uisel.Walk
