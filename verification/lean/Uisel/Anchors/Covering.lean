import Uisel.Anchors.Blocks
import Uisel.Anchors.Space
import Uisel.Anchors.StandIns

/-!
Steps 2 to 4, in every order. The stand-ins of a fan move towards its post, so they need no more room than the fan.
Those of the rising part move left and those of the falling part move right, away from the fans, but stay in their
cells. So the stand-ins of a block are independent, and so are those of blocks with a cell between them.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K] {depth count m n : Nat} {s t : List K} {P Q R safe : K → Prop}

/-- Anchors holds `n` independent intervals with the property `P`. -/
def Covers (depth count : Nat) (s : List K) (P : K → Prop) (n : Nat) : Prop :=
  ∃ standIns, Independent standIns ∧ standIns.length = n ∧ ∀ f ∈ standIns, f ∈ held depth count s ∧ P f

theorem covers_none : Covers depth count s P 0 := ⟨[], .nil, rfl, nofun⟩

theorem Covers.le_output : Covers depth count s P n → n ≤ ((anchors depth count).run s).length
  | ⟨_, independent, size, each⟩ => size ▸ (run_optimal depth count s).largest independent fun f mem => (each f mem).1

theorem Covers.mono (implies : ∀ f, P f → Q f) : Covers depth count s P n → Covers depth count s Q n
  | ⟨fs, independent, size, each⟩ => ⟨fs, independent, size, fun f mem => (each f mem).imp_right (implies f)⟩

theorem Covers.join (apart : ∀ f g, P f → Q g → f ≺ g) :
    Covers depth count s P m → Covers depth count s Q n → Covers depth count s (fun f => P f ∨ Q f) (m + n)
  | ⟨fs, ofLeft, sizeF, eachF⟩, ⟨gs, ofRight, sizeG, eachG⟩ =>
    ⟨fs ++ gs, pairwise_append.2 ⟨ofLeft, ofRight, fun f hf g hg => apart f g (eachF f hf).2 (eachG g hg).2⟩,
      by simp [sizeF, sizeG],
      forall_mem_append.2 ⟨fun f hf => (eachF f hf).imp_right .inl, fun g hg => (eachG g hg).imp_right .inr⟩⟩

/-- `f` starts between two intervals of `t`. -/
def Amid (t : List K) (f : K) : Prop := (∃ y ∈ t, y ≤ f) ∧ ∃ z ∈ t, f ≤ z

/-- The cell of `f` lies between two of `cells`. -/
def AmidCells (cells : List Int) (f : K) : Prop := (∃ c ∈ cells, c ≤ cell f) ∧ ∃ c ∈ cells, cell f ≤ c

theorem Amid.mono {more : List K} {f : K} (subset : t ⊆ more) : Amid t f → Amid more f
  | ⟨⟨y, hy, left⟩, z, hz, right⟩ => ⟨⟨y, subset hy, left⟩, z, subset hz, right⟩

theorem AmidCells.mono {cells more : List Int} {f : K} (subset : cells ⊆ more) : AmidCells cells f → AmidCells more f
  | ⟨⟨c, hc, left⟩, c', hc', right⟩ => ⟨⟨c, subset hc, left⟩, c', subset hc', right⟩

