import Uisel.Statements
import Uisel.Probability.Sums

/-! The recurrence without its division, and the comparison that it allows: what grows no faster stays below it. -/

namespace Uisel
open List

/-- The summand of the recurrence, with `l` intervals left of the first arrival and `r` right of it. -/
def summand (out : Nat → Rat) (l r : Nat) : Rat := 1 + max (out l + out (r - 1)) (out r + out (l - 1))

theorem succ_pos_cast (n : Nat) : (0 : Rat) < (n + 1 : Nat) := Rat.natCast_pos.2 n.succ_pos

@[simp] theorem recurrence_zero : recurrence 0 = 0 := by rw [recurrence, if_pos rfl]

theorem recurrence_succ (n : Nat) :
    (n + 1 : Nat) * recurrence (n + 1) = sumOver (range (n + 1)) fun l => summand recurrence l (n - l) := by
  rw [recurrence, if_neg n.succ_ne_zero, Rat.mul_add, mul_div_self (succ_pos_cast n)]
  simp only [summand, sumOver_add, sumOver_const, length_range]
  congr 1
  rw [← sumOver_map _ Subtype.val fun i => max (recurrence (i - 1) + recurrence (n + 1 - i - 1))
    (recurrence (n + 1 - i) + recurrence (i - 2)), attach_map_subtype_val, range'_eq_map_range, sumOver_map]
  exact sumOver_congr fun l _ => by simp [Nat.add_comm 1]

theorem summand_mono {f g : Nat → Rat} {l r n : Nat} (le : ∀ k ≤ n, f k ≤ g k) (hl : l ≤ n) (hr : r ≤ n) :
    summand f l r ≤ summand g l r := by
  have := le l hl; have := le r hr; have := le (l - 1) (by omega); have := le (r - 1) (by omega)
  clear le; grind [summand]

theorem le_recurrence {f : Nat → Rat} (start : f 0 ≤ 0) (α : Nat)
    (slower : ∀ n < α, (n + 1 : Nat) * f (n + 1) ≤ sumOver (range (n + 1)) fun l => summand f l (n - l)) :
    f α ≤ recurrence α := by
  induction α using Nat.strongRecOn with | ind α ih
  match α with
  | 0 => rwa [recurrence_zero]
  | n + 1 =>
    refine Rat.le_of_mul_le_mul_left (Rat.le_trans (slower n n.lt_succ_self) ?_) (succ_pos_cast n)
    rw [recurrence_succ]
    refine sumOver_mono fun l mem => summand_mono (n := n) ?_ (Nat.le_of_lt_succ (mem_range.1 mem)) (Nat.sub_le _ _)
    exact fun k _ => ih k (by omega) fun m _ => slower m (by omega)

theorem min?_le {xs : List Rat} {least : Rat} (min : xs.min? = some least) : least ∈ xs ∧ ∀ x ∈ xs, least ≤ x := by
  induction xs generalizing least with
  | nil => cases min
  | cons x xs ih =>
    have : Std.Associative (Min.min : Rat → Rat → Rat) := ⟨by clear ih min; grind⟩
    rw [min?_cons] at min
    match rest : xs.min? with
    | none => simp_all
    | some m => have := ih rest; simp [rest] at min; clear ih rest; grind

theorem leastRatio_exists {Δ : Nat} (wide : 2 ≤ Δ) : ∃ least, leastRatio Δ = some least :=
  Option.isSome_iff_exists.1 (by simp [leastRatio]; omega)

theorem leastRatio_spec {Δ : Nat} {least : Rat} (min : leastRatio Δ = some least) :
    (∃ α, 1 ≤ α ∧ α < Δ ∧ recurrence α / α = least) ∧ ∀ α, 1 ≤ α → α < Δ → least ≤ recurrence α / α := by
  obtain ⟨attained, below⟩ := min?_le min
  obtain ⟨α, mem, same⟩ := mem_map.1 attained
  rw [mem_range'_1] at mem
  exact ⟨⟨α, mem.1, by omega, same⟩, fun α _ _ => below _ (mem_map_of_mem (mem_range'_1.2 (by omega)))⟩

end Uisel
