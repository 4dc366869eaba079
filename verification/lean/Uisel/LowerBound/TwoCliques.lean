import Uisel.LowerBound.Hardness
import Uisel.LowerBound.Ticks

/-!
Two cliques. Four independent intervals lie ever further into their cells, from 8A to 8A + 5, so both clique intervals
are at `A`. Only the wings show `A`, and the first of the four is a clique interval with chance 1/2.

The two hidden intervals share their index, so one counting step serves both.
-/

namespace Uisel.LowerBound.Cliques
open List

inductive Label (t : Nat) | left | first (a : Fin t) | second (a : Fin t) | right
  deriving DecidableEq

variable {t : Nat}

def layer : Label t → Fin 4
  | .left => 0
  | .first _ => 1
  | .second _ => 2
  | .right => 3

def ticks (A : Fin t) : Label t → Bool → Nat
  | .left, _ => 8 * A
  | .first a, bit => 8 * a + 1 + bit.toNat
  | .second a, bit => 8 * a + 3 + bit.toNat
  | .right, _ => 8 * A + 5

def member (A : Fin t) : Fin 4 → Label t
  | 0 => .left
  | 1 => .first A
  | 2 => .second A
  | 3 => .right

def place (A : Fin t) (l : Label t) (bit : Bool) : Rat := atTick (8 * t) (layer l) (ticks A l bit)

theorem ticks_lt (A : Fin t) (l : Label t) (bit : Bool) : ticks A l bit < 8 * t := by
  have := bit.toNat_le
  cases l <;> simp only [ticks] <;> omega

theorem place_clear {A : Fin t} {k l : Label t} {b c : Bool} : place A k b ≺ place A l c ↔
    (layer k).val + 1 < layer l ∨ (layer k).val + 1 = layer l ∧ ticks A k b < ticks A l c :=
  atTick_clear_iff (ticks_lt _ _ _) (ticks_lt _ _ _)

def gadget (t : Nat) : Gadget t 4 Unit (Label t) where
  indices := [()]
  labels := [.left] ++ (finRange t).map .first ++ (finRange t).map .second ++ [.right]
  all_indices := by simp
  all_labels := ⟨by simpa [Nodup, pairwise_append, pairwise_map, or_imp, forall_and] using nodup_finRange t,
    by rintro (_ | _) <;> simp⟩
  place ι := place (ι ())
  layer := layer
  member ι := member (ι ())
  ordered _ _ _ _ _ := by rw [place_clear]; omega
  fits ι i j b c := by
    have := b.toNat_le
    rw [place_clear]; unfold member; split <;> split <;> simp [layer, ticks] <;> omega
  forced ι bits pick layers apart := by
    have y₀ : pick 0 = .left := by have := layers 0; revert this; cases pick 0 <;> simp [layer]
    obtain ⟨a₁, y₁⟩ : ∃ a, pick 1 = .first a := by have := layers 1; revert this; cases pick 1 <;> simp [layer]
    obtain ⟨a₂, y₂⟩ : ∃ a, pick 2 = .second a := by have := layers 2; revert this; cases pick 2 <;> simp [layer]
    have y₃ : pick 3 = .right := by have := layers 3; revert this; cases pick 3 <;> simp [layer]
    have chain := And.intro (apart 0 1 (by decide)) (And.intro (apart 1 2 (by decide)) (apart 2 3 (by decide)))
    simp [y₀, y₁, y₂, y₃, place_clear, layer, ticks] at chain
    have := (bits (.first a₁)).toNat_le
    have := (bits (.second a₂)).toNat_le
    obtain ⟨rfl, rfl⟩ : a₁ = ι () ∧ a₂ = ι () := by omega
    exact fun | 0 => y₀ | 1 => y₁ | 2 => y₂ | 3 => y₃

/-- Only the wings show `A`. -/
def secret (positive : 0 < t) : Secret (gadget t) where
  hidden := [1, 2]
  shownBy := [0, 3]
  index _ := ()
  pickedAt | .first a | .second a => some a | _ => none
  shown := by decide
  same_index _ _ := rfl
  same_labels := by simp [gadget, member]
  unseen _ _ l other := by funext _; cases l <;> simp_all [gadget, member, place, ticks]
  picks := by simp [gadget, member]
  readable := by simp [gadget, member, place, ticks, atTick_inj (show 0 < 8 * t by omega)]

theorem yields : (gadget t).Yields = TwoCliques t := by
  ext input
  simp only [Gadget.Yields, Gadget.intervals, gadget, map_append, map_map]
  exact ⟨fun ⟨ι, bits, same⟩ => ⟨ι (), fun a => bits (.first a), fun a => bits (.second a), same⟩,
    fun ⟨A, X₁, X₂, same⟩ => ⟨fun _ => A, fun | .first a => X₁ a | .second a => X₂ a | _ => false, same⟩⟩

theorem chance : chanceEarly (α := 4) [([1, 2], [0, 3])] = 1 / 2 := by decide +kernel

theorem hard : Statement.lower_bound_7_8 := fun t positive =>
  yields ▸ (gadget t).isHard [secret positive] positive (by simp [gadget]; omega) fun s => by
    simp [secret, chance]; grind

end Uisel.LowerBound.Cliques
