import Uisel.Intervals.Selectors

/-!
What the slots of a split hold, and what its children are fed, in terms of the stream alone. An arrival is clear of the
slot exactly when it is clear of some earlier arrival on that side. So more history only lets more arrivals through.
-/

namespace Uisel
open List

variable {K : Type}

/-- The arrivals that pass a test which may look at those before them. -/
def sift (test : List K → K → Bool) (past : List K) : List K → List K
  | [] => []
  | x :: s => (if test past x then [x] else []) ++ sift test (past ++ [x]) s

section
variable {test : List K → K → Bool}

theorem sift_arrival (past s : List K) (x : K) :
    sift test past (s ++ [x]) = sift test past s ++ if test (past ++ s) x then [x] else [] := by
  induction s generalizing past <;> simp [sift, *]

theorem mem_sift {past s : List K} {x : K} (mem : x ∈ sift test past s) :
    ∃ before, before ++ [x] <+ s ∧ test (past ++ before) x := by
  induction s generalizing past with
  | nil => cases mem
  | cons y s ih =>
    rcases mem_append.1 mem with now | later
    · obtain ⟨passes, rfl⟩ : test past y ∧ x = y := by simpa using now
      exact ⟨[], by simpa using passes⟩
    · obtain ⟨before, earlier⟩ := ih later
      exact ⟨y :: before, by simpa using earlier⟩

theorem sift_filter (p : K → Bool) (past s : List K) : sift (fun _ => p) past s = s.filter p := by
  induction s generalizing past <;> grind [sift]

theorem sift_sublist {weaker : List K → K → Bool} {s t past more : List K} (sub : s <+ t) (known : past ⊆ more)
    (implies : ∀ {p q} x, p ⊆ q → more ⊆ q → test p x → weaker q x) : sift test past s <+ sift weaker more t := by
  induction sub generalizing past more with
  | slnil => exact .slnil
  | cons x _ ih =>
    exact sublist_append_of_sublist_right <|
      ih (subset_append_of_subset_left _ known) fun y pq grown => implies y pq (append_subset.1 grown).1
  | cons_cons x _ ih =>
    refine Sublist.append ?_ (ih (by simp [known]) fun y pq grown => implies y pq (append_subset.1 grown).1)
    split
    next passes => rw [if_pos (implies x known (Subset.refl _) passes)]; exact .refl _
    next => exact nil_sublist _

end

/-- A slot after it was offered a whole stream. -/
def slotAfter (keep : Option K → K → K) (s : List K) : Option K := s.foldl (fun slot x => keep slot x) none

theorem slotAfter_arrival (keep : Option K → K → K) (s : List K) (x : K) :
    slotAfter keep (s ++ [x]) = some (keep (slotAfter keep s) x) := by simp [slotAfter]

theorem length_slotAfter (keep : Option K → K → K) (s : List K) :
    (slotAfter keep s).toList.length = min 1 s.length := by
  induction s using stream_induction with
  | nil => rfl
  | arrival s x _ => simp [slotAfter_arrival]

theorem KeepsAhead.slot {keep : Option K → K → K} {ahead : K → K → Prop} (keeps : KeepsAhead keep ahead) (s : List K) :
    (∀ z, slotAfter keep s = some z → z ∈ s) ∧ ∀ y ∈ s, ∃ z, slotAfter keep s = some z ∧ ahead z y := by
  induction s using stream_induction with
  | nil => simp [slotAfter]
  | arrival s x ih =>
    rw [slotAfter_arrival]
    refine ⟨?_, fun y mem => ⟨_, rfl, ?_⟩⟩
    · rintro _ ⟨⟩
      rcases keeps.old_or_new (slotAfter keep s) x with old | new
      · exact mem_append_left _ (ih.1 _ old)
      · simp [new]
    · rcases mem_append.1 mem with earlier | now
      · obtain ⟨z, holds, ahead⟩ := ih.2 y earlier
        exact holds ▸ keeps.trans (keeps.ahead_of_old z x) ahead
      · rw [mem_singleton.1 now]; exact keeps.ahead_of_new _ x

/-- A test that favours what is ahead holds of the slot exactly when it holds of some arrival. -/
theorem KeepsAhead.any {keep : Option K → K → K} {ahead : K → K → Prop} (keeps : KeepsAhead keep ahead) {p : K → Bool}
    {s : List K} (favours : ∀ z ∈ s, ∀ y, ahead z y → p y → p z) : (slotAfter keep s).any p = s.any p := by
  obtain ⟨member, best⟩ := keeps.slot s
  rw [Bool.eq_iff_iff, Option.any_eq_true, any_eq_true]
  refine ⟨fun ⟨z, holds, passes⟩ => ⟨z, member z holds, passes⟩, fun ⟨y, mem, passes⟩ => ?_⟩
  obtain ⟨z, holds, ahead⟩ := best y mem
  exact ⟨z, holds, favours z (member z holds) y ahead passes⟩

variable [FloorRing K] {rules : Rules} {a i b : Int}

/-- Whether a child at the split `i` of `[a, b)` is fed `x`, after the arrivals `past`. -/
def receives (rules : Rules) (a i b : Int) : Child → List K → K → Bool
  | .TL, _, x => inside a i x
  | .TR, _, x => inside i b x
  | .AR, past, x => inside i b x && (past.filter (inside i b)).any (· ≺ x)
  | .AL, past, x =>
    inside a i x && ((past.filter (inside a i)).any (x ≺ ·) && (!rules.misprint || past.any (inside i b)))

/-- The substream that a child is fed. -/
def fed (rules : Rules) (a i b : Int) (c : Child) (s : List K) : List K := sift (receives rules a i b c) [] s

theorem receives_mono {c : Child} {past more : List K} {x : K} (known : past ⊆ more) :
    receives rules a i b c past x → receives rules a i b c more x := by
  cases c <;> simp [receives] <;> grind

theorem fed_sublist (c : Child) {s t : List K} (sub : s <+ t) : fed rules a i b c s <+ fed rules a i b c t :=
  sift_sublist sub (Subset.refl _) fun _ known _ => receives_mono known

/-- All that a child accepts on the strength of the first arrival does reach it. -/
theorem filter_sublist_fed (c : Child) (first : K) (s : List K) :
    s.filter (receives rules a i b c [first]) <+ fed rules a i b c (first :: s) := by
  rw [← sift_filter _ []]
  exact sublist_append_of_sublist_right <| sift_sublist (.refl s) (nil_subset _) fun _ _ known => receives_mono known

theorem fed_sublist_self (c : Child) (s : List K) : fed rules a i b c s <+ s := by
  have all : sift (fun _ _ => true) [] s = s := (sift_filter _ _ _).trans (filter_eq_self.2 fun _ _ => rfl)
  conv => rhs; rw [← all]
  exact sift_sublist (.refl s) (Subset.refl _) fun _ _ _ _ => rfl

theorem mem_fed {c : Child} {s : List K} {x : K} (mem : x ∈ fed rules a i b c s) :
    ∃ past, past ++ [x] <+ s ∧ receives rules a i b c past x := mem_sift mem

theorem receives_of_mem_fed {c : Child} {s : List K} {x : K} (mem : x ∈ fed rules a i b c s) :
    x ∈ s ∧ receives rules a i b c s x :=
  have ⟨_, before, passes⟩ := mem_fed mem
  ⟨before.subset (by simp), receives_mono (append_subset.1 before.subset).1 passes⟩

end Uisel
