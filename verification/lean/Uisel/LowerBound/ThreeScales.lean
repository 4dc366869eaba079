import Uisel.LowerBound.Hardness
import Uisel.LowerBound.Ticks

/-!
Three scales. Five independent intervals y₀, …, y₄ lie ever further into their cells. Read their places as numbers with
three digits in base `t`. The wings force the first digit of all to be `A`. Then y₁ and y₄ force the second to be `B A`,
and y₁ and y₃ force the third to be `C A (B A)`. Each digit is a secret:

| Index       | Picks | Shown only by |
|-------------|-------|---------------|
| `A`         | y₁    | y₀, y₄        |
| `B A`       | y₃    | y₁, y₄        |
| `C A (B A)` | y₂    | y₁, y₃        |
-/

namespace Uisel.LowerBound.Scales
open List

inductive Index (t : Nat) | A | B (a : Fin t) | C (a b : Fin t)
  deriving DecidableEq

inductive Label (t : Nat) | left | coarse (a : Fin t) | fine (a b c : Fin t) | medium (a b : Fin t) | right
  deriving DecidableEq

variable {t : Nat}

def layer : Label t → Fin 5
  | .left => 0
  | .coarse _ => 1
  | .fine .. => 2
  | .medium .. => 3
  | .right => 4

/-- The number with the digits `a`, `b`, `c` in base `t`. -/
def number (t a b c : Nat) : Nat := (a * t + b) * t + c

def ticks (ι : Index t → Fin t) : Label t → Bool → Nat
  | .left, _ => 8 * number t (ι .A) 0 0
  | .coarse a, bit => 8 * number t a (ι (.B a)) (ι (.C a (ι (.B a)))) + (1 + bit.toNat)
  | .fine a b c, bit => 8 * number t a b c + (3 + bit.toNat)
  | .medium a b, bit => 8 * number t a b (ι (.C a b)) + (5 + bit.toNat)
  | .right, _ => 8 * number t (ι .A) (ι (.B (ι .A))) (t - 1) + 7

def place (ι : Index t → Fin t) (l : Label t) (bit : Bool) : Rat := atTick (8 * t ^ 3) (layer l) (ticks ι l bit)

def member (ι : Index t → Fin t) : Fin 5 → Label t
  | 0 => .left
  | 1 => .coarse (ι .A)
  | 2 => .fine (ι .A) (ι (.B (ι .A))) (ι (.C (ι .A) (ι (.B (ι .A)))))
  | 3 => .medium (ι .A) (ι (.B (ι .A)))
  | 4 => .right

theorem carry {a b a' : Nat} (digit : b < t) (lt : a < a') : a * t + b < a' * t := by
  have := Nat.mul_le_mul_right t lt
  rw [Nat.succ_mul] at this; omega

theorem number_lt {a b c : Nat} (ofA : a < t) (ofB : b < t) (ofC : c < t) : number t a b c < t ^ 3 := by
  simpa [Nat.pow_succ, number] using carry ofC (carry ofB ofA)

