import Uisel.Statements
import Uisel.Probability.Sums

/-!
`orders l` is what it should be: the `n!` permutations of `l`, each once if the items differ. The mean over them is
linear and monotone, and can be computed by conditioning on the first arrival.
-/

namespace Uisel
open List

variable {α β : Type} [DecidableEq α]

/-- Induction by taking out the first arrival, whichever it is. -/
theorem first_arrival_induction {P : List α → Prop} (nil : P [])
    (draw : ∀ l, l ≠ [] → (∀ x ∈ l, P (l.erase x)) → P l) (l : List α) : P l := by
  induction size : l.length generalizing l with
  | zero => rwa [length_eq_zero_iff.1 size]
  | succ n ih => exact draw l (ne_nil_of_length_eq_add_one size) fun x mem => ih _ (by simp [mem, size])

@[simp] theorem orders_nil : orders ([] : List α) = [[]] := rfl

theorem orders_by_first {l : List α} (nonempty : l ≠ []) :
    orders l = l.flatMap fun x => (orders (l.erase x)).map (x :: ·) := by
  obtain ⟨n, size⟩ := Nat.exists_eq_add_one.2 (length_pos_iff.2 nonempty)
  rw [orders, size, draws, flatMap_def, flatMap_def]
  exact congrArg _ (map_congr_left fun x mem => by simp [orders, mem, size])

theorem mem_orders {l s : List α} : s ∈ orders l ↔ s ~ l := by
  induction l using first_arrival_induction generalizing s with
  | nil => simp
  | draw l nonempty ih =>
    rw [orders_by_first nonempty]
    match s with
    | [] => simp [nonempty]
    | first :: s =>
      have : first :: s ∈ l.flatMap (fun x => (orders (l.erase x)).map (x :: ·)) ↔
          first ∈ l ∧ s ∈ orders (l.erase first) := by simp only [mem_flatMap, mem_map]; clear ih; grind
      rw [this, cons_perm_iff_perm_erase]
      exact and_congr_right fun mem => ih first mem