theorem fan_covers {left right : List K} {post : K} (isSafe : IsSafe count s post) (fewLeft : left.length < depth)
    (fewRight : right.length < depth) (leftward : post :: left.reverse <+ s) (rightward : post :: right <+ s)
    (independent : Independent (left ++ post :: right)) :
    Covers depth count s (Amid (left ++ post :: right)) (left ++ post :: right).length := by
  obtain ⟨before, seen, rfl, first⟩ := eq_append_cons_of_mem (rightward.subset mem_cons_self)
  obtain ⟨ofLeft, ofRight, across⟩ := pairwise_append.1 independent
  have own {f} (mem : f ∈ (anchorAfter depth post seen).held) : f ∈ held depth count (before ++ post :: seen) :=
    mem_append_right _ (mem_flatMap.2 ⟨_, mem_table.2 ⟨_, safe_is_anchor first isSafe⟩, mem⟩)
  obtain ⟨fs, linkedF, sizeF, eachF⟩ := stands_after_anchor forward_advances first ofRight fewRight rightward
  obtain ⟨gs, linkedG, sizeG, eachG⟩ := stands_after_anchor (depth := depth) backward_advances first
    (pairwise_cons.2 ⟨fun y mem => across y (mem_reverse.1 mem) post mem_cons_self, pairwise_reverse.2 ofLeft⟩)
    (by rwa [length_reverse]) leftward
  have toLeft {g} (mem : g ∈ gs) : g ≺ post := rel_of_pairwise_cons linkedG mem
  have toRight {f} (mem : f ∈ fs) : post ≺ f := rel_of_pairwise_cons linkedF mem
  have le {x y : K} (apart : x ≺ y) : x ≤ y := Std.le_of_lt (lt_of_cell_lt (cell_lt_of_clear apart))
  have middle : post ∈ left ++ post :: right := by simp
  refine ⟨gs.reverse ++ post :: fs, pairwise_append.2 ⟨pairwise_reverse.2 linkedG.of_cons, linkedF, fun g mem => ?_⟩,
    by simp [sizeF, sizeG], forall_mem_append.2 ⟨fun g mem => ?_, forall_mem_cons.2 ⟨?_, fun f mem => ?_⟩⟩⟩
  · have apart := toLeft (mem_reverse.1 mem)
    exact forall_mem_cons.2 ⟨apart, fun f hf => clear_trans apart (toRight hf)⟩
  · obtain ⟨stored, y, hy, stands⟩ := eachG g (mem_reverse.1 mem)
    refine ⟨?_, ⟨y, mem_append_left _ (mem_reverse.1 hy), stands⟩, post, middle, le (toLeft (mem_reverse.1 mem))⟩
    exact stored.elim (own <| mem_held.2 <| .inr <| .inr ·) (mem_append_left _ <| mem_chainsHeld.2 <| .inr ·)
  · exact ⟨own mem_cons_self, ⟨post, middle, Std.le_refl _⟩, post, middle, Std.le_refl _⟩
  · obtain ⟨stored, y, hy, stands⟩ := eachF f mem
    refine ⟨?_, ⟨post, middle, le (toRight mem)⟩, y, by simp [hy], stands⟩
    exact stored.elim (own <| mem_held.2 <| .inr <| .inl ·) (mem_append_left _ <| mem_chainsHeld.2 <| .inl ·)

theorem fans_cover (truly : ∀ y, safe y → IsSafe count s y) (fans : Fans depth safe s t) (independent : Independent t) :
    Covers depth count s (Amid t) t.length := by
  induction fans with
  | nil => exact covers_none
  | cons isSafe fewLeft fewRight leftward rightward _ ih =>
    obtain ⟨ofFan, ofRest, across⟩ := pairwise_append.1 independent
    rw [length_append]
    refine ((fan_covers (truly _ isSafe) fewLeft fewRight leftward rightward ofFan).join ?_ (ih ofRest)).mono
      fun _ either => either.elim (.mono (subset_append_left _ _)) (.mono (subset_append_right _ _))
    exact fun f g ⟨_, y, hy, left⟩ ⟨⟨z, hz, right⟩, _⟩ =>
      clear_of_le_of_clear left (clear_of_clear_of_le (across y hy z hz) right)

theorem rising_covers (independent : Independent t) (few : t.length ≤ depth) (rises : t <+ s) :
    Covers depth count s (fun f => ∃ y ∈ t, cell f = cell y ∧ f ≤ y) t.length := by
  obtain ⟨linked, each⟩ :=
    forward.standIns_spec (depth := depth) (pairwise_reverse.2 independent) (by simpa) rises.reverse
  refine ⟨_, pairwise_reverse.2 linked, by simp [Direction.length_standIns], fun f mem => ?_⟩
  obtain ⟨stored, y, hy, stands⟩ := each f (mem_reverse.1 mem)
  exact ⟨mem_append_left _ (mem_chainsHeld.2 (.inl stored)), y, mem_reverse.1 hy, stands⟩

