import Uisel.Anchors.Slots

/-!
The anchors of each cell after a stream. Each is an arrival of that cell, and no two have the same start. A safe start
is never forgotten, so its slots have seen every arrival since its first.
-/

namespace Uisel.Anchors
open List

variable {K : Type} [FloorRing K] {depth count : Nat} {s : List K} {c : Int}

def table (depth count : Nat) (s : List K) : AnchorTable K := s.foldl (anchorStep depth count) ∅

/-- The anchors of the cell `c`. -/
def anchorsOf (depth count : Nat) (s : List K) (c : Int) : List (Anchor K) := (table depth count s)[c]?.getD []

/-- Those of them that are within reach of `x` see it. -/
def seeing (depth : Nat) (x : K) (c : Int) (present : List (Anchor K)) : List (Anchor K) :=
  if c ∈ fromTo (cell x - depth) (cell x + depth) then present.map (·.see x) else present

theorem lookup_modify_each {β : Type} {keys : List Int} (distinct : keys.Nodup) (change : β → β)
    (map : Std.HashMap Int β) (c : Int) : (keys.foldl (fun map k => map.modify k change) map)[c]? =
      map[c]?.map fun value => if c ∈ keys then change value else value := by
  induction keys generalizing map with
  | nil => simp
  | cons k keys ih =>
    rw [foldl_cons, ih distinct.of_cons, Std.HashMap.getElem?_modify]
    by_cases same : k = c
    · simp [← same, (nodup_cons.1 distinct).1, Function.comp_def]
    · simp [same, Ne.symm same]

theorem table_arrival (x : K) : (table depth count (s ++ [x]))[c]? =
    if cell x = c then some (enrol depth count (seeing depth x c (anchorsOf depth count s c)) x)
    else (table depth count s)[c]?.map (seeing depth x c) := by
  rw [table, foldl_append, ← table]
  simp only [foldl_cons, foldl_nil, anchorStep, Std.HashMap.getElem?_insert, lookup_modify_each (fromTo_nodup _ _),
    beq_iff_eq]
  split
  next same => subst same; rw [anchorsOf]; cases (table depth count s)[cell x]? <;> simp [seeing]
  next => rfl

theorem occupied {present : List (Anchor K)} (entry : (table depth count s)[c]? = some present) : c ∈ s.map cell := by
  induction s using stream_induction generalizing present with
  | nil => simp [table] at entry
  | arrival s x ih =>
    rw [table_arrival] at entry
    rw [map_append]
    split at entry
    next same => simp [same]
    next => exact have ⟨_, before, _⟩ := Option.map_eq_some_iff.1 entry; mem_append_left _ (ih before)

/-- What holds of the anchors of the cell `c` after the stream `s`. -/
structure Sound (depth : Nat) (s : List K) (c : Int) (present : List (Anchor K)) : Prop where
  distinct : (present.map (·.start)).Nodup
  genuine : ∀ anchor ∈ present, ∃ a seen, anchor = anchorAfter depth a seen ∧ cell a = c ∧ a ∈ s ∧ seen ⊆ s

variable {present : List (Anchor K)}

/-- Anchors out of reach would not change if they saw the arrival too. -/
theorem Sound.seeing_eq (sound : Sound depth s c present) (x : K) :
    seeing depth x c present = present.map (·.see x) := by
  refine ite_eq_left_iff.2 fun far => (map_id _).symm.trans (map_congr_left fun anchor mem => ?_)
  obtain ⟨a, seen, rfl, rfl, -⟩ := sound.genuine anchor mem
  rw [anchorAfter_see, anchorAfter_far far, id]

theorem Sound.see (sound : Sound depth s c present) (x : K) : Sound depth (s ++ [x]) c (present.map (·.see x)) where
  distinct := by rw [map_map]; exact sound.distinct
  genuine := forall_mem_map.2 fun anchor mem => by
    obtain ⟨a, seen, rfl, own, arrived, subset⟩ := sound.genuine anchor mem
    exact ⟨a, _, anchorAfter_see x, own, mem_append_left _ arrived, by simp [subset_append_of_subset_left _ subset]⟩

theorem Sound.outermost (sound : Sound depth s c present) : Sound depth s c (outermost count present) :=
  ⟨sound.distinct.sublist (filter_sublist.map _), fun anchor mem => sound.genuine anchor (mem_filter.1 mem).1⟩

/-- Those that compete when `x` arrives. -/
def rivals (depth : Nat) (present : List (Anchor K)) (x : K) : List (Anchor K) :=
  if present.any (·.start = x) then present else anchorAfter depth x [] :: present

theorem Sound.rivals {x : K} (sound : Sound depth s (cell x) present) (arrived : x ∈ s) :
    Sound depth s (cell x) (rivals depth present x) := by
  rw [Anchors.rivals]
  split
  next => exact sound
  next new =>
    exact ⟨nodup_cons.2 ⟨by simpa [anchorAfter] using new, sound.distinct⟩,
      forall_mem_cons.2 ⟨⟨x, [], rfl, rfl, arrived, nil_subset _⟩, sound.genuine⟩⟩

theorem Sound.arrival (sound : Sound depth s c (anchorsOf depth count s c)) (x : K) :
    anchorsOf depth count (s ++ [x]) c =
      if cell x = c then Uisel.outermost count (Anchors.rivals depth ((anchorsOf depth count s c).map (·.see x)) x)
      else (anchorsOf depth count s c).map (·.see x) := by
  rw [← sound.seeing_eq, anchorsOf, table_arrival]
  split
  · rfl
  · rw [anchorsOf]; cases (table depth count s)[c]? <;> simp [seeing]

