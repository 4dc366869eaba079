import Uisel.LowerBound.Counting
import Uisel.LowerBound.Gadget

/-!
An interval of the optimum that arrives before anything shows that it matters is seldom returned with the rest.

Fix the order of the labels, and cut it before the first label that shows the index. The state at the cut does not
depend on the index. Fix the later bits. If the output is the whole optimum when the index is `i`, then it holds
candidate `i`, so the state determines that candidate's bit. On average this can happen for only `s` of the `t` indices.
-/

namespace Uisel.LowerBound
open List

variable {t α : Nat} {Index Label σ : Type} [DecidableEq Index] [DecidableEq Label]

/-- One of the indices picks the optimum's interval in each `hidden` layer, among `t` candidates. Only the optimum's
intervals in the layers `shownBy` depend on that index. The other indices may decide which index it is. -/
structure Secret (g : Gadget t α Index Label) where
  hidden : List (Fin α)
  shownBy : List (Fin α)
  index : (Index → Fin t) → Index
  /-- The value of the index that would pick this label. -/
  pickedAt : Label → Option (Fin t)
  shown : shownBy ≠ []
  same_index : ∀ ι i, index (assign ι (index ι) i) = index ι
  same_labels : ∀ ι i, ∀ k ∈ shownBy, g.member (assign ι (index ι) i) k = g.member ι k
  unseen : ∀ ι i l, l ∉ shownBy.map (g.member ι) → g.place (assign ι (index ι) i) l = g.place ι l
  picks : ∀ ι, ∀ k ∈ hidden, pickedAt (g.member ι k) = some (ι (index ι))
  readable : ∀ ι, ∀ k ∈ hidden, g.place ι (g.member ι k) false ≠ g.place ι (g.member ι k) true

/-- `y` arrives before each of the `others`. -/
def Precedes {β : Type} (y : β) (others order : List β) : Prop := ∀ z ∈ others, [y, z] <+ order

instance {β : Type} [DecidableEq β] (y : β) (others order : List β) : Decidable (Precedes y others order) := by
  unfold Precedes; infer_instance

theorem Precedes.mem_takeWhile {y : Label} {others order : List Label} (precedes : Precedes y others order)
    (nonempty : others ≠ []) (distinct : order.Nodup) : y ∈ order.takeWhile (· ∉ others) := by
  induction order with
  | nil => exact (exists_mem_of_ne_nil _ nonempty).elim fun z mem => by simpa using precedes z mem
  | cons l order ih =>
    obtain ⟨fresh, distinct⟩ := nodup_cons.1 distinct
    have passes : l ∉ others := fun mem => fresh (by simpa using (precedes l mem).tail)
    rw [takeWhile_cons_of_pos (by simpa), mem_cons]
    exact Classical.or_iff_not_imp_left.2 fun later =>
      ih (fun z mem => by simpa [sublist_cons_iff, later] using precedes z mem) distinct

variable {g : Gadget t α Index Label}

/-- A hidden interval arrives before all that show its index. -/
abbrev Secret.Early (secret : Secret g) (ι : Index → Fin t) (order : List Label) : Prop :=
  ∃ k ∈ secret.hidden, Precedes (g.member ι k) (secret.shownBy.map (g.member ι)) order

/-- A hidden interval arrives early, and still the selector finds the optimum. -/
abbrev Secret.Lucky (secret : Secret g) (A : Selector Rat σ) (order : List Label) (ι : Index → Fin t)
    (bits : Label → Bool) : Prop :=
  secret.Early ι order ∧ α ≤ (A.run (g.intervals ι bits order)).length

omit [DecidableEq Label] in
/-- Two draws that lead to one state at the cut, and agree after it, have the same output. If that is the whole optimum,
then they agree on the bit of each hidden interval. -/
theorem Secret.same_bit (secret : Secret g) {A : Selector Rat σ} {early late : List Label} {ι : Index → Fin t}
    {bits other : Label → Bool} (valid : ∀ bits, A.ValidOn (g.intervals ι bits (early ++ late)))
    (state : A.after (g.intervals ι other early) = A.after (g.intervals ι bits early))
    (agree : ∀ l ∈ late, other l = bits l) (found : α ≤ (A.run (g.intervals ι bits (early ++ late))).length)
    {k : Fin α} (hidden : k ∈ secret.hidden) : other (g.member ι k) = bits (g.member ι k) := by
  have outputs : A.run (g.intervals ι other (early ++ late)) = A.run (g.intervals ι bits (early ++ late)) := by
    simp only [Selector.run, Selector.after, Gadget.intervals, map_append, foldl_append] at state ⊢
    rw [state, map_congr_left (l := late) fun l mem => by rw [agree l mem]]
  have first := Gadget.unique (valid bits).1 (valid bits).2 found
  have second := Gadget.unique (valid other).1 (valid other).2 (outputs ▸ found)
  have places := map_inj_left.1 (second.symm.trans (outputs.trans first)) _ (mem_map_of_mem (mem_finRange k))
  have := secret.readable ι k hidden
  revert places
  cases other _ <;> cases bits _ <;> simp [this, this.symm]

