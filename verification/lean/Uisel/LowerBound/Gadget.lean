import Uisel.Intervals.Optimum
import Uisel.Statements

/-!
What the three gadgets share. Indices below `t` place the intervals, and each interval may be moved a little by a bit of
its own. The intervals fall into α layers, from left to right, and there is just one way to take one from each.
-/

namespace Uisel.LowerBound
open List

/-- A family of instances: one for each value `ι` of the indices and each choice of the bits. -/
structure Gadget (t α : Nat) (Index Label : Type) where
  indices : List Index
  labels : List Label
  all_indices : indices.Nodup ∧ ∀ v, v ∈ indices
  all_labels : labels.Nodup ∧ ∀ l, l ∈ labels
  /-- The interval with this label, given the indices and its own bit. -/
  place : (Index → Fin t) → Label → Bool → Rat
  layer : Label → Fin α
  /-- The label that the optimum takes from each layer. -/
  member : (Index → Fin t) → Fin α → Label
  /-- Intervals of one layer meet each other, and the layers go from left to right. -/
  ordered : ∀ ι k l b c, place ι k b ≺ place ι l c → layer k < layer l
  /-- The members are independent, whatever their bits. -/
  fits : ∀ ι i j b c, i < j → place ι (member ι i) b ≺ place ι (member ι j) c
  /-- No other choice of one interval from each layer is. -/
  forced : ∀ ι (bits : Label → Bool) (pick : Fin α → Label), (∀ i, layer (pick i) = i) →
    (∀ i j, i < j → place ι (pick i) (bits (pick i)) ≺ place ι (pick j) (bits (pick j))) → ∀ i, pick i = member ι i

/-- Layers that rise, and are at least as many as there are, are all of them in turn. -/
theorem all_layers {α : Nat} {layers : List (Fin α)} (rising : layers.Pairwise (· < ·)) (many : α ≤ layers.length) :
    layers = finRange α := by
  have distinct : layers.Nodup := rising.imp Fin.ne_of_lt
  have complete (i : Fin α) : i ∈ layers := Classical.byContradiction fun missing => by
    have := (nodup_cons.2 ⟨missing, distinct⟩).length_le_of_subset fun j _ => mem_finRange j
    simp only [length_cons, length_finRange] at this; omega
  exact Perm.eq_of_pairwise (le := (· < ·)) (by omega) rising (pairwise_lt_finRange α)
    ((perm_ext_iff_of_nodup distinct (nodup_finRange α)).2 (by simp [complete]))

theorem exists_labels {Label : Type} {f : Label → Rat} {xs : List Rat} (each : ∀ x ∈ xs, ∃ l, f l = x) :
    ∃ ls : List Label, ls.map f = xs := by
  induction xs with
  | nil => exact ⟨[], rfl⟩
  | cons x xs ih =>
    obtain ⟨⟨l, rfl⟩, rest⟩ := forall_mem_cons.1 each
    obtain ⟨ls, rfl⟩ := ih rest
    exact ⟨l :: ls, rfl⟩

namespace Gadget

variable {t α : Nat} {Index Label : Type} (g : Gadget t α Index Label) (ι : Index → Fin t) (bits : Label → Bool)

/-- The intervals with these labels. -/
def intervals (order : List Label) : List Rat := order.map fun l => g.place ι l (bits l)

/-- The labels of the optimum. -/
def members : List Label := (finRange α).map (g.member ι)

/-- The instances of the gadget. -/
def Yields (input : List Rat) : Prop := ∃ ι bits, input = g.intervals ι bits g.labels

theorem members_independent : Independent (g.intervals ι bits (g.members ι)) :=
  pairwise_map.2 (pairwise_map.2 ((pairwise_lt_finRange α).imp (g.fits ι _ _ _ _)))

theorem members_nodup : (g.members ι).Nodup :=
  Pairwise.of_map _ (fun _ _ differ same => differ (by rw [same])) (g.members_independent ι fun _ => false).nodup

variable {g ι bits}

/-- There is no other independent set of size α or more. -/
theorem unique {order : List Label} {other : List Rat} (independent : Independent other)
    (subset : other ⊆ g.intervals ι bits order) (large : α ≤ other.length) :
    other = g.intervals ι bits (g.members ι) := by
  obtain ⟨picked, rfl⟩ := exists_labels fun x mem => (mem_map.1 (subset mem)).imp fun _ => And.right
  replace independent := pairwise_map.1 independent
  have layers := all_layers (pairwise_map.2 (independent.imp (g.ordered ι _ _ _ _))) (by simpa using large)
  obtain rfl : picked.length = α := by simpa using congrArg length layers
  have forced := g.forced ι bits (fun i => picked[i])
    (fun i => by simpa using getElem_of_eq layers (i := i) (by simp))
    fun i j lt => pairwise_iff_getElem.1 independent i j i.isLt j.isLt lt
  exact congrArg _ (ext_getElem (by simp [members]) fun i lt _ => by simpa [members] using forced ⟨i, lt⟩)

theorem length_le {order : List Label} {other : List Rat} (independent : Independent other)
    (subset : other ⊆ g.intervals ι bits order) : other.length ≤ α :=
  (Nat.le_total _ _).elim id fun large => by simp [unique independent subset large, intervals, members]

theorem isOptimum_iff {other : List Rat} :
    IsOptimum other (g.intervals ι bits g.labels) ↔ other = g.intervals ι bits (g.members ι) := by
  have subset : g.intervals ι bits (g.members ι) ⊆ g.intervals ι bits g.labels :=
    map_subset _ fun l _ => g.all_labels.2 l
  have size : (g.intervals ι bits (g.members ι)).length = α := by simp [intervals, members]
  refine ⟨fun optimum => unique optimum.independent optimum.subset ?_, fun same => same ▸ ?_⟩
  · exact size ▸ optimum.largest (g.members_independent ι bits) subset
  · exact ⟨g.members_independent ι bits, subset, fun _ independent among => by
      rw [size]; exact length_le independent among⟩

end Gadget

end Uisel.LowerBound