/-- Numbers compare digit by digit. -/
theorem digits_le {a b c a' b' c' : Nat} (le : number t a b c ≤ number t a' b' c') (ofB : b' < t) (ofC : c' < t) :
    a ≤ a' ∧ (a = a' → b ≤ b' ∧ (b = b' → c ≤ c')) := by
  have first := carry (a := a') (a' := a) ofB
  have second := carry (a := a' * t + b') (a' := a * t + b) ofC
  unfold number at le
  refine ⟨by omega, ?_⟩
  rintro rfl
  exact ⟨by omega, by rintro rfl; omega⟩

theorem ticks_lt (ι : Index t → Fin t) (l : Label t) (bit : Bool) : ticks ι l bit < 8 * t ^ 3 := by
  have positive := (ι .A).pos
  have := bit.toNat_le
  have room {a b c extra : Nat} (ofA : a < t) (ofB : b < t) (ofC : c < t) (small : extra < 8) :
      8 * number t a b c + extra < 8 * t ^ 3 := by have := number_lt ofA ofB ofC; omega
  cases l
  · exact room (extra := 0) (by omega) positive positive (by omega)
  all_goals exact room (by omega) (by omega) (by omega) (by omega)

theorem place_clear {ι : Index t → Fin t} {k l : Label t} {b c : Bool} : place ι k b ≺ place ι l c ↔
    (layer k).val + 1 < layer l ∨ (layer k).val + 1 = layer l ∧ ticks ι k b < ticks ι l c :=
  atTick_clear_iff (ticks_lt _ _ _) (ticks_lt _ _ _)

theorem fits (ι : Index t → Fin t) (i j : Fin 5) (b c : Bool) :
    i < j → place ι (member ι i) b ≺ place ι (member ι j) c := by
  have := b.toNat_le
  have := Nat.mul_le_mul_right t (Nat.le_add_right (ι .A * t) (ι (.B (ι .A))))
  rw [place_clear]; unfold member; split <;> split <;> simp [layer, ticks, number] <;> omega

theorem forced (ι : Index t → Fin t) (bits : Label t → Bool) (pick : Fin 5 → Label t) (layers : ∀ i, layer (pick i) = i)
    (apart : ∀ i j, i < j → place ι (pick i) (bits (pick i)) ≺ place ι (pick j) (bits (pick j))) :
    ∀ i, pick i = member ι i := by
  have y₀ : pick 0 = .left := by have := layers 0; revert this; cases pick 0 <;> simp [layer]
  obtain ⟨a₁, y₁⟩ : ∃ a, pick 1 = .coarse a := by have := layers 1; revert this; cases pick 1 <;> simp [layer]
  obtain ⟨a₂, b₂, c₂, y₂⟩ : ∃ a b c, pick 2 = .fine a b c := by
    have := layers 2; revert this; cases pick 2 <;> simp [layer]
  obtain ⟨a₃, b₃, y₃⟩ : ∃ a b, pick 3 = .medium a b := by have := layers 3; revert this; cases pick 3 <;> simp [layer]
  have y₄ : pick 4 = .right := by have := layers 4; revert this; cases pick 4 <;> simp [layer]
  have rises (i j : Fin 5) (next : i.val + 1 = j) :
      ticks ι (pick i) (bits (pick i)) / 8 ≤ ticks ι (pick j) (bits (pick j)) / 8 := by
    have := place_clear.1 (apart i j (by omega))
    rw [layers, layers] at this; omega
  have whole (n extra : Nat) (bit : Bool) (small : extra < 7) : (8 * n + (extra + bit.toNat)) / 8 = n := by
    have := bit.toNat_le; omega
  have chain := And.intro (And.intro (rises 0 1 rfl) (rises 1 2 rfl)) (And.intro (rises 2 3 rfl) (rises 3 4 rfl))
  simp [y₀, y₁, y₂, y₃, y₄, ticks, whole, Nat.mul_add_div] at chain
  have first := digits_le chain.1.1 (Fin.isLt _) (Fin.isLt _)
  have second := digits_le chain.1.2 (Fin.isLt _) (Fin.isLt _)
  have third := digits_le chain.2.1 (Fin.isLt _) (Fin.isLt _)
  have fourth := digits_le chain.2.2 (Fin.isLt _) (Nat.sub_one_lt_of_lt a₁.isLt)
  clear chain
  obtain ⟨rfl, rfl, rfl⟩ : a₁ = ι .A ∧ a₂ = ι .A ∧ a₃ = ι .A := by omega
  obtain ⟨rfl, rfl⟩ : b₂ = ι (.B (ι .A)) ∧ b₃ = ι (.B (ι .A)) := by omega
  obtain rfl : c₂ = ι (.C (ι .A) (ι (.B (ι .A)))) := by omega
  exact fun | 0 => y₀ | 1 => y₁ | 2 => y₂ | 3 => y₃ | 4 => y₄

def indices (t : Nat) : List (Index t) :=
  .A :: (finRange t).map .B ++ (finRange t).flatMap fun a => (finRange t).map (.C a)

def labels (t : Nat) : List (Label t) :=
  [.left] ++ (finRange t).map .coarse ++
    (finRange t).flatMap (fun a => (finRange t).flatMap fun b => (finRange t).map (.fine a b)) ++
    (finRange t).flatMap (fun a => (finRange t).map (.medium a)) ++ [.right]

theorem indices_nodup : (indices t).Nodup := by
  have distinct := nodup_finRange t
  simp only [indices, Nodup, pairwise_cons, pairwise_append, pairwise_map, pairwise_flatMap, mem_cons, mem_map,
    mem_flatMap]
  and_intros <;> intros <;> first | exact distinct.imp (by grind) | grind

theorem labels_nodup : (labels t).Nodup := by
  have distinct := nodup_finRange t
  simp only [labels, Nodup, pairwise_singleton, pairwise_append, pairwise_map, pairwise_flatMap, mem_append,
    mem_singleton, mem_map, mem_flatMap, forall_and]
  and_intros <;> intros <;> first | exact distinct.imp (by grind) | grind

def gadget (t : Nat) : Gadget t 5 (Index t) (Label t) where
  indices := indices t
  labels := labels t
  all_indices := ⟨indices_nodup, by rintro (_ | _) <;> simp [indices]⟩
  all_labels := ⟨labels_nodup, by rintro (_ | _) <;> simp [labels]⟩
  place := place
  layer := layer
  member := member
  ordered _ _ _ _ _ := by rw [place_clear]; omega
  fits := fits
  forced := forced

theorem place_inj {ι : Index t → Fin t} {l : Label t} {b c : Bool} :
    place ι l b = place ι l c ↔ ticks ι l b = ticks ι l c :=
  atTick_inj (Nat.zero_lt_of_lt (ticks_lt ι l b))

def firstDigit (t : Nat) : Secret (gadget t) where
  hidden := [1]
  shownBy := [0, 4]
  index _ := .A
  pickedAt | .coarse a => some a | _ => none
  shown := by decide
  same_index _ _ := rfl
  same_labels := by simp [gadget, member]
  unseen _ _ l other := by funext _; cases l <;> simp_all [gadget, member, place, ticks, assign]
  picks := by simp [gadget, member]
  readable := by simp [gadget, member, place_inj, ticks]

def secondDigit (t : Nat) : Secret (gadget t) where
  hidden := [3]
  shownBy := [1, 4]
  index ι := .B (ι .A)
  pickedAt | .medium _ b => some b | _ => none
  shown := by decide
  same_index := by simp [assign]
  same_labels := by simp [gadget, member, assign]
  unseen _ _ l other := by funext _; cases l <;> simp_all [gadget, member, place, ticks, assign]
  picks := by simp [gadget, member]
  readable := by simp [gadget, member, place_inj, ticks]

def thirdDigit (t : Nat) : Secret (gadget t) where
  hidden := [2]
  shownBy := [1, 3]
  index ι := .C (ι .A) (ι (.B (ι .A)))
  pickedAt | .fine _ _ c => some c | _ => none
  shown := by decide
  same_index := by simp [assign]
  same_labels := by simp [gadget, member, assign]
  unseen _ _ l other := by
    funext _; cases l <;> simp [gadget, member] at other <;> simp [gadget, place, ticks, assign] <;> grind
  picks := by simp [gadget, member]
  readable := by simp [gadget, member, place_inj, ticks]

theorem yields : (gadget t).Yields = ThreeScales t := by
  ext input
  simp only [Gadget.Yields, Gadget.intervals, gadget, labels, map_append, map_map, map_flatMap]
  exact ⟨fun ⟨ι, bits, same⟩ => ⟨ι .A, fun a => ι (.B a), fun a b => ι (.C a b), fun a => bits (.coarse a),
      fun a b c => bits (.fine a b c), fun a b => bits (.medium a b), same⟩,
    fun ⟨A, B, C, X₁, X₂, X₃, same⟩ => ⟨fun | .A => A | .B a => B a | .C a b => C a b,
      fun | .coarse a => X₁ a | .fine a b c => X₂ a b c | .medium a b => X₃ a b | _ => false, same⟩⟩

/-- Of the 120 orders of the five, 94 have a hidden interval arrive early. -/
theorem chance : chanceEarly (α := 5) [([1], [0, 4]), ([3], [1, 4]), ([2], [1, 3])] = 47 / 60 := by decide +kernel

theorem hard : Statement.lower_bound_253_300 := fun t positive =>
  yields ▸ (gadget t).isHard [firstDigit t, secondDigit t, thirdDigit t] positive
    (by simp [gadget, labels, map_const']; grind) fun s => by
      simp [firstDigit, secondDigit, thirdDigit, chance]; grind

end Uisel.LowerBound.Scales
