import Uisel.Anchors.Blocks
import Uisel.Chains.Blocks

/-!
The chance of being a block, with no integral. Each place of a stretch has a group of intervals that can take
it. The first of them all to arrive is in a given group with a chance in proportion to its size. If it is safe, it is a
post, and the places on its two sides are independent, smaller problems. If not, it helps only at an end.
-/

namespace Uisel.Anchors
open List

/-- What the chance depends on: whether the group of a place is safe, and its size. -/
structure Place where
  safe : Bool
  size : Nat

/-- Chances are counted in millionths, and rounded down. -/
def certain : Nat := 1000000

/-- The sum over the places of the size times `given` (the places before) (this one) (the places after). -/
def weighted (given : List Place → Place → List Place → Nat) : List Place → Nat
  | [] => 0
  | place :: after => place.size * given [] place after + weighted (fun before => given (place :: before)) after

/-- The chance given the place of the first arrival, in terms of the `chance` for fewer places. -/
def givenFirst (reach : Nat) (chance : Nat → Nat → List Place → Nat) (a b : Nat) (before : List Place) (place : Place)
    (after : List Place) : Nat :=
  match place.safe, before, a, after, b with
  | true, _, _, _, _ => chance a reach before * chance reach b after / certain
  | false, [], a + 1, _, _ => chance a b after
  | false, _, _, [], b + 1 => chance a b before
  | false, _, _, _, _ => 0

/-- A lower bound on the chance that the places fit into `a` rising places, fans that `reach` so far from their posts,
and `b` falling places. It follows at most `steps` arrivals. -/
def chance (reach : Nat) : (steps a b : Nat) → List Place → Nat
  | _, _, _, [] => certain
  | 0, _, _, _ => 0
  | steps + 1, a, b, places => weighted (givenFirst reach (chance reach steps) a b) places / (places.map (·.size)).sum

variable {α : Type} {depth reach a b : Nat} {safe : α → Prop} {s t : List α} {groups : List (List α)}

/-- One item from each group. -/
inductive Picks : List α → List (List α) → Prop
  | nil : Picks [] []
  | cons {x : α} {t group : List α} {groups : List (List α)} : x ∈ group → Picks t groups →
    Picks (x :: t) (group :: groups)

theorem Picks.append {t' : List α} {groups' : List (List α)} (first : Picks t groups) (second : Picks t' groups') :
    Picks (t ++ t') (groups ++ groups') := by
  induction first with
  | nil => exact second
  | cons mem _ ih => exact .cons mem ih

theorem Picks.subset (picks : Picks t groups) : t ⊆ groups.flatten := by
  induction picks with
  | nil => exact nil_subset _
  | cons mem _ ih => exact cons_subset.2 ⟨mem_append_left _ mem, subset_append_of_subset_right _ ih⟩

/-- Some choice of one interval from each group is a block. -/
def CanFit (depth : Nat) (safe : α → Prop) (a b : Nat) (groups : List (List α)) (s : List α) : Prop :=
  ∃ t, Picks t groups ∧ Fits depth safe a b t s

theorem canFit_filter {p : α → Bool} (pass : ∀ x ∈ groups.flatten, p x) :
    CanFit depth safe a b groups (s.filter p) ↔ CanFit depth safe a b groups s :=
  exists_congr fun _ => and_congr_right fun picks => fits_filter fun x mem => pass x (picks.subset mem)

open Classical in
noncomputable def placeOf (safe : α → Prop) (group : List α) : Place := ⟨∀ x ∈ group, safe x, group.length⟩

