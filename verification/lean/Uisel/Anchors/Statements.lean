import Uisel.Statements
import Uisel.Anchors.Model

namespace Uisel
open List

/-! ## Anchors -/

/-- Settles `anchors-independence`. At every depth and with any number of anchors, the output is an independent subset
of the input. -/
def Statement.anchors_independence : Prop :=
  ∀ (K : Type) [FloorRing K] (depth count : Nat) (stream : List K), (anchors depth count).ValidOn stream

/-- Settles `anchors-space`. Anchors stores at most 2·depth + 2·count·(2·depth − 1) intervals for each occupied cell,
and at most twice that times OPT. -/
def Statement.anchors_space : Prop :=
  ∀ (K : Type) [FloorRing K] (depth count : Nat) (stream : List K), 1 ≤ depth →
    let perCell := 2 * depth + 2 * count * (2 * depth - 1)
    (∀ cells, stream.map cell ⊆ cells → (anchors depth count).StoresAtMost stream (perCell * cells.length)) ∧
    ∀ opt, IsOptimum opt stream → (anchors depth count).StoresAtMost stream (2 * perCell * opt.length)

/-- Settles `anchors-dominance`. In every order, the output is at least as large as that of chains at the same depth. -/
def Statement.anchors_dominance : Prop :=
  ∀ (K : Type) [FloorRing K] (depth count : Nat) (stream : List K),
    ((chains depth).run stream).length ≤ ((anchors depth count).run stream).length

/-- The input has `count` distinct starts in the cell of `y` that lie `beyond` it. -/
def Outflanked {K : Type} [FloorRing K] (count : Nat) (input : List K) (y : K) (beyond : K → Prop) : Prop :=
  ∃ others : List K, others.Nodup ∧ others.length = count ∧ ∀ x ∈ others, x ∈ input ∧ cell x = cell y ∧ beyond x

/-- `y` is among the `count` least or the `count` greatest distinct starts of its cell. -/
def IsSafe {K : Type} [FloorRing K] (count : Nat) (input : List K) (y : K) : Prop :=
  ¬ (Outflanked count input y (· < y) ∧ Outflanked count input y (y < ·))

/-- A row of fans. A fan is a `safe` post, with fewer than `depth` intervals on each side that arrive after it, from the
post outwards. -/
inductive Fans {α : Type} (depth : Nat) (safe : α → Prop) (order : List α) : List α → Prop
  | nil : Fans depth safe order []
  | cons {left right rest : List α} {post : α} : safe post → left.length < depth → right.length < depth →
    post :: left.reverse <+ order → post :: right <+ order → Fans depth safe order rest →
    Fans depth safe order (left ++ post :: right ++ rest)

/-- A block of chains, with a row of fans between its rising part and its falling part. -/
def IsAnchoredBlock {α : Type} (depth : Nat) (safe : α → Prop) (neighbours order : List α) : Prop :=
  ∃ rising fans falling, neighbours = rising ++ fans ++ falling ∧ rising.length ≤ depth ∧ falling.length ≤ depth ∧
    rising <+ order ∧ falling.reverse <+ order ∧ Fans depth safe order fans

/-- Settles `anchors-blocks`. Take any independent blocks of the input, with a cell between each two. In every order,
the output is at least as large as all of them together. They need not come from one independent set, so a hidden end of
a stretch of the optimum may give way to an earlier arrival further out in its cell. -/
def Statement.anchors_blocks : Prop :=
  ∀ (K : Type) [FloorRing K] (depth count : Nat) (stream : List K) (blocks : List (List K)),
    (∀ block ∈ blocks, Independent block ∧ IsAnchoredBlock depth (IsSafe count stream) block stream) →
    blocks.Pairwise (fun left right => ∀ x ∈ left, ∀ y ∈ right, cell x + 2 ≤ cell y) →
    blocks.flatten.length ≤ ((anchors depth count).run stream).length

/-- Settles `anchors-guarantee`. At depth 4, with 4 anchors at each end of a cell, anchors keeps 0.806 of the optimum on
average in random order. -/
def Statement.anchors_guarantee : Prop :=
  ∀ (K : Type) [FloorRing K] (input : List K), (anchors 4 4).Keeps 0.806 input

end Uisel
