import Uisel.Anchors.State
import Uisel.Intervals.Optimum

/-!
Anchors is valid, and is never below chains, since it holds only arrivals, and all that chains holds. For the space,
count cell by cell: 2·depth slots of chains, and 2·count anchors with 2·depth − 1 intervals each.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K] {depth count : Nat} {s : List K}

theorem run_optimal (depth count : Nat) (s : List K) : IsOptimum ((anchors depth count).run s) (held depth count s) :=
  run_eq (s := s) ▸ largestIndependent_optimal _

theorem held_subset : held depth count s ⊆ s := by
  refine append_subset.2 ⟨fun f mem => ?_, fun f mem => ?_⟩
  · rcases mem_chainsHeld.1 mem with ⟨_, _, holds⟩ | ⟨_, _, holds⟩ <;> exact (Direction.slot_content holds).1
  · obtain ⟨anchor, stored, holds⟩ := mem_flatMap.1 mem
    obtain ⟨c, stored⟩ := mem_table.1 stored
    obtain ⟨a, seen, rfl, -, arrived, subset⟩ := (sound depth count s c).genuine anchor stored
    rcases mem_held.1 holds with rfl | ⟨_, holds⟩ | ⟨_, holds⟩
    · exact arrived
    all_goals exact subset (slot_content holds).1

theorem valid : Statement.anchors_independence := fun _ _ depth count s =>
  ⟨(run_optimal depth count s).independent, (run_optimal depth count s).subset.trans held_subset⟩

theorem dominates : Statement.anchors_dominance := fun _ _ depth count s =>
  have ofChains := chains_run depth s ▸ largestIndependent_optimal (chainsHeld depth s)
  (run_optimal depth count s).largest ofChains.independent (subset_append_of_subset_left _ ofChains.subset)

/-- In a strict order, comparable items have different ranks. So at most `count` have a rank below `count`. -/
theorem few_of_low_rank {α : Type} {l : List α} (before : α → α → Bool) (irrefl : ∀ x, ¬ before x x)
    (trans : ∀ {x y z}, before x y → before y z → before x z)
    (comparable : l.Pairwise fun x y => before x y ∨ before y x) :
    l.countP (fun x => l.countP (before · x) < count) ≤ count := by
  have rank_lt {x y} (mem : x ∈ l) (lt : before x y) : l.countP (before · x) < l.countP (before · y) := by
    obtain ⟨left, right, rfl⟩ := append_of_mem mem
    have mono (part : List α) : part.countP (before · x) ≤ part.countP (before · y) :=
      countP_mono_left fun _ _ lower => trans lower lt
    have := mono left
    have := mono right
    simp only [countP_append, countP_cons, if_pos lt, if_neg (irrefl x)]; omega
  have distinct : ((l.filter fun x => l.countP (before · x) < count).map fun x => l.countP (before · x)).Nodup :=
    pairwise_map.2 <| Pairwise.filter _ <| comparable.imp_of_mem fun memX memY either =>
      either.elim (fun lt => Nat.ne_of_lt (rank_lt memX lt)) fun lt => Nat.ne_of_gt (rank_lt memY lt)
  have := distinct.length_le_of_subset (l₂ := range count) fun _ mem => by
    obtain ⟨x, low, rfl⟩ := mem_map.1 mem
    exact mem_range.2 (of_decide_eq_true (mem_filter.1 low).2)
  rwa [length_map, length_range, ← countP_eq_length_filter] at this

theorem length_outermost {present : List (Anchor K)} (distinct : (present.map (·.start)).Nodup) :
    (outermost count present).length ≤ 2 * count := by
  have differ := pairwise_map.1 distinct
  have least := few_of_low_rank (count := count) (l := present) (fun a b => a.start < b.start) (by grind) (by grind)
    (differ.imp (by grind))
  have greatest := few_of_low_rank (count := count) (l := present) (fun a b => b.start < a.start) (by grind) (by grind)
    (differ.imp (by grind))
  have either (p q : Anchor K → Bool) (l : List (Anchor K)) :
      (l.filter fun a => p a || q a).length ≤ l.countP p + l.countP q := by
    clear least greatest differ distinct; induction l <;> grind
  simp only [outermost, Bool.decide_or]
  exact Nat.le_trans (either _ _ _) (Nat.two_mul count ▸ Nat.add_le_add least greatest)

theorem length_anchorsOf (c : Int) : (anchorsOf depth count s c).length ≤ 2 * count := by
  induction s using stream_induction with
  | nil => simp [anchorsOf_nil]
  | arrival s x ih =>
    have earlier := sound depth count s c
    rw [earlier.arrival]
    split
    next same => subst same; exact length_outermost ((earlier.see x).rivals (by simp)).distinct
    next => rwa [length_map]