theorem length_orders (l : List α) : (orders l).length = factorial l.length := by
  induction l using first_arrival_induction with
  | nil => rfl
  | draw l nonempty ih =>
    obtain ⟨n, size⟩ := Nat.exists_eq_add_one.2 (length_pos_iff.2 nonempty)
    have each : ∀ x ∈ l, ((orders (l.erase x)).map (x :: ·)).length = factorial n := fun x mem => by
      simp [ih x mem, mem, size]
    rw [orders_by_first nonempty, length_flatMap, map_congr_left each]
    simp [map_const', size, factorial]

theorem nodup_orders {l : List α} (distinct : l.Nodup) : (orders l).Nodup := by
  induction l using first_arrival_induction with
  | nil => simp
  | draw l nonempty ih =>
    rw [orders_by_first nonempty]
    refine pairwise_flatMap.2 ⟨fun x mem => ?_, distinct.imp fun differ => ?_⟩
    · simpa [pairwise_map, Nodup] using ih x mem (distinct.erase x)
    · simp [differ]

theorem factorial_pos (n : Nat) : 0 < factorial n := by
  induction n with
  | zero => decide
  | succ n ih => exact Nat.mul_pos n.succ_pos ih

theorem orders_pos (l : List α) : (0 : Rat) < (orders l).length :=
  length_orders l ▸ Rat.natCast_pos.2 (factorial_pos _)

theorem sumOver_orders (l : List α) (f : List α → Rat) : sumOver (orders l) f = factorial l.length * mean l f := by
  rw [← length_orders, mean, average, mul_div_self (orders_pos l)]

theorem mean_mono {l : List α} {f g : List α → Rat} (le : ∀ s, s ~ l → f s ≤ g s) : mean l f ≤ mean l g :=
  div_le_div (sumOver_mono fun s mem => le s (mem_orders.1 mem)) (orders_pos l)

theorem mean_congr {l : List α} {f g : List α → Rat} (same : ∀ s, s ~ l → f s = g s) : mean l f = mean l g :=
  congrArg (· / _) (sumOver_congr fun s mem => same s (mem_orders.1 mem))

theorem mean_const (l : List α) (c : Rat) : mean l (fun _ => c) = c := by
  rw [mean, average, sumOver_const, Rat.mul_comm, Rat.mul_div_cancel (Rat.ne_of_gt (orders_pos l))]

theorem mean_nonneg {l : List α} {f : List α → Rat} (nonneg : ∀ s, 0 ≤ f s) : 0 ≤ mean l f :=
  mean_const l 0 ▸ mean_mono fun s _ => nonneg s

@[simp] theorem mean_nil (f : List α → Rat) : mean [] f = f [] :=
  (mean_congr fun _ perm => congrArg f perm.eq_nil).trans (mean_const _ _)

theorem mean_add (l : List α) (f g : List α → Rat) : mean l (fun s => f s + g s) = mean l f + mean l g := by
  simp only [mean, average, sumOver_add, Rat.div_def, Rat.add_mul]

theorem mean_scale (l : List α) (c : Rat) (f : List α → Rat) : mean l (fun s => c * f s) = c * mean l f := by
  simp only [mean, average, sumOver_scale, Rat.div_def, Rat.mul_assoc]

theorem mean_sub (l : List α) (f g : List α → Rat) : mean l (fun s => f s - g s) = mean l f - mean l g := by
  have := mean_add l (fun s => f s - g s) g
  simp only [Rat.sub_add_cancel] at this
  rw [show mean l f = _ from this, Rat.add_sub_cancel]

theorem mean_sumOver (l : List α) (terms : List β) (f : β → List α → Rat) :
    mean l (fun s => sumOver terms fun k => f k s) = sumOver terms fun k => mean l (f k) := by
  induction terms with
  | nil => exact mean_const l 0
  | cons k terms ih => simp only [sumOver_cons, mean_add, ih]

/-- The law of total expectation: each item is first with the same chance, and the rest come in random order. -/
theorem mean_by_first (l : List α) (f : List α → Rat) :
    l.length * mean l f = sumOver l fun x => mean (l.erase x) fun s => f (x :: s) := by
  by_cases empty : l = []
  · simp [empty]
  obtain ⟨n, size⟩ := Nat.exists_eq_add_one.2 (length_pos_iff.2 empty)
  apply cancel_left (Rat.natCast_pos.2 (factorial_pos n))
  calc (factorial n : Rat) * (l.length * mean l f)
    _ = sumOver (orders l) f := by
      rw [sumOver_orders, size, factorial, Rat.natCast_mul, ← Rat.mul_assoc, Rat.mul_comm (factorial n)]
    _ = _ := by
      rw [orders_by_first empty, sumOver_flatMap, ← sumOver_scale]
      exact sumOver_congr fun x mem => by simp [sumOver_map, sumOver_orders, mem, size]

/-- Given the first arrival, the others come in random order. -/
theorem meanGivenFirst_eq {l : List α} {x : α} (mem : x ∈ l) (f : List α → Rat) :
    meanGivenFirst l x f = mean (l.erase x) fun s => f (x :: s) := by
  have sums (g : List α → Rat) : sumOver ((orders l).filter (·.head? = some x)) g =
      (l.filter (· = x)).length * sumOver (orders (l.erase x)) fun s => g (x :: s) := by
    rw [sumOver_filter, orders_by_first (ne_nil_of_mem mem), sumOver_flatMap, ← sumOver_const, sumOver_filter]
    refine sumOver_congr fun y _ => ?_
    by_cases same : y = x <;> simp [sumOver_map, same, sumOver_const]
  have copies : (0 : Rat) < (l.filter (· = x)).length := length_pos_cast (by simpa using mem)
  rw [meanGivenFirst, average, length_eq_sumOver, sums, sums, ← length_eq_sumOver, mean, average]
  have := Rat.ne_of_gt copies
  have := Rat.ne_of_gt (orders_pos (l.erase x))
  generalize sumOver (orders (l.erase x)) _ = total
  clear sums; grind

end Uisel
