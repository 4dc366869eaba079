import Uisel.Model

namespace Uisel

variable {K : Type} [FloorRing K]

/-! ## Anchors -/

/-- An anchor with its own slots f₀, f₁, … and g₀, g₁, …. Both f₀ and g₀ hold its `start`. -/
structure Anchor (K : Type) where
  start : K
  (f g : List (Option K))

/-- The slots of an anchor that has just arrived. -/
def freshSlots (depth : Nat) (start : K) : List (Option K) := some start :: .replicate (depth - 1) none

/-- Offer `x` to the slot at the given level, if there is one and `x` `continues` the slot before it. -/
def offerAt (continues : K → K → Bool) (keep : Option K → K → K) (slots : List (Option K)) (x : K) :
    (level : Nat) → List (Option K)
  | 0 => slots
  | j + 1 =>
    if slots[j]?.join.any (continues · x) then slots.set (j + 1) (keep slots[j + 1]?.join x) else slots

/-- An arrival j cells to the right of an anchor is offered to its f_j, and one j cells to the left to its g_j. -/
def Anchor.see (a : Anchor K) (x : K) : Anchor K where
  start := a.start
  f := offerAt (fun f x => f ≺ x) lesser a.f x (cell x - cell a.start).toNat
  g := offerAt (fun g x => x ≺ g) greater a.g x (cell a.start - cell x).toNat

def Anchor.held (a : Anchor K) : List K := a.start :: (a.f.tail ++ a.g.tail).filterMap id

/-- Those with the `count` least starts, and those with the `count` greatest. -/
def outermost (count : Nat) (rivals : List (Anchor K)) : List (Anchor K) :=
  rivals.filter fun a => rivals.countP (·.start < a.start) < count ∨ rivals.countP (a.start < ·.start) < count

/-- The anchors of a cell after `x` arrives in it. A repeated start keeps its slots. -/
def enrol (depth count : Nat) (present : List (Anchor K)) (x : K) : List (Anchor K) :=
  outermost count <|
    if present.any (·.start = x) then present else ⟨x, freshSlots depth x, freshSlots depth x⟩ :: present

/-- The anchors of each occupied cell. -/
abbrev AnchorTable (K : Type) := Std.HashMap Int (List (Anchor K))

/-- The anchors within reach see `x`. Then `x` competes to be an anchor of its own cell. -/
def anchorStep (depth count : Nat) (table : AnchorTable K) (x : K) : AnchorTable K :=
  let table := (fromTo (cell x - depth) (cell x + depth)).foldl (init := table) fun table c =>
    table.modify c (·.map (·.see x))
  table.insert (cell x) (enrol depth count (table[cell x]?.getD []) x)

/-- The state is that of chains, and in each cell the `count` least and the `count` greatest starts as anchors. -/
def anchors (depth count : Nat) : Selector K ((Slots K × Slots K) × AnchorTable K) :=
  let held := fun (slots, table) => (chains depth).held slots ++ (table.toList.flatMap (·.2)).flatMap Anchor.held
  { start := ((chains depth).start, ∅)
    step := fun (slots, table) x => ((chains depth).step slots x, anchorStep depth count table x)
    output := fun state => largestIndependent (held state)
    held }

end Uisel
