import Uisel.LowerBound.Hardness

/-!
The paper's gadget. Clique interval `i` starts at i/(t+1), and its bit adds 1/t². The wings stand 1/t³ clear of interval
`A`. For t ≥ 3 those two amounts together are less than the spacing, so no other interval fits between the wings.
Interval `A` arrives before both wings with chance 1/3.
-/

namespace Uisel.LowerBound.Paper
open List

inductive Label (t : Nat) | clique (i : Fin t) | left | right
  deriving DecidableEq

variable {t : Nat}

def place (A : Fin t) : Label t → Bool → Rat
  | .clique i, bit => i.val / (t + 1) + bit.toNat / t ^ 2
  | .left, _ => A.val / (t + 1) - 1 / t ^ 3 - 1
  | .right, _ => A.val / (t + 1) + 1 / t ^ 2 + 1 / t ^ 3 + 1

def layer : Label t → Fin 3
  | .left => 0
  | .clique _ => 1
  | .right => 2

def member (A : Fin t) : Fin 3 → Label t
  | 0 => .left
  | 1 => .clique A
  | 2 => .right

theorem inverse_power_pos (large : 3 ≤ t) (k : Nat) : (0 : Rat) < 1 / t ^ k := by
  rw [Rat.div_def, Rat.one_mul]
  exact Rat.inv_pos.2 (Rat.pow_pos (Rat.natCast_pos.2 (by omega)))

/-- This is (t + 1)² < t³, and it fails at t = 2. -/
theorem below_spacing (large : 3 ≤ t) : (1 / t ^ 2 + 1 / t ^ 3 : Rat) < 1 / (t + 1) := by
  have cube : (t + 1) * (t + 1) < t ^ 3 := by
    have := Nat.mul_le_mul_right t large
    have := Nat.mul_le_mul_right (t * t) large
    grind
  replace cube := Rat.natCast_lt_natCast.2 cube
  have pos : (0 : Rat) < t := Rat.natCast_pos.2 (by omega)
  simp only [Rat.natCast_mul, Rat.natCast_add, Rat.natCast_pow, Rat.natCast_ofNat] at cube
  generalize (t : Rat) = x at cube pos
  have positive : 0 < x + 1 := by grind
  refine Rat.lt_of_mul_lt_mul_left (c := x ^ 3 * (x + 1)) ?_ (Rat.le_of_lt (Rat.mul_pos (Rat.pow_pos pos) positive))
  have := Rat.ne_of_gt pos
  have := Rat.ne_of_gt positive
  have left : x ^ 3 * (x + 1) * (1 / x ^ 2 + 1 / x ^ 3) = (x + 1) * (x + 1) := by clear cube; grind
  have right : x ^ 3 * (x + 1) * (1 / (x + 1)) = x ^ 3 := by clear cube left; grind
  rwa [left, right]

/-- Each place in the clique is beyond the reach of the ones before it. -/
theorem spaced (large : 3 ≤ t) {i j : Nat} (lt : i < j) :
    (i / (t + 1) + 1 / t ^ 2 + 1 / t ^ 3 : Rat) < j / (t + 1) := by
  have := div_le_div (Rat.natCast_le_natCast.2 lt) (Rat.natCast_pos.2 t.succ_pos)
  have := below_spacing large
  simp only [Nat.succ_eq_add_one, Rat.natCast_add, Rat.natCast_ofNat, Rat.div_def, Rat.add_mul] at *
  grind

theorem in_first_cell (large : 3 ≤ t) (i : Fin t) :
    (0 : Rat) ≤ i.val / (t + 1) ∧ (i.val / (t + 1) + 1 / t ^ 2 + 1 / t ^ 3 : Rat) < 1 := by
  have pos : (0 : Rat) < t + 1 := Rat.natCast_add t 1 ▸ Rat.natCast_pos.2 t.succ_pos
  have last := spaced large (Nat.lt_add_right 1 i.isLt)
  rw [Rat.natCast_add, Rat.natCast_ofNat, Rat.div_def (t + 1), Rat.mul_inv_cancel _ (Rat.ne_of_gt pos)] at last
  exact ⟨Rat.mul_nonneg Rat.natCast_nonneg (Rat.le_of_lt (Rat.inv_pos.2 pos)), last⟩