theorem weighted_le {given : List Place → Place → List Place → Nat} {f : α → Rat}
    (each : ∀ before group after, groups = before ++ group :: after → ∀ x ∈ group,
      given (before.map (placeOf safe)) (placeOf safe group) (after.map (placeOf safe)) ≤ f x) :
    weighted given (groups.map (placeOf safe)) ≤ sumOver groups.flatten f := by
  induction groups generalizing given with
  | nil => exact Rat.le_refl
  | cons group after ih =>
    have head := sumOver_mono (each [] group after rfl)
    have tail := ih (given := fun before => given (placeOf safe group :: before))
      fun before other rest parts => each (group :: before) other rest (congrArg _ parts)
    rw [sumOver_const] at head
    rw [map_cons, weighted, Rat.natCast_add, Rat.natCast_mul, flatten_cons, sumOver_append]
    exact Rat.le_trans (Rat.add_le_add_right.2 head) (Rat.add_le_add_left.2 tail)

theorem rounded_le {m n : Nat} {y : Rat} (nonneg : 0 ≤ y) (le : m ≤ n * y) : (m / n : Nat) ≤ y := by
  obtain rfl | pos := Nat.eq_zero_or_pos n
  · simpa using nonneg
  refine Rat.le_of_mul_le_mul_left (Rat.le_trans ?_ le) (Rat.natCast_pos.2 pos)
  rw [← Rat.natCast_mul]
  exact Rat.natCast_le_natCast.2 (Nat.mul_div_le m n)

variable [DecidableEq α]

/-- The chance of an event when `l` arrives in random order, in millionths. -/
noncomputable def millionths (l : List α) (event : List α → Prop) : Rat := certain * mean l fun s => indicator (event s)

theorem millionths_nonneg (l : List α) (event : List α → Prop) : 0 ≤ millionths l event :=
  Rat.mul_nonneg Rat.natCast_nonneg (mean_nonneg fun _ => indicator_nonneg _)

theorem millionths_mono {l : List α} {P Q : List α → Prop} (implies : ∀ s, P s → Q s) :
    millionths l P ≤ millionths l Q :=
  Rat.mul_le_mul_of_nonneg_left (mean_mono fun s _ => indicator_mono (implies s)) Rat.natCast_nonneg

/-- Lower bounds on the chances of two disjoint stretches multiply. -/
theorem product_le {l : List α} {before after : List (List α)} {a' b' m n : Nat}
    (disjoint : ∀ x ∈ after.flatten, x ∉ before.flatten) (first : m ≤ millionths l (CanFit depth safe a b before))
    (second : n ≤ millionths l (CanFit depth safe a' b' after)) :
    (m * n / certain : Nat) ≤
      millionths l fun s => CanFit depth safe a b before s ∧ CanFit depth safe a' b' after s := by
  refine rounded_le (millionths_nonneg _ _) ?_
  have product := Rat.le_trans (Rat.mul_le_mul_of_nonneg_right first Rat.natCast_nonneg)
    (Rat.mul_le_mul_of_nonneg_left second (millionths_nonneg _ _))
  simp only [millionths, indicator_and, Rat.natCast_mul] at product ⊢
  rw [mean_mul (· ∈ before.flatten) l (fun s => by rw [canFit_filter fun _ => decide_eq_true])
    (fun s => by rw [canFit_filter fun x mem => by rw [decide_eq_false (disjoint x mem)]; rfl])]
  have regroup (c p q : Rat) : c * p * (c * q) = c * (c * (p * q)) := by clear product first second disjoint; grind
  rwa [regroup] at product

/-- `estimate` bounds the chance from below, among any arrivals that include the groups. -/
def Underestimates (reach : Nat) (safe : α → Prop) (estimate : Nat → Nat → List Place → Nat) : Prop :=
  ∀ a b (groups : List (List α)) (l : List α), groups.flatten.Nodup → groups.flatten ⊆ l →
    estimate a b (groups.map (placeOf safe)) ≤ millionths l (CanFit (reach + 1) safe a b groups)