theorem falling_covers (independent : Independent t) (few : t.length ≤ depth) (falls : t.reverse <+ s) :
    Covers depth count s (fun g => ∃ z ∈ t, cell g = cell z ∧ z ≤ g) t.length :=
  have ⟨linked, each⟩ := backward.standIns_spec (s := s) independent few (by simpa using falls.reverse)
  ⟨_, linked, Direction.length_standIns _ _, fun g mem =>
    (each g mem).imp_left fun stored => mem_append_left _ (mem_chainsHeld.2 (.inr stored))⟩

theorem block_covers (truly : ∀ y, safe y → IsSafe count s y) (isBlock : IsAnchoredBlock depth safe t s)
    (independent : Independent t) : Covers depth count s (AmidCells (t.map cell)) t.length := by
  obtain ⟨rising, fans, falling, rfl, fewRising, fewFalling, rises, falls, row⟩ := isBlock
  obtain ⟨ofFirstTwo, ofFalling, acrossLast⟩ := pairwise_append.1 independent
  obtain ⟨ofRising, ofFans, acrossFirst⟩ := pairwise_append.1 ofFirstTwo
  have apart {f y z g : K} (left : f ≤ y) (between : y ≺ z) (right : z ≤ g) : f ≺ g :=
    clear_of_le_of_clear left (clear_of_clear_of_le between right)
  have amid {f y z : K} {t : List K} (hy : y ∈ t) (hz : z ∈ t) (left : cell y ≤ cell f) (right : cell f ≤ cell z) :
      AmidCells (t.map cell) f := ⟨⟨_, mem_map_of_mem hy, left⟩, _, mem_map_of_mem hz, right⟩
  rw [length_append, length_append]
  refine (((rising_covers ofRising fewRising rises).join ?_ (fans_cover truly row ofFans)).join ?_
    (falling_covers ofFalling fewFalling falls)).mono ?_
  · exact fun f g ⟨y, hy, _, left⟩ ⟨⟨z, hz, right⟩, _⟩ => apart left (acrossFirst y hy z hz) right
  · rintro f g (⟨y, hy, -, left⟩ | ⟨-, y, hy, left⟩) ⟨z, hz, -, right⟩ <;>
      exact apart left (acrossLast y (by simp [hy]) z hz) right
  · rintro f ((⟨y, hy, same, -⟩ | ⟨⟨y, hy, left⟩, z, hz, right⟩) | ⟨y, hy, same, -⟩)
    · exact amid (y := y) (z := y) (by simp [hy]) (by simp [hy]) (by omega) (by omega)
    · exact amid (by simp [hy]) (by simp [hz]) (cell_mono left) (cell_mono right)
    · exact amid (y := y) (z := y) (by simp [hy]) (by simp [hy]) (by omega) (by omega)

theorem Covers.join_across_gap {left right : List K} (gap : ∀ x ∈ left, ∀ y ∈ right, cell x + 2 ≤ cell y)
    (first : Covers depth count s (AmidCells (left.map cell)) m)
    (second : Covers depth count s (AmidCells (right.map cell)) n) :
    Covers depth count s (AmidCells ((left ++ right).map cell)) (m + n) := by
  refine (first.join ?_ second).mono fun _ either => either.elim (.mono (by simp)) (.mono (by simp))
  rintro f g ⟨-, _, inLeft, upTo⟩ ⟨⟨_, inRight, onFrom⟩, -⟩
  obtain ⟨x, hx, rfl⟩ := mem_map.1 inLeft
  obtain ⟨y, hy, rfl⟩ := mem_map.1 inRight
  exact clear_of_gap (by have := gap x hx y hy; omega)

theorem blocks_le_output : Statement.anchors_blocks := by
  intro K _ depth count s blocks each gaps
  refine Covers.le_output (P := AmidCells (blocks.flatten.map cell)) ?_
  induction blocks with
  | nil => exact covers_none
  | cons block blocks ih =>
    obtain ⟨⟨independent, isBlock⟩, others⟩ := forall_mem_cons.1 each
    rw [flatten_cons, length_append]
    refine (block_covers (fun _ => id) isBlock independent).join_across_gap (fun x hx y hy => ?_)
      (ih others gaps.of_cons)
    obtain ⟨later, mem, hy⟩ := mem_flatten.1 hy
    exact rel_of_pairwise_cons gaps mem x hx y hy

end Uisel.Anchors
