import Uisel.Statements

/-!
# What is proved about every selector with few states

Each bound names its family of instances. It has to: a selector with finitely many states has finitely many outputs, so
among *all* instances there is trivially one on which it returns nothing.
-/

namespace Uisel
open List

/-- On every instance of the `family`, in every order, the output is an independent subset of the input. And over all of
those streams, the selector passes through at most 2^s states. -/
def Selector.Handles {σ : Type} (A : Selector Rat σ) (family : List Rat → Prop) (s : Nat) : Prop :=
  ∃ states : List σ, states.length ≤ 2 ^ s ∧ ∀ input stream, family input → stream ~ input →
    A.ValidOn stream ∧ ∀ past, past <+: stream → A.after past ∈ states

/-- Each instance of the `family` has `n` intervals and exactly one optimum, of size `α`. A selector that handles them
with 2^s states has a mean output size of at most `bound s` on one of them. It may toss coins: `selectors` lists what it
becomes for each of their equally likely outcomes. For a deterministic selector, take a list of one. -/
def IsHard (family : List Rat → Prop) (n α : Nat) (bound : Nat → Rat) : Prop :=
  (∀ input, family input → input.length = n ∧
    ∃ opt : List Rat, opt.length = α ∧ ∀ other, IsOptimum other input ↔ other = opt) ∧
  ∀ (σ : Type) (s : Nat) (selectors : List (Selector Rat σ)), selectors ≠ [] → (∀ A ∈ selectors, A.Handles family s) →
    ∃ input, family input ∧ average selectors (fun A => mean input A.size) ≤ bound s

/-- The paper's instances: a clique of `t` intervals, each moved a little by its bit, and two wings that leave room for
interval `A` alone. -/
def PaperGadget (t : Nat) (input : List Rat) : Prop :=
  ∃ (A : Fin t) (X : Fin t → Bool), input =
    (finRange t).map (fun i => (i.val / (t + 1) + (X i).toNat / t ^ 2 : Rat)) ++
    [(A.val / (t + 1) - 1 / t ^ 3 - 1 : Rat), (A.val / (t + 1) + 1 / t ^ 2 + 1 / t ^ 3 + 1 : Rat)]

/-- Settles `lower-bound-8-9`. For t ≥ 3, a selector that is valid on the paper's instances, with at most 2^s states,
has a mean output size of at most 8/3 + s/t on one of them. They have t + 2 intervals, and optimum 3. -/
def Statement.lower_bound_8_9 : Prop := ∀ t, 3 ≤ t → IsHard (PaperGadget t) (t + 2) 3 fun s => 8 / 3 + s / t

/-- The interval that starts `p` ticks into cell `k`, with `U` ticks to a unit. -/
def atTick (U k p : Nat) : Rat := (k * U + p : Nat) / U

/-- Two cliques of `t` intervals, between two wings that leave room for interval `A` of each. -/
def TwoCliques (t : Nat) (input : List Rat) : Prop :=
  ∃ (A : Fin t) (X₁ X₂ : Fin t → Bool), input =
    [atTick (8 * t) 0 (8 * A)] ++
    (finRange t).map (fun a : Fin t => atTick (8 * t) 1 (8 * a + 1 + (X₁ a).toNat)) ++
    (finRange t).map (fun a : Fin t => atTick (8 * t) 2 (8 * a + 3 + (X₂ a).toNat)) ++
    [atTick (8 * t) 3 (8 * A + 5)]

/-- Settles `lower-bound-7-8`. A selector that is valid on two cliques, with at most 2^s states, has a mean output size
of at most 7/2 + s/t on one of those instances. They have 2t + 2 intervals, and optimum 4. -/
def Statement.lower_bound_7_8 : Prop := ∀ t, 1 ≤ t → IsHard (TwoCliques t) (2 * t + 2) 4 fun s => 7 / 2 + s / t

/-- Cliques of t, t³ and t² intervals between two wings. The indices `A`, `B A` and `C A (B A)` are the three digits of
the one place where five intervals fit. -/
def ThreeScales (t : Nat) (input : List Rat) : Prop :=
  ∃ (A : Fin t) (B : Fin t → Fin t) (C : Fin t → Fin t → Fin t)
    (X₁ : Fin t → Bool) (X₂ : Fin t → Fin t → Fin t → Bool) (X₃ : Fin t → Fin t → Bool),
  let interval (k a b c extra : Nat) := atTick (8 * t ^ 3) k (8 * ((a * t + b) * t + c) + extra)
  input =
    [interval 0 A 0 0 0] ++
    (finRange t).map (fun a : Fin t => interval 1 a (B a) (C a (B a)) (1 + (X₁ a).toNat)) ++
    (finRange t).flatMap (fun a : Fin t => (finRange t).flatMap fun b : Fin t => (finRange t).map fun c : Fin t =>
      interval 2 a b c (3 + (X₂ a b c).toNat)) ++
    (finRange t).flatMap (fun a : Fin t => (finRange t).map fun b : Fin t =>
      interval 3 a b (C a b) (5 + (X₃ a b).toNat)) ++
    [interval 4 A (B A) (t - 1) 7]

/-- Settles `lower-bound-253-300`. A selector that is valid on three scales, with at most 2^s states, has a mean output
size of at most 5 − 47/60 + 3s/t on one of those instances. They have t³ + t² + t + 2 intervals, and optimum 5. -/
def Statement.lower_bound_253_300 : Prop :=
  ∀ t, 1 ≤ t → IsHard (ThreeScales t) (t ^ 3 + t ^ 2 + t + 2) 5 fun s => 5 - 47 / 60 + 3 * s / t

end Uisel