theorem nudge (large : 3 ≤ t) (bit : Bool) :
    (0 : Rat) ≤ bit.toNat / t ^ 2 ∧ (bit.toNat / t ^ 2 : Rat) ≤ 1 / t ^ 2 := by
  have := Rat.le_of_lt (inverse_power_pos large 2)
  cases bit <;> simpa [Rat.div_def] using this

/-- Which intervals are independent. -/
def Before (A : Fin t) : Label t → Label t → Prop
  | .left, .clique i => A ≤ i
  | .clique i, .right => i ≤ A
  | .left, .right => True
  | _, _ => False

theorem clear_iff_before (large : 3 ≤ t) (A : Fin t) (k l : Label t) (b c : Bool) :
    place A k b ≺ place A l c ↔ Before A k l := by
  have margin := inverse_power_pos large 3
  have ofB := nudge large b
  have ofC := nudge large c
  have inCell := in_first_cell large
  have compare (i : Fin t) := And.intro (spaced large (i := i) (j := A)) (spaced large (i := A) (j := i))
  obtain ⟨start, defined⟩ : ∃ start : Fin t → Rat, ∀ i : Fin t, (i.val / (t + 1) : Rat) = start i := ⟨_, fun _ => rfl⟩
  rw [clear_iff]
  -- With names for the fractions, each of the nine cases is linear.
  cases k <;> cases l <;> simp only [place, Before, defined] at inCell compare ⊢ <;> clear defined <;>
    generalize (1 / t ^ 3 : Rat) = ε at * <;> generalize (1 / t ^ 2 : Rat) = δ at * <;>
    generalize (b.toNat / t ^ 2 : Rat) = β at * <;> generalize (c.toNat / t ^ 2 : Rat) = γ at * <;> grind

def gadget (large : 3 ≤ t) : Gadget t 3 Unit (Label t) where
  indices := [()]
  labels := (finRange t).map .clique ++ [.left, .right]
  all_indices := by simp
  all_labels := ⟨by simpa [Nodup, pairwise_append, pairwise_map] using nodup_finRange t, by rintro (_ | _) <;> simp⟩
  place ι := place (ι ())
  layer := layer
  member ι := member (ι ())
  ordered ι k l b c := by rw [clear_iff_before large]; cases k <;> cases l <;> simp [Before, layer]
  fits ι i j b c := by rw [clear_iff_before large]; unfold member; split <;> split <;> simp [Before]
  forced ι bits pick layers apart := by
    simp only [clear_iff_before large] at apart
    have left : pick 0 = .left := by have := layers 0; revert this; cases pick 0 <;> simp [layer]
    have right : pick 2 = .right := by have := layers 2; revert this; cases pick 2 <;> simp [layer]
    obtain ⟨i, middle⟩ : ∃ i, pick 1 = .clique i := by have := layers 1; revert this; cases pick 1 <;> simp [layer]
    have first := apart 0 1 (by decide)
    have second := apart 1 2 (by decide)
    simp only [left, middle, right, Before] at first second
    obtain rfl : i = ι () := by omega
    exact fun | 0 => left | 1 => middle | 2 => right

/-- Only the wings show `A`. -/
def secret (large : 3 ≤ t) : Secret (gadget large) where
  hidden := [1]
  shownBy := [0, 2]
  index _ := ()
  pickedAt | .clique i => some i | _ => none
  shown := by decide
  same_index _ _ := rfl
  same_labels := by simp [gadget, member]
  unseen _ _ l other := by funext _; cases l <;> simp_all [gadget, member, place]
  picks := by simp [gadget, member]
  readable _ := by
    have := inverse_power_pos large 2
    simp [gadget, member, place, Rat.div_def] at this ⊢
    grind

theorem yields (large : 3 ≤ t) : (gadget large).Yields = PaperGadget t := by
  ext input
  simp only [Gadget.Yields, Gadget.intervals, gadget, map_append, map_map]
  exact ⟨fun ⟨ι, bits, same⟩ => ⟨ι (), fun i => bits (.clique i), same⟩,
    fun ⟨A, X, same⟩ => ⟨fun _ => A, fun | .clique i => X i | _ => false, same⟩⟩

theorem chance : chanceEarly (α := 3) [([1], [0, 2])] = 1 / 3 := by decide +kernel

theorem hard : Statement.lower_bound_8_9 := fun t large =>
  yields large ▸ (gadget large).isHard [secret large] (by omega) (by simp [gadget]) fun s => by
    simp [secret, chance]; grind

end Uisel.LowerBound.Paper