variable {A : Selector Rat σ} {s : Nat} {order : List Label}

open Classical in
/-- With the other indices fixed, the selector is lucky at no more than `s` values of the index, on average over the
bits. -/
theorem Secret.few_lucky_indices (secret : Secret g) (handles : A.Handles g.Yields s) (perm : order ~ g.labels)
    (ι : Index → Fin t) (ω : Label → Bool) :
    (expect coin g.labels ω fun bits => sumOver (finRange t) fun i =>
      if secret.Lucky A order (assign ι (secret.index ι) i) bits then 1 else 0) ≤ s := by
  obtain ⟨states, few, onFamily⟩ := handles
  have behaves ι bits := onFamily _ (g.intervals ι bits order) ⟨ι, bits, rfl⟩ (perm.map _)
  have distinct := perm.symm.nodup g.all_labels.1
  let trying := assign ι (secret.index ι)
  let early := order.takeWhile (· ∉ secret.shownBy.map (g.member ι))
  let late := order.dropWhile (· ∉ secret.shownBy.map (g.member ι))
  have cut : early ++ late = order := takeWhile_append_dropWhile
  obtain ⟨distinctEarly, -, disjoint⟩ := nodup_append.1 (cut ▸ distinct)
  have blind (i : Fin t) (bits : Label → Bool) : g.intervals (trying i) bits early = g.intervals ι bits early :=
    map_congr_left fun l mem =>
      congrFun (secret.unseen ι i l (of_decide_eq_true (all_eq_true.1 all_takeWhile l mem))) _
  rw [expect_perm (others := late ++ early) (perm.symm.trans (cut ▸ perm_append_comm)), expect_append]
  refine expect_le coin_ne_nil fun fixed => Rat.le_trans (expect_mono fun bits _ => ?count) <|
    few_bits_known distinctEarly few (fun bits => A.after (g.intervals ι bits early))
      (fun bits => (behaves ι bits).2 _ ((takeWhile_prefix _).map _))
      (fun bits l => ∃ i, ∃ k ∈ secret.hidden, g.member (trying i) k = l ∧ secret.Lucky A order (trying i) bits)
      ?determined
  case count =>
    have lucky := sumOver_filter (finRange t) (fun i => secret.Lucky A order (trying i) bits) fun _ => 1
    simp only [decide_eq_true_eq] at lucky
    rw [← lucky, ← length_eq_sumOver, countP_eq_length_filter]
    refine Rat.natCast_le_natCast.2 <| Nat.le_trans
      (Nodup.length_le_of_subset ((nodup_finRange t).filter _) fun i mem => ?_) (length_filterMap_le secret.pickedAt _)
    have isLucky := of_decide_eq_true (mem_filter.1 mem).2
    have ⟨k, hidden, precedes⟩ := isLucky.1
    rw [map_congr_left (secret.same_labels ι i)] at precedes
    refine mem_filterMap.2 ⟨_, mem_filter.2 ⟨precedes.mem_takeWhile (by simpa using secret.shown) distinct, ?_⟩, ?_⟩
    · simpa only [decide_eq_true_eq] using ⟨i, k, hidden, rfl, isLucky⟩
    · rw [secret.picks _ k hidden, secret.same_index]; simp [trying, assign]
  case determined =>
    rintro bits other _ ofBits ofOther state ⟨i, k, hidden, rfl, -, found⟩
    refine secret.same_bit (A := A) (early := early) (late := late) (fun bits => cut ▸ (behaves _ bits).1)
      (by rwa [blind, blind]) (fun l mem => ?_) (cut ▸ found) hidden
    have notEarly : l ∉ early := fun also => disjoint l also l mem rfl
    rw [ofBits l notEarly, ofOther l notEarly]

/-- In each order of the labels, the selector is lucky with chance at most s/t. -/
theorem Secret.seldom_lucky (secret : Secret g) (handles : A.Handles g.Yields s) (perm : order ~ g.labels)
    (nonempty : finRange t ≠ []) (ι : Index → Fin t) (ω : Label → Bool) :
    (expect (finRange t) g.indices ι fun ι => expect coin g.labels ω fun bits =>
      if secret.Lucky A order ι bits then 1 else 0) ≤ s / t := by
  rw [← expect_again_chosen nonempty g.all_indices.1 (fun _ => g.all_indices.2 _) secret.same_index]
  refine expect_le nonempty fun ι => ?_
  have := div_le_div (secret.few_lucky_indices handles perm ι ω) (length_pos_cast nonempty)
  rw [(expect_linear _ _ _).sum] at this
  simpa only [average, length_finRange] using this

end Uisel.LowerBound