theorem length_toList_le {α β : Type} [BEq α] [LawfulBEq α] [Hashable α] {map : Std.HashMap α β} {keys : List α}
    (listed : ∀ k v, map[k]? = some v → k ∈ keys) : map.toList.length ≤ keys.length := by
  have distinct : (map.toList.map (·.1)).Nodup := pairwise_map.2 (Std.HashMap.distinct_keys_toList.imp (by simp))
  rw [← length_map (·.1)]
  refine distinct.length_le_of_subset fun _ mem => ?_
  obtain ⟨⟨k, v⟩, entry, rfl⟩ := mem_map.1 mem
  exact listed k v (Std.HashMap.mem_toList_iff_getElem?_eq_some.1 entry)

theorem length_held_le {cells : List Int} (deep : 1 ≤ depth) (listed : s.map cell ⊆ cells) :
    (held depth count s).length ≤ (2 * depth + 2 * count * (2 * depth - 1)) * cells.length := by
  have ofChains (d : Direction K) : (d.slots depth s).toList.length ≤ cells.length * depth := by
    refine Nat.le_trans (length_toList_le (keys := cells.flatMap fun c => (range depth).map (c, ·)) ?_)
      (length_flatMap_le (by simp))
    intro (c, j) f holds
    obtain ⟨arrived, rfl, level, -⟩ := Direction.slot_content (d := d) holds
    exact mem_flatMap.2 ⟨_, listed (mem_map_of_mem arrived), mem_map_of_mem (mem_range.2 level)⟩
  have entries : (table depth count s).toList.length ≤ cells.length :=
    length_toList_le fun _ _ entry => listed (occupied entry)
  have ofAnchors : ((table depth count s).toList.flatMap (·.2)).length ≤ cells.length * (2 * count) := by
    refine Nat.le_trans (length_flatMap_le fun (c, present) entry => ?_) (Nat.mul_le_mul_right _ entries)
    have := length_anchorsOf (depth := depth) (count := count) (s := s) c
    rwa [anchorsOf, Std.HashMap.mem_toList_iff_getElem?_eq_some.1 entry] at this
  have ofSlots : (((table depth count s).toList.flatMap (·.2)).flatMap Anchor.held).length ≤
      cells.length * (2 * count) * (2 * depth - 1) := by
    refine Nat.le_trans (length_flatMap_le fun anchor stored => ?_) (Nat.mul_le_mul_right _ ofAnchors)
    obtain ⟨c, stored⟩ := mem_table.1 stored
    obtain ⟨a, seen, rfl, -⟩ := (sound depth count s c).genuine anchor stored
    exact length_held deep
  rw [held, chainsHeld, length_append, length_map, length_append]
  refine Nat.le_trans (Nat.add_le_add (Nat.add_le_add (ofChains _) (ofChains _)) ofSlots) (Nat.le_of_eq ?_)
  generalize 2 * depth - 1 = each
  clear ofChains entries ofAnchors ofSlots listed; grind

/-- One arrival from each occupied cell. -/
theorem exists_representatives (s : List K) :
    ∃ chosen : List K, chosen ⊆ s ∧ chosen.Pairwise (cell · ≠ cell ·) ∧ s.map cell ⊆ chosen.map cell := by
  induction s with
  | nil => exact ⟨[], by simp⟩
  | cons x s ih =>
    obtain ⟨chosen, subset, differ, complete⟩ := ih
    by_cases known : cell x ∈ chosen.map cell
    · exact ⟨chosen, subset_cons_of_subset _ subset, differ, cons_subset.2 ⟨known, complete⟩⟩
    · exact ⟨x :: chosen, cons_subset_cons _ subset,
        pairwise_cons.2 ⟨fun y mem same => known (same ▸ mem_map_of_mem mem), differ⟩, cons_subset_cons _ complete⟩

/-- At most 2·OPT cells are occupied: the representatives of the cells of one parity are independent. -/
theorem few_cells {opt : List K} (optimum : IsOptimum opt s) :
    ∃ cells, s.map cell ⊆ cells ∧ cells.length ≤ 2 * opt.length := by
  obtain ⟨chosen, subset, differ, complete⟩ := exists_representatives s
  have few (p : K → Bool) (parity : ∀ x y, p x → p y → cell x % 2 = cell y % 2) : chosen.countP p ≤ opt.length := by
    rw [countP_eq_length_filter]
    refine optimum.largest_unsorted (pairwise_filter.2 (differ.imp fun {x y} _ passX passY => ?_))
      (filter_sublist.subset.trans subset)
    exact Or.imp clear_of_gap clear_of_gap (by have := parity x y passX passY; omega)
  refine ⟨_, complete, ?_⟩
  rw [length_map, length_eq_countP_add_countP (cell · % 2 = 0), Nat.two_mul]
  exact Nat.add_le_add (few _ (by simp; omega)) (few _ (by simp; omega))

theorem stores : Statement.anchors_space := by
  intro K _ depth count s deep perCell
  refine ⟨fun _ listed => Selector.storesAtMost (held_eq (s := s) ▸ length_held_le deep listed), fun opt optimum => ?_⟩
  obtain ⟨cells, listed, few⟩ := few_cells optimum
  apply Selector.storesAtMost
  rw [held_eq, Nat.mul_comm 2 perCell, Nat.mul_assoc]
  exact Nat.le_trans (length_held_le deep listed) (Nat.mul_le_mul_left perCell few)

end Uisel.Anchors
