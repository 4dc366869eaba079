import Uisel.Tree.Feeding

/-!
The state and the output of the one-pass algorithm after a whole stream. By induction on the stream, every child is in
the state that its own substream leads to. All later proofs start from this description.
-/

namespace Uisel
open List

variable {K : Type} [FloorRing K] {rules : Rules} {a i b : Int}

/-- The state of a child that was fed `t`. A child that does not exist stays empty. -/
def childAfter (rules : Rules) (a i b : Int) (c : Child) (t : List K) : Node K :=
  match rules.domain a i b c with
  | some (a', b') => (algorithm rules a' b').after t
  | none => []

def slotL (a i : Int) (s : List K) : Option K := slotAfter greater (s.filter (inside a i))

def slotR (i b : Int) (s : List K) : Option K := slotAfter lesser (s.filter (inside i b))

def splitAfter (rules : Rules) (a i b : Int) (s : List K) : Split K :=
  let child c := childAfter rules a i b c (fed rules a i b c s)
  ⟨i, slotL a i s, slotR i b s, child .TL, child .AL, child .TR, child .AR⟩

/-- The `pass` of `feed`. -/
def passOn (rules : Rules) (a i b : Int) (x : K) (c : Child) (child : Node K) : Node K :=
  match rules.domain a i b c with
  | some (a', b') => feed rules a' b' child x
  | none => child

theorem feed_eq (node : Node K) (x : K) : feed rules a b node x =
    (rules.splitPoints a b).map fun i => (splitAt node i).step rules a b (passOn rules a i b x) x := by
  rw [feed, ← attach_map_val (l := rules.splitPoints a b)]
  refine map_congr_left fun ⟨i, _⟩ _ => congrArg (fun pass => (splitAt node i).step rules a b pass x) ?_
  funext c child
  split <;> simp [passOn, *]

theorem childAfter_arrival (c : Child) (s : List K) (x : K) :
    childAfter rules a i b c (fed rules a i b c (s ++ [x])) =
      if receives rules a i b c s x then passOn rules a i b x c (childAfter rules a i b c (fed rules a i b c s))
      else childAfter rules a i b c (fed rules a i b c s) := by
  rw [fed, sift_arrival, nil_append]
  split
  · unfold childAfter passOn
    split
    · exact Selector.after_arrival _ _ _
    · rfl
  · rw [append_nil, fed]

theorem lesser_clear (s : List K) (x : K) : (lesser (slotAfter lesser s) x ≺ x) = s.any (· ≺ x) := by
  have := lesser_keeps.any (p := (· ≺ x)) (s := s ++ [x]) fun _ _ _ => clear_of_le_of_clear
  simpa [slotAfter_arrival, clear_irrefl] using this

theorem clear_greater (s : List K) (x : K) : (x ≺ greater (slotAfter greater s) x) = s.any (x ≺ ·) := by
  have := greater_keeps.any (p := (x ≺ ·)) (s := s ++ [x]) fun _ _ _ le apart => clear_of_clear_of_le apart le
  simpa [slotAfter_arrival, clear_irrefl] using this

/-- For an arrival left of the split, the misprinted comparison only asks whether `R` is filled. -/
theorem misprinted_test {x : K} (left : inside a i x) (s : List K) :
    (slotR i b s).any (x < ·) = s.any (inside i b) := by
  have beyond {y : K} (right : inside i b y) : x < y :=
    lt_of_cell_lt (by have := inside_iff.1 left; have := inside_iff.1 right; omega)
  rw [slotR, lesser_keeps.any fun z mem _ _ _ => decide_eq_true (beyond (mem_filter.1 mem).2), any_filter]
  congr 1; funext y
  exact Bool.and_eq_left_iff_imp.2 fun right => decide_eq_true (beyond right)

theorem splitAfter_arrival (s : List K) (x : K) :
    (splitAfter rules a i b s).step rules a b (passOn rules a i b x) x = splitAfter rules a i b (s ++ [x]) := by
  simp only [Split.step, splitAfter, childAfter_arrival, receives]
  by_cases right : inside i b x
  · have left : ¬ inside a i x := by rw [inside_iff] at *; omega
    simp [right, left, slotL, slotR, slotAfter_arrival, lesser_clear]
  by_cases left : inside a i x
  · simp only [misprinted_test left]
    simp [right, left, slotL, slotR, slotAfter_arrival, clear_greater]
  · simp [right, left, slotL, slotR]

theorem splitAt_map {points : List Int} (mem : i ∈ points) (s : List K) :
    splitAt (points.map fun j => splitAfter rules a j b s) i = splitAfter rules a i b s := by
  induction points with
  | nil => cases mem
  | cons j points ih =>
    by_cases same : j = i
    · simp [splitAt, same, splitAfter]
    · rw [← ih (mem_of_ne_of_mem (Ne.symm same) mem), map_cons, splitAt, find?_cons_of_neg, splitAt]
      exact fun found => same (of_decide_eq_true found)

theorem childAfter_nil (c : Child) : childAfter rules a i b c ([] : List K) = [] := by
  unfold childAfter; split <;> rfl

theorem splitAt_after (isSplit : i ∈ rules.splitPoints a b) (s : List K) :
    splitAt ((algorithm rules a b).after s) i = splitAfter rules a i b s := by
  induction s using stream_induction generalizing i with
  | nil => simp only [splitAfter, fed, sift, childAfter_nil]; rfl
  | arrival s x ih =>
    rw [Selector.after_arrival, show (algorithm rules a b).step = feed rules a b from rfl, feed_eq,
      map_congr_left fun j mem => by rw [ih mem, splitAfter_arrival], splitAt_map isSplit]

theorem after_eq {s : List K} (nonempty : s ≠ []) :
    (algorithm rules a b).after s = (rules.splitPoints a b).map fun i => splitAfter rules a i b s := by
  rw [← dropLast_concat_getLast nonempty, Selector.after_arrival]
  exact (feed_eq _ _).trans (map_congr_left fun j mem => by rw [splitAt_after mem, splitAfter_arrival])

/-- Induction on the width of the domain: a claim about instances may be assumed of their children. -/
theorem Rules.induction (rules : Rules) {P : Int → Int → Prop}
    (parent : ∀ a b, (∀ i ∈ rules.splitPoints a b, ∀ c a' b', rules.domain a i b c = some (a', b') → P a' b') → P a b)
    (a b : Int) : P a b :=
  parent a b fun _ isSplit _ a' b' domain =>
    have := rules.narrower isSplit domain
    rules.induction parent a' b'
termination_by (b - a).toNat

end Uisel
