import Uisel.Tree.SmallOptimum
import Uisel.Walk.Views

/-!
What one narrow window returns. On independent intervals, two splits next to the first arrival promise a size that
depends only on the order of the cells. For three or four cells the kernel goes through every order, and finds that
all the intervals are returned once the valleys are left out.
-/

namespace Uisel.Walk
open List

variable {K : Type} [FloorRing K]

/-- A size that Algorithm 1 reaches on `[a, b)`, when independent intervals arrive in these cells. The first fills the
slot `R` at its cell `c`, or the slot `L` at `c + 2`, and the two children of that candidate go on with the rest. -/
def promised : (levels : Nat) → (a b : Int) → (cells : List Int) → Nat
  | 0, _, _, _ | _, _, _, [] => 0
  | levels + 1, a, b, c :: rest =>
    let child a' b' first last := promised levels a' b' (rest.filter fun d => first ≤ d ∧ d ≤ last)
    max (if a < c ∧ c + 1 < b then child a c a (c - 2) + 1 + child c b (c + 1) (b - 2) else 0)
      (if a ≤ c ∧ c + 2 < b then child a (c + 2) a (c - 1) + 1 + child (c + 2) b (c + 2) (b - 2) else 0)

/-- Intervals in different cells are disjoint. This holds of an independent set in any order. -/
def Apart (s : List K) : Prop := ∀ x ∈ s, ∀ y ∈ s, cell x < cell y → x ≺ y

theorem apart_of_independent {s : List K} (independent : Independent s) : Apart s :=
  Pairwise.forall_of_forall_of_flip (R := fun x y : K => cell x < cell y → x ≺ y) (fun _ _ _ => by omega)
    (Pairwise.imp (by exact fun apart _ => apart) independent)
    (Pairwise.imp (fun apart lt => absurd (cell_lt_of_clear apart) (by omega)) independent)

theorem promised_le (levels : Nat) (a b : Int) {s : List K} (apart : Apart s) :
    promised levels a b (s.map cell) ≤ ((algorithm paper a b).run s).length := by
  induction levels generalizing a b s with
  | zero => simp [promised]
  | succ levels ih =>
    obtain _ | ⟨x, rest⟩ := s
    · simp [promised]
    have child (i : Int) (c : Child) {a' b' : Int} (first last : Int) (domain : paper.domain a i b c = some (a', b'))
        (accepted : ∀ y ∈ rest, first ≤ cell y → cell y ≤ last → receives paper a i b c [x] y) :
        promised levels a' b' ((rest.map cell).filter fun d => first ≤ d ∧ d ≤ last) ≤
          (childOutput paper a i b c (x :: rest)).length := by
      rw [filter_map, childOutput_eq domain]
      refine Nat.le_trans (ih a' b' fun y hy z hz => ?_) (run_mono paper _ _ (.trans ?_ (filter_sublist_fed c x rest)))
      · exact apart y (.tail _ (mem_filter.1 hy).1) z (.tail _ (mem_filter.1 hz).1)
      · rw [← filter_eq_self (p := receives paper a i b c [x]) (l := filter _ rest) |>.2 (by simpa using accepted)]
        exact filter_sublist.filter _
    clear ih
    simp only [map_cons, promised]
    refine Nat.max_le.2 ⟨?_, ?_⟩ <;> split <;> try exact Nat.zero_le _
    · have slot : inside (cell x) b x := inside_iff.2 (by omega)
      have far := child (cell x) .TL a (cell x - 2) rfl fun y _ _ _ => inside_iff.2 (by omega)
      have near := child (cell x) .AR (cell x + 1) (b - 2) rfl fun y mem _ _ => by
        have : inside (cell x) b y := inside_iff.2 (by omega)
        simp [receives, slot, this, apart x (.head _) y (.tail _ mem) (by omega)]
      have candidate :=
        aroundR_le (rules := paper) (a := a) (i := cell x) (b := b) (mem_fromTo.2 (by omega)) (x :: rest)
      simp only [aroundR, length_append, slotR_filled mem_cons_self slot] at candidate
      omega
    · have slot : inside a (cell x + 2) x := inside_iff.2 (by omega)
      have far := child (cell x + 2) .TR (cell x + 2) (b - 2) rfl fun y _ _ _ => inside_iff.2 (by omega)
      have near := child (cell x + 2) .AL a (cell x - 1) rfl fun y mem _ _ => by
        have : inside a (cell x + 2) y := inside_iff.2 (by omega)
        simp [receives, paper, slot, this, apart y (.tail _ mem) x (.head _) (by omega)]
      have candidate :=
        aroundL_le (rules := paper) (a := a) (i := cell x + 2) (b := b) (mem_fromTo.2 (by omega)) (x :: rest)
      simp only [aroundL, length_append, slotL_filled mem_cons_self slot] at candidate
      omega

/-- In this order of a window's cells, `c` has two neighbours and arrives before both. -/
def isValley (order : List Int) (c : Int) : Bool := [c, c - 1].isSublist order && [c, c + 1].isSublist order

/-- The cells of a window that are not valleys, in their order of arrival. -/
def keptCells (order : List Int) : List Int := order.filter (!isValley order ·)

def substreams : List Int → List (List Int)
  | [] => [[]]
  | c :: rest => substreams rest ++ (substreams rest).map (c :: ·)

theorem mem_substreams {part whole : List Int} (sub : part <+ whole) : part ∈ substreams whole := by
  induction sub <;> simp [substreams, *]

/-- A window of `n` cells loses nothing but its valleys, whichever of its cells are occupied. -/
def LosesOnlyValleys (n : Nat) : Prop :=
  ∀ order ∈ orders (firstCells n), ∀ occupied ∈ substreams (keptCells order),
    occupied.length ≤ promised n (-1) ((n + 1 : Nat) + 1) occupied

theorem three_cells : LosesOnlyValleys 3 := by unfold LosesOnlyValleys; decide +kernel

theorem four_cells : LosesOnlyValleys 4 := by unfold LosesOnlyValleys; decide +kernel

/-- By Lemma 1, the other intervals of the stream do no harm. -/
theorem LosesOnlyValleys.returns {n : Nat} (loses : LosesOnlyValleys n) {order : List Int} {part stream : List K}
    (perm : order ~ firstCells n) (apart : Apart part) (kept : part.map cell <+ keptCells order)
    (sub : part <+ stream) : part.length ≤ ((window paper (n + 1)).run stream).length :=
  calc part.length
    _ = (part.map cell).length := (length_map _).symm
    _ ≤ _ := loses order (mem_orders.2 perm) _ (mem_substreams kept)
    _ ≤ _ := promised_le _ _ _ apart
    _ ≤ _ := run_mono paper _ _ sub

end Uisel.Walk