theorem givenFirst_le {estimate : Nat → Nat → List Place → Nat} (sound : Underestimates reach safe estimate)
    {before after : List (List α)} {group l : List α} {x : α} (mem : x ∈ group)
    (distinct : (before.flatten ++ after.flatten).Nodup) (subset : before.flatten ++ after.flatten ⊆ l) :
    givenFirst reach estimate a b (before.map (placeOf safe)) (placeOf safe group) (after.map (placeOf safe)) ≤
      millionths l fun s => CanFit (reach + 1) safe a b (before ++ group :: after) (x :: s) := by
  obtain ⟨distinctBefore, distinctAfter, disjoint⟩ := nodup_append.1 distinct
  have left a b := sound a b before l distinctBefore (append_subset.1 subset).1
  have right a b := sound a b after l distinctAfter (append_subset.1 subset).2
  unfold givenFirst
  split
  next isSafe =>
    refine Rat.le_trans (product_le (fun y later earlier => disjoint y earlier y later rfl) (left _ _) (right _ _)) ?_
    refine millionths_mono fun s ⟨⟨_, picks, fits⟩, _, picks', fits'⟩ => ⟨_, picks.append (.cons mem picks'), ?_⟩
    simp only [placeOf, decide_eq_true_eq] at isSafe
    exact Fits.post_first (isSafe x mem) fits fits'
  next _ atLeftEnd =>
    obtain rfl := map_eq_nil_iff.1 atLeftEnd
    exact Rat.le_trans (right _ _) (millionths_mono fun s ⟨_, picks, fits⟩ => ⟨_, .cons mem picks, fits.left_end_first⟩)
  next _ atRightEnd _ =>
    obtain rfl := map_eq_nil_iff.1 atRightEnd
    exact Rat.le_trans (left _ _)
      (millionths_mono fun s ⟨_, picks, fits⟩ => ⟨_, picks.append (.cons mem .nil), fits.right_end_first⟩)
  next => exact millionths_nonneg _ _

/-- Leave out all arrivals but those of the groups, and condition on the first. -/
theorem chance_le (steps : Nat) : Underestimates reach safe (chance reach steps) := by
  have empty (a b : Nat) (l : List α) : certain ≤ millionths l (CanFit (reach + 1) safe a b []) := by
    rw [millionths, mean_congr fun _ _ => indicator_true ⟨[], .nil, fits_nil⟩, mean_const, Rat.mul_one]
    exact Rat.le_refl
  induction steps with
  | zero =>
    rintro a b (_ | _) l - -
    · exact empty a b l
    · exact millionths_nonneg _ _
  | succ steps ih =>
    intro a b groups l distinct subset
    by_cases none : groups = []
    · exact none ▸ empty a b l
    have alone : millionths groups.flatten (CanFit (reach + 1) safe a b groups) ≤
        millionths l (CanFit (reach + 1) safe a b groups) :=
      Rat.mul_le_mul_of_nonneg_left (mean_le_of_substream distinct subset fun _ _ _ sub =>
        indicator_mono fun ⟨t, picks, fits⟩ => ⟨t, picks, fits.among sub⟩) Rat.natCast_nonneg
    have total : ((groups.map (placeOf safe)).map (·.size)).sum = groups.flatten.length := by
      rw [map_map, length_flatten]; rfl
    rw [chance.eq_3 _ _ _ _ _ (by simpa using none), total]
    refine Rat.le_trans (rounded_le (millionths_nonneg _ _) ?_) alone
    rw [millionths, ← mean_scale, mean_by_first]
    refine weighted_le fun before group after parts x mem => ?_
    subst parts
    have others : (before ++ group :: after).flatten ~ group ++ (before.flatten ++ after.flatten) := by
      simpa using perm_append_comm_assoc _ _ _
    obtain ⟨-, rest, disjoint⟩ := nodup_append.1 (others.nodup distinct)
    rw [mean_scale]
    exact givenFirst_le ih mem rest fun y other =>
      (mem_erase_of_ne (disjoint x mem y other).symm).2 (others.symm.subset (mem_append_right _ other))

end Uisel.Anchors
