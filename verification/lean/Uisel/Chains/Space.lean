import Uisel.Chains.Slots
import Uisel.Intervals.Optimum
import Uisel.Probability.Sums

/-!
Chains is valid, and stores at most 4·depth·OPT intervals. Slots of one direction and one level, in cells of one parity,
hold disjoint intervals of the input: at most OPT of them. There are 4·depth such classes.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K]

theorem chains_valid : Statement.chains_independence := by
  intro K _ depth s
  have optimum := chains_run depth s ▸ largestIndependent_optimal (chainsHeld depth s)
  refine ⟨optimum.independent, fun f mem => ?_⟩
  rcases mem_chainsHeld.1 (optimum.subset mem) with ⟨_, _, holds⟩ | ⟨_, _, holds⟩ <;>
    exact (Direction.slot_content holds).1

theorem Direction.count_slots (d : Direction K) (depth : Nat) {opt s : List K} (optimum : IsOptimum opt s) :
    (d.slots depth s).toList.length ≤ 2 * depth * opt.length := by
  let entries := (d.slots depth s).toList
  let classOf : (Int × Nat) × K → Nat := fun ((c, j), _) => 2 * j + (c % 2).toNat
  have content {c j f} (mem : ((c, j), f) ∈ entries) := slot_content (mem_slots.1 mem)
  have each (k : Nat) : (entries.filter (classOf · = k)).length ≤ opt.length := by
    rw [← length_map (·.2)]
    refine optimum.largest_unsorted (pairwise_map.2 (pairwise_filter.2 ?_)) fun _ mem => ?_
    · refine Std.HashMap.distinct_keys_toList.imp_of_mem ?_
      rintro ⟨⟨c, j⟩, f⟩ ⟨⟨c', j'⟩, g⟩ hf hg differ classF classG
      have := (content hf).2.1
      have := (content hg).2.1
      simp [classOf] at differ classF classG
      exact Or.imp clear_of_gap clear_of_gap (by simp only; omega)
    · obtain ⟨⟨⟨c, j⟩, f⟩, entry, rfl⟩ := mem_map.1 mem
      exact (content (mem_filter.1 entry).1).1
  have classes : ∀ entry ∈ entries, classOf entry ∈ range (2 * depth) := fun ((c, j), f) mem => by
    have := (content mem).2.2.1
    simp only [classOf, mem_range]; omega
  rw [← Rat.natCast_le_natCast, length_eq_sumOver, sumOver_classes classOf nodup_range classes, Rat.natCast_mul]
  conv => rhs; rw [← length_range (n := 2 * depth), ← sumOver_const]
  exact sumOver_mono fun k _ => length_eq_sumOver _ ▸ Rat.natCast_le_natCast.2 (each k)

theorem chains_store : Statement.chains_space := by
  intro K _ depth opt s optimum
  apply Selector.storesAtMost
  rw [chains_held, chainsHeld, length_map, length_append, show 4 * depth = 2 * depth + 2 * depth by omega, Nat.add_mul]
  exact Nat.add_le_add (forward.count_slots depth optimum) (backward.count_slots depth optimum)

end Uisel
