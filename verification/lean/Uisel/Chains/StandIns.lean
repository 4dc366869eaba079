import Uisel.Chains.Slots

/-!
A chain of at most `depth` intervals that arrives in order has stand-ins. When one of them arrives, the slot of
its predecessor is already ahead of that predecessor, so it is offered to its own slot. And each final slot continues
the one before it. A chain is listed here with its latest interval first.
-/

namespace Uisel.Direction
open List

variable {K : Type} [FloorRing K] {d : Direction K} {depth : Nat}

/-- The level of the slot that stands in for `y`. It starts afresh after a gap in the cells. -/
def level (d : Direction K) (y : K) : (earlier : List K) → Nat
  | [] => 0
  | z :: earlier => if cell z = cell y + d.behind then d.level z earlier + 1 else 0

theorem level_le (y : K) (earlier : List K) : d.level y earlier ≤ earlier.length := by
  fun_induction d.level y earlier <;> simp [*]

def IsChain (d : Direction K) (chain : List K) : Prop := chain.Pairwise fun later earlier => d.continues earlier later

theorem slot_ahead {s earlier : List K} {y : K} (chain : d.IsChain (y :: earlier)) (short : earlier.length < depth)
    (arrives : y :: earlier <+ s.reverse) :
    ∃ f, d.slot depth s (cell y) (d.level y earlier) = some f ∧ d.ahead f y := by
  induction s using stream_induction generalizing y earlier with
  | nil => cases arrives
  | arrival s x ih =>
    rw [reverse_concat] at arrives
    cases arrives with
    | cons _ before =>
      obtain ⟨f, holds, ahead⟩ := ih chain short before
      obtain ⟨g, now, rfl | further⟩ := slot_moves x holds
      · exact ⟨g, now, ahead⟩
      · exact ⟨g, now, d.keeps.trans further ahead⟩
    | cons_cons _ before =>
      refine ⟨_, (slot_arrival ..).trans (if_pos ⟨rfl, Nat.lt_of_le_of_lt (level_le _ _) short, ?_⟩),
        d.keeps.ahead_of_new _ _⟩
      obtain _ | ⟨z, earlier⟩ := earlier
      · exact .inl rfl
      by_cases neighbours : cell z = cell x + d.behind
      · obtain ⟨f, holds, ahead⟩ := ih (Pairwise.of_cons chain) (Nat.lt_of_succ_lt short) before
        rw [level, if_pos neighbours, ← neighbours, Nat.add_sub_cancel, holds]
        exact .inr (d.continues_ahead ahead (rel_of_pairwise_cons chain mem_cons_self))
      · exact .inl (if_neg neighbours)

/-- The final content of the slot of each interval of a chain. -/
def standIns (d : Direction K) (depth : Nat) (s : List K) : List K → List K
  | [] => []
  | y :: earlier => (d.slot depth s (cell y) (d.level y earlier)).getD y :: d.standIns depth s earlier

theorem length_standIns (s chain : List K) : (d.standIns depth s chain).length = chain.length := by
  induction chain <;> simp [standIns, *]

theorem standIns_spec {s chain : List K} (isChain : d.IsChain chain) (short : chain.length ≤ depth)
    (arrives : chain <+ s.reverse) : d.IsChain (d.standIns depth s chain) ∧ ∀ f ∈ d.standIns depth s chain,
      (∃ c j, d.slot depth s c j = some f) ∧ ∃ y ∈ chain, cell f = cell y ∧ d.ahead f y := by
  induction chain with
  | nil => exact ⟨.nil, nofun⟩
  | cons y earlier ih =>
    have before := (sublist_cons_self y earlier).trans arrives
    obtain ⟨linked, stored⟩ := ih (Pairwise.of_cons isChain) (Nat.le_of_succ_le short) before
    obtain ⟨f, holds, ahead⟩ := slot_ahead isChain short arrives
    obtain ⟨-, ownCell, -, continues⟩ := slot_content holds
    rw [standIns, holds, Option.getD_some]
    refine ⟨pairwise_cons.2 ⟨?_, linked⟩, forall_mem_cons.2 ⟨⟨⟨_, _, holds⟩, y, mem_cons_self, ownCell, ahead⟩, ?_⟩⟩
    · obtain _ | ⟨z, earlier⟩ := earlier
      · nofun
      obtain ⟨g, previous, -⟩ := slot_ahead (Pairwise.of_cons isChain) (Nat.lt_of_succ_lt short) before
      have link : d.continues g f := by
        by_cases neighbours : cell z = cell y + d.behind
        · rw [level, if_pos neighbours, ← neighbours, Nat.add_sub_cancel, previous] at continues
          exact continues.resolve_left (Nat.succ_ne_zero _)
        · exact d.continues_far (rel_of_pairwise_cons isChain mem_cons_self) neighbours
            (slot_content previous).2.1 ownCell
      rw [standIns, previous, Option.getD_some] at linked ⊢
      exact forall_mem_cons.2 ⟨link, fun e mem => d.continues_trans (rel_of_pairwise_cons linked mem) link⟩
    · exact fun g mem => (stored g mem).imp_right fun ⟨z, mem, stands⟩ => ⟨z, .tail _ mem, stands⟩

theorem standIns_paired {s chain : List K} (isChain : d.IsChain chain) (short : chain.length ≤ depth)
    (arrives : chain <+ s.reverse) (f y : K) (mem : (f, y) ∈ (d.standIns depth s chain).zip chain) :
    (∃ j, d.slot depth s (cell y) j = some f) ∧ cell f = cell y ∧ d.ahead f y := by
  induction chain with
  | nil => cases mem
  | cons latest earlier ih =>
    obtain ⟨g, holds, ahead⟩ := slot_ahead isChain short arrives
    rw [standIns, holds, zip_cons_cons] at mem
    rcases mem_cons.1 mem with ⟨⟨⟩⟩ | later
    · exact ⟨⟨_, holds⟩, (slot_content holds).2.1, ahead⟩
    · exact ih (Pairwise.of_cons isChain) (Nat.le_of_succ_le short) ((sublist_cons_self _ _).trans arrives) later

theorem both_directions : Statement.chains_stand_ins := by
  intro K _ depth ys s independent short
  rw [chains_after]
  refine ⟨fun rises => ?_, fun falls => ?_⟩
  · have isChain : forward.IsChain ys.reverse := pairwise_reverse.2 independent
    rw [← length_reverse] at short
    refine ⟨_, pairwise_reverse.2 (standIns_spec isChain short rises.reverse).1, by simp [length_standIns],
      fun f y mem => standIns_paired isChain short rises.reverse f y ?_⟩
    rwa [← mem_reverse, zip, reverse_zipWith (length_standIns _ _), reverse_reverse]
  · have arrives : ys <+ s.reverse := by simpa using falls.reverse
    exact ⟨_, (backward.standIns_spec independent short arrives).1, length_standIns _ _,
      backward.standIns_paired independent short arrives⟩

end Uisel.Direction
