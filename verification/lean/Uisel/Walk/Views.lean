import Uisel.Intervals.Selectors
import Uisel.Probability.Substreams

/-!
The walk reads an arrival order of the cells, a few neighbours at a time. Any few neighbours come in random order.
-/

namespace Uisel.Walk
open List

/-- The cells 0, 1, …, n − 1. -/
def firstCells (n : Nat) : List Int := fromTo 0 (n - 1)

/-- The order in which the `n` cells from `p` on arrive, with those cells renamed 0, 1, …, n − 1. -/
def view (n : Nat) (p : Int) (order : List Int) : List Int :=
  (order.filter fun c => p ≤ c ∧ c < p + n).map (· - p)

variable {m n : Nat} {p lo hi : Int} {order : List Int}

theorem mem_view {k : Int} : k ∈ view n p order ↔ p + k ∈ order ∧ 0 ≤ k ∧ k < n := by
  simp only [view, mem_map, mem_filter, decide_eq_true_eq]
  exact ⟨by grind, fun _ => ⟨p + k, by grind⟩⟩

theorem view_sublist : (view n p order).map (p + ·) <+ order := by
  rw [view, map_map, map_id'' fun c => by simp only [Function.comp]; omega]
  exact filter_sublist

theorem view_view {d : Int} (left : 0 ≤ d) (right : d + m ≤ n) : view m d (view n p order) = view m (p + d) order := by
  simp only [view, filter_map, filter_filter, map_map]
  congr 1
  · funext c; simp only [Function.comp]; omega
  · exact filter_congr fun c _ => by grind

/-- A view ignores the other cells. -/
theorem view_filter {test : Int → Bool} (passes : ∀ c, p ≤ c → c < p + n → test c) :
    view n p (order.filter test) = view n p order := by
  simp only [view, filter_filter]
  exact congrArg _ (filter_congr fun c _ => by grind)

theorem view_perm (perm : order ~ fromTo lo hi) (left : lo ≤ p) (right : p + n ≤ hi + 1) :
    view n p order ~ firstCells n := by
  have distinct : (view n p order).Nodup :=
    pairwise_map.2 (Pairwise.imp (by omega) ((perm.symm.nodup (fromTo_nodup _ _)).filter _))
  refine (perm_ext_iff_of_nodup distinct (fromTo_nodup _ _)).2 fun k => ?_
  simp only [mem_view, perm.mem_iff, mem_fromTo]; omega

/-- The view of a random order is a random order. -/
theorem mean_view (left : lo ≤ p) (right : p + n ≤ hi + 1) (f : List Int → Rat) :
    mean (fromTo lo hi) (fun order => f (view n p order)) = mean (firstCells n) f := by
  rw [← mean_perm (view_perm (.refl _) left right), view, mean_map, ← mean_filter]; rfl

end Uisel.Walk
