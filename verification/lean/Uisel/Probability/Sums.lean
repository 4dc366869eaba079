import Uisel.Mean

/-! Finite sums of rationals. Nearly every fact is an induction on the list of terms. -/

namespace Uisel
open List

variable {α β : Type}

@[simp] theorem sumOver_nil (f : α → Rat) : sumOver [] f = 0 := rfl

@[simp] theorem sumOver_cons (x : α) (l : List α) (f : α → Rat) : sumOver (x :: l) f = f x + sumOver l f := rfl

theorem sumOver_append (l m : List α) (f : α → Rat) : sumOver (l ++ m) f = sumOver l f + sumOver m f := by
  simp [sumOver]

theorem sumOver_map (l : List α) (g : α → β) (f : β → Rat) : sumOver (l.map g) f = sumOver l fun x => f (g x) := by
  simp [sumOver, Function.comp_def]

theorem sumOver_flatMap (l : List α) (g : α → List β) (f : β → Rat) :
    sumOver (l.flatMap g) f = sumOver l fun x => sumOver (g x) f := by
  induction l with
  | nil => rfl
  | cons x l ih => rw [flatMap_cons, sumOver_append, ih, sumOver_cons]

theorem sumOver_congr {l : List α} {f g : α → Rat} (same : ∀ x ∈ l, f x = g x) : sumOver l f = sumOver l g :=
  congrArg List.sum (map_congr_left same)

theorem sumOver_mono {l : List α} {f g : α → Rat} (le : ∀ x ∈ l, f x ≤ g x) : sumOver l f ≤ sumOver l g := by
  induction l with
  | nil => exact Rat.le_refl
  | cons x l ih =>
    obtain ⟨head, tail⟩ := forall_mem_cons.1 le
    exact Rat.le_trans (Rat.add_le_add_right.2 head) (Rat.add_le_add_left.2 (ih tail))

theorem sumOver_add (l : List α) (f g : α → Rat) : sumOver l (fun x => f x + g x) = sumOver l f + sumOver l g := by
  induction l <;> grind [sumOver_nil, sumOver_cons]

theorem sumOver_scale (l : List α) (c : Rat) (f : α → Rat) : sumOver l (fun x => c * f x) = c * sumOver l f := by
  induction l <;> grind [sumOver_nil, sumOver_cons]

theorem sumOver_const (l : List α) (c : Rat) : sumOver l (fun _ => c) = l.length * c := by
  induction l with
  | nil => simp
  | cons x l ih => rw [sumOver_cons, ih, length_cons, Rat.natCast_add]; grind

theorem sumOver_nonneg {l : List α} {f : α → Rat} (nonneg : ∀ x ∈ l, 0 ≤ f x) : 0 ≤ sumOver l f := by
  simpa [sumOver_const] using sumOver_mono nonneg

theorem sumOver_eq_zero {l : List α} {f : α → Rat} (zero : ∀ x ∈ l, f x = 0) : sumOver l f = 0 := by
  simpa [sumOver_const] using sumOver_congr zero

theorem sumOver_perm {l m : List α} (perm : l ~ m) (f : α → Rat) : sumOver l f = sumOver m f := by
  induction perm <;> grind [sumOver_cons]

theorem sumOver_comm (l : List α) (m : List β) (f : α → β → Rat) :
    (sumOver l fun x => sumOver m fun y => f x y) = sumOver m fun y => sumOver l fun x => f x y := by
  induction l with
  | nil => exact (sumOver_eq_zero fun _ _ => rfl).symm
  | cons x l ih => simp only [sumOver_cons, sumOver_add, ih]

theorem sumOver_filter (l : List α) (p : α → Bool) (f : α → Rat) :
    sumOver (l.filter p) f = sumOver l fun x => if p x then f x else 0 := by
  induction l <;> grind [sumOver_nil, sumOver_cons]

theorem sumOver_partition (p : α → Bool) (l : List α) (f : α → Rat) :
    sumOver l f = sumOver (l.filter p) f + sumOver (l.filter (!p ·)) f := by
  rw [← sumOver_append]; exact (sumOver_perm (filter_append_perm p l) f).symm

/-- A sum may be taken class by class. -/
theorem sumOver_classes [DecidableEq β] {l : List α} {classes : List β} (classOf : α → β) (distinct : classes.Nodup)
    (complete : ∀ x ∈ l, classOf x ∈ classes) (f : α → Rat) :
    sumOver l f = sumOver classes fun c => sumOver (l.filter (classOf · = c)) f := by
  simp only [sumOver_filter]
  rw [sumOver_comm]
  refine sumOver_congr fun x mem => ?_
  have once : classes.filter (classOf x = ·) ~ [classOf x] :=
    (perm_ext_iff_of_nodup (distinct.filter _) (by simp)).2 (by have := complete x mem; grind)
  rw [← sumOver_filter, sumOver_perm once, sumOver_cons, sumOver_nil, Rat.add_zero]

theorem length_eq_sumOver (l : List α) : (l.length : Rat) = sumOver l fun _ => 1 := by simp [sumOver_const]

theorem length_flatMap_eq_sumOver (l : List α) (f : α → List β) :
    ((l.flatMap f).length : Rat) = sumOver l fun x => (f x).length := by
  simp only [length_eq_sumOver, sumOver_flatMap]

theorem cast_sum (l : List α) (f : α → Nat) : ((l.map f).sum : Nat) = sumOver l fun x => f x := by
  induction l with
  | nil => rfl
  | cons x l ih => rw [map_cons, sum_cons, Rat.natCast_add, ih, sumOver_cons]

theorem sumOver_range_succ (n : Nat) (f : Nat → Rat) : sumOver (range (n + 1)) f = sumOver (range n) f + f n := by
  rw [range_succ, sumOver_append, sumOver_cons, sumOver_nil, Rat.add_zero]

theorem sumOver_range_succ' (n : Nat) (f : Nat → Rat) :
    sumOver (range (n + 1)) f = f 0 + sumOver (range n) fun k => f (k + 1) := by
  rw [range_succ_eq_map, sumOver_cons, sumOver_map]

/-- Terms that vanish may be left out. -/
theorem sumOver_range_of_zero {n m : Nat} {f : Nat → Rat} (le : n ≤ m) (zero : ∀ k, n ≤ k → f k = 0) :
    sumOver (range m) f = sumOver (range n) f := by
  induction le with
  | refl => rfl
  | step le ih => rw [sumOver_range_succ, ih, zero _ le, Rat.add_zero]

theorem sumOver_range_reverse (n : Nat) (f : Nat → Rat) :
    sumOver (range (n + 1)) (fun k => f (n - k)) = sumOver (range (n + 1)) f := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sumOver_range_succ', sumOver_range_succ (n + 1), ← ih, Rat.add_comm]; simp

theorem length_pos_cast {l : List α} (nonempty : l ≠ []) : (0 : Rat) < l.length :=
  Rat.natCast_pos.2 (length_pos_iff.2 nonempty)

theorem cancel_left {c x y : Rat} (pos : 0 < c) (eq : c * x = c * y) : x = y := by
  have : c ≠ 0 := Rat.ne_of_gt pos
  grind

theorem div_le_div {x y c : Rat} (le : x ≤ y) (pos : 0 < c) : x / c ≤ y / c := by
  simp only [Rat.div_def]
  exact Rat.mul_le_mul_of_nonneg_right le (Rat.le_of_lt (Rat.inv_pos.2 pos))

theorem mul_div_self {c : Rat} (pos : 0 < c) (x : Rat) : c * (x / c) = x := by
  rw [Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt pos)]

end Uisel