theorem anchorsOf_nil : anchorsOf depth count ([] : List K) c = [] := by simp [anchorsOf, table]

theorem sound (depth count : Nat) (s : List K) (c : Int) : Sound depth s c (anchorsOf depth count s c) := by
  induction s using stream_induction with
  | nil => rw [anchorsOf_nil]; exact ⟨.nil, nofun⟩
  | arrival s x ih =>
    rw [ih.arrival]
    split
    next same => subst same; exact ((ih.see x).rivals (by simp)).outermost
    next => exact ih.see x

theorem _root_.Uisel.IsSafe.of_subset {input : List K} {a : K} (safe : IsSafe count input a) (subset : s ⊆ input) :
    IsSafe count s a :=
  have more {beyond} : Outflanked count s a beyond → Outflanked count input a beyond :=
    fun ⟨others, distinct, size, each⟩ => ⟨others, distinct, size, fun x mem => (each x mem).imp_left (@subset x)⟩
  fun hidden => safe (hidden.imp more more)

/-- The rivals that could push out a safe start are distinct arrivals of its cell, so there are too few of them. -/
theorem Sound.survives {anchor : Anchor K} (sound : Sound depth s (cell anchor.start) present)
    (safe : IsSafe count s anchor.start) (mem : anchor ∈ present) : anchor ∈ Uisel.outermost count present := by
  have outflanked (beyond : K → Prop) [DecidablePred beyond] (many : ¬ present.countP (beyond ·.start) < count) :
      Outflanked count s anchor.start beyond := by
    refine ⟨((present.filter (beyond ·.start)).map (·.start)).take count,
      sound.distinct.sublist ((take_sublist _ _).trans (filter_sublist.map _)), ?_, fun x mem => ?_⟩
    · rw [length_take, length_map, ← countP_eq_length_filter]; omega
    · obtain ⟨rival, passes, rfl⟩ := mem_map.1 (mem_of_mem_take mem)
      obtain ⟨a, _, rfl, own, arrived, -⟩ := sound.genuine rival (mem_filter.1 passes).1
      exact ⟨arrived, own, of_decide_eq_true (mem_filter.1 passes).2⟩
  refine mem_filter.2 ⟨mem, decide_eq_true (Classical.byContradiction fun forgotten => safe ?_)⟩
  exact ⟨outflanked _ (not_or.1 forgotten).1, outflanked _ (not_or.1 forgotten).2⟩

/-- A safe start is an anchor from its first arrival on. -/
theorem safe_is_anchor {before seen : List K} {a : K} (first : a ∉ before)
    (safe : IsSafe count (before ++ a :: seen) a) :
    anchorAfter depth a seen ∈ anchorsOf depth count (before ++ a :: seen) (cell a) := by
  induction seen using stream_induction with
  | nil =>
    have earlier := sound depth count before (cell a)
    rw [earlier.arrival, if_pos rfl]
    refine Sound.survives (anchor := anchorAfter depth a []) ((earlier.see a).rivals (by simp)) safe ?_
    rw [rivals, if_neg]
    · exact mem_cons_self
    · simp only [any_map, any_eq_true, not_exists, not_and]
      intro anchor mem same
      obtain ⟨b, _, rfl, -, arrived, -⟩ := earlier.genuine anchor mem
      exact first ((of_decide_eq_true same : b = a) ▸ arrived)
  | arrival seen x ih =>
    rw [← cons_append, ← append_assoc] at safe ⊢
    have earlier := sound depth count (before ++ a :: seen) (cell a)
    have sees := mem_map_of_mem (f := (·.see x)) (ih (safe.of_subset (subset_append_left _ _)))
    rw [anchorAfter_see] at sees
    rw [earlier.arrival]
    split
    next same =>
      have competing := Sound.rivals (x := x) (same ▸ earlier.see x) (by simp)
      rw [same] at competing
      refine Sound.survives (anchor := anchorAfter depth a _) competing safe ?_
      rw [rivals]; split
      · exact sees
      · exact .tail _ sees
    next => exact sees

/-- What anchors holds after a stream. -/
def held (depth count : Nat) (s : List K) : List K :=
  chainsHeld depth s ++ ((table depth count s).toList.flatMap (·.2)).flatMap Anchor.held

theorem after_eq : (anchors depth count).after s = ((chains depth).after s, table depth count s) := by
  induction s using stream_induction with
  | nil => rfl
  | arrival s x ih => simp only [Selector.after_arrival, ih, table, foldl_append]; rfl

theorem held_eq : (anchors depth count).held ((anchors depth count).after s) = held depth count s := by
  rw [after_eq, held, ← chains_held]; rfl

theorem run_eq : (anchors depth count).run s = largestIndependent (held depth count s) := by
  rw [← held_eq]; rfl

theorem mem_table {anchor : Anchor K} :
    anchor ∈ (table depth count s).toList.flatMap (·.2) ↔ ∃ c, anchor ∈ anchorsOf depth count s c := by
  simp only [mem_flatMap, Prod.exists, Std.HashMap.mem_toList_iff_getElem?_eq_some, anchorsOf]
  exact exists_congr fun c => by cases (table depth count s)[c]? <;> simp

end Uisel.Anchors
