import Uisel.Walk.OneWindow

/-!
The walk, which chooses disjoint windows of `n` cells, and so of width Δ = n + 1, after it has seen the order. At `p` it
reads the order of the cells `p` to `p + n`. It uses the window at `p + 1` if that avoids a valley, and else the one at
`p`. It goes on from Δ past that window, where it has read nothing yet.
-/

namespace Uisel.Walk
open List

/-- How far a step moves its window, given the order of the `n + 1` cells that it reads. -/
def shift (n : Nat) (read : List Int) : Int :=
  let hasValley d := (view n d read).any (isValley (view n d read))
  if hasValley 0 && !hasValley 1 then 1 else 0

/-- The cells that a step keeps, among those that it reads. -/
def stepKeeps (n : Nat) (read : List Int) : List Int := (keptCells (view n (shift n read) read)).map (shift n read + ·)

/-- The chance that a step moves its window. -/
def meanShift (n : Nat) : Rat := mean (firstCells (n + 1)) fun read => shift n read

/-- How many cells a step keeps on average. -/
def meanKept (n : Nat) : Rat := mean (firstCells (n + 1)) fun read => (stepKeeps n read).length

theorem shift_cases (n : Nat) (read : List Int) : shift n read = 0 ∨ shift n read = 1 := by
  unfold shift; grind

theorem meanShift_nonneg (n : Nat) : 0 ≤ meanShift n :=
  mean_nonneg fun read => by rcases shift_cases n read with same | same <;> rw [same] <;> decide

theorem mem_stepKeeps {n : Nat} {read : List Int} {k : Int} (mem : k ∈ stepKeeps n read) : 0 ≤ k ∧ k ≤ n := by
  obtain ⟨_, kept, rfl⟩ := mem_map.1 mem
  have := (mem_view.1 (mem_filter.1 kept).1).2
  have := shift_cases n read
  omega

/-- The windows that the walk uses, from `p` until it reaches `stop`. -/
def walk (n : Nat) (stop : Int) (order : List Int) (p : Int) : List Int :=
  if p < stop then
    (p + shift n (view (n + 1) p order)) :: walk n stop order (p + shift n (view (n + 1) p order) + (n + 1))
  else []
termination_by (stop - p).toNat
decreasing_by have := shift_cases n (view (n + 1) p order); omega

variable {n : Nat} {stop p : Int} {order : List Int}

theorem mem_walk {w : Int} (mem : w ∈ walk n stop order p) : p ≤ w ∧ w ≤ stop := by
  fun_induction walk n stop order p with
  | case1 p _ ih => have := shift_cases n (view (n + 1) p order); grind
  | case2 => cases mem

theorem walk_disjoint : (walk n stop order p).Pairwise fun v w : Int => v + (n + 1 : Nat) ≤ w := by
  fun_induction walk n stop order p with
  | case1 p _ ih => exact pairwise_cons.2 ⟨fun _ mem => (mem_walk mem).1, ih⟩
  | case2 => exact .nil

/-- The walk never looks back. -/
theorem walk_filter {test : Int → Bool} (passes : ∀ c, p ≤ c → test c) :
    walk n stop (order.filter test) p = walk n stop order p := by
  fun_induction walk n stop order p with
  | case1 p going ih =>
    have := shift_cases n (view (n + 1) p order)
    rw [walk, if_pos going, view_filter fun c le _ => passes c le, ih fun c _ => passes c (by omega)]
  | case2 p stopped => rw [walk, if_neg stopped]

end Uisel.Walk
