import Uisel.Statements

/-! # What is proved about narrow windows on the whole line -/

namespace Uisel

/-- Settles `delta-5-whole-line`. With no repair, shifting windows over Algorithm 1 keep 53/78 of the optimum at Δ = 5,
and 9/13 of it at Δ = 4, on average in random order. Both are more than 2/3. -/
def Statement.delta_5_whole_line : Prop :=
  ∀ (K : Type) [FloorRing K] (input : List K),
    (windows (window paper 5) 5).Keeps (53 / 78) input ∧ (windows (window paper 4) 4).Keeps (9 / 13) input

end Uisel
