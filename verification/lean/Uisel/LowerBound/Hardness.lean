import Uisel.LowerBound.Secret
import Uisel.Probability.Substreams

/-!
From secrets to a hard instance. Whenever some hidden interval arrives early, the output misses the optimum, unless the
selector is lucky. The chance of an early arrival depends only on the order of the optimum's α intervals. That bounds
the mean size over random indices and bits, and some instance is no better than that mean.
-/

namespace Uisel.LowerBound
open List

variable {t α s : Nat} {Index Label σ : Type} [DecidableEq Index] [DecidableEq Label] {g : Gadget t α Index Label}

@[simp] def Secret.layers (secret : Secret g) : List (Fin α) × List (Fin α) := (secret.hidden, secret.shownBy)

/-- The share of the α! orders of the optimum in which some hidden interval precedes all that show its index. Each
secret is given by its `layers`. -/
def chanceEarly (secrets : List (List (Fin α) × List (Fin α))) : Rat :=
  mean (finRange α) fun order => if ∃ secret ∈ secrets, ∃ k ∈ secret.1, Precedes k secret.2 order then 1 else 0

theorem chanceEarly_le (secrets : List (Secret g)) (ι : Index → Fin t) :
    chanceEarly (secrets.map Secret.layers) ≤
      mean g.labels fun order => if ∃ secret ∈ secrets, secret.Early ι order then 1 else 0 := by
  have ite_mono {p q : Prop} [Decidable p] [Decidable q] (implies : p → q) :
      (if p then 1 else 0 : Rat) ≤ if q then 1 else 0 := by grind
  calc chanceEarly _
    _ ≤ mean (g.members ι) fun order => if ∃ secret ∈ secrets, secret.Early ι order then 1 else 0 := by
      rw [Gadget.members, mean_map]
      refine mean_mono fun order _ => ite_mono fun ⟨_, mem, k, hidden, precedes⟩ => ?_
      obtain ⟨secret, listed, rfl⟩ := mem_map.1 mem
      exact ⟨secret, listed, k, hidden, forall_mem_map.2 fun j shows => (precedes j shows).map (g.member ι)⟩
    _ ≤ _ := mean_le_of_substream (g.members_nodup ι) (fun l _ => g.all_labels.2 l) fun _ _ _ sub =>
      ite_mono fun ⟨secret, listed, k, hidden, early⟩ =>
        ⟨secret, listed, k, hidden, fun l shows => (early l shows).trans sub⟩

/-- An early arrival costs an interval, unless the selector is lucky. -/
theorem size_le (secrets : List (Secret g)) {A : Selector Rat σ} {ι : Index → Fin t} {bits : Label → Bool}
    {order : List Label} (valid : A.ValidOn (g.intervals ι bits order)) :
    A.size (g.intervals ι bits order) + (if ∃ secret ∈ secrets, secret.Early ι order then 1 else 0) ≤
      α + sumOver secrets fun secret => if secret.Lucky A order ι bits then 1 else 0 := by
  have most := Gadget.length_le valid.1 valid.2
  have luck := sumOver_filter secrets (fun secret => secret.Lucky A order ι bits) fun _ => 1
  simp only [decide_eq_true_eq] at luck
  rw [← luck, ← length_eq_sumOver, Selector.size, ← Rat.natCast_add]
  split
  next some =>
    obtain ⟨secret, listed, early⟩ := some
    have lucky (found) := length_pos_of_mem <| mem_filter (p := fun secret => secret.Lucky A order ι bits) |>.2
      ⟨listed, decide_eq_true ⟨early, found⟩⟩
    exact Rat.natCast_add _ 1 ▸ Rat.natCast_le_natCast.2 (by omega)
  next => exact (Rat.add_zero _).symm ▸ Rat.natCast_le_natCast.2 (by omega)

/-- The bound on the mean size, over the indices, the bits and the order. -/
theorem expected_size_le (secrets : List (Secret g)) {A : Selector Rat σ} (handles : A.Handles g.Yields s)
    (nonempty : finRange t ≠ []) (ι : Index → Fin t) (ω : Label → Bool) :
    (expect (finRange t) g.indices ι fun ι => expect coin g.labels ω fun bits =>
      mean (g.intervals ι bits g.labels) A.size) + chanceEarly (secrets.map Secret.layers) ≤
      α + secrets.length * (s / t) := by
  have one_instance (ι : Index → Fin t) (bits : Label → Bool) :
      mean (g.intervals ι bits g.labels) A.size + chanceEarly (secrets.map Secret.layers) ≤
        α + sumOver secrets fun secret => mean g.labels fun order => if secret.Lucky A order ι bits then 1 else 0 := by
    refine Rat.le_trans (Rat.add_le_add_left.2 (chanceEarly_le secrets ι)) ?_
    rw [Gadget.intervals, mean_map, ← mean_add, ← mean_sumOver, ← mean_const g.labels α, ← mean_add]
    obtain ⟨_, -, onFamily⟩ := handles
    exact mean_mono fun order perm => size_le secrets (onFamily _ _ ⟨ι, bits, rfl⟩ (perm.map _)).1
  have means := expect_mono (values := finRange t) (vars := g.indices) (ω := ι) fun ι _ =>
    expect_mono (values := coin) (vars := g.labels) (ω := ω) fun bits _ => one_instance ι bits
  simp only [(expect_linear _ _ _).add, (expect_linear _ _ _).sum, expect_const coin_ne_nil, expect_const nonempty]
    at means
  refine Rat.le_trans means (Rat.add_le_add_left.2 ?_)
  rw [← sumOver_const, ← mean_const g.labels (s / t)]
  refine sumOver_mono fun secret _ => ?_
  simp only [mean, (expect_linear _ _ _).average]
  exact mean_mono fun order perm => secret.seldom_lucky handles perm nonempty ι ω

theorem Gadget.isHard (g : Gadget t α Index Label) (secrets : List (Secret g)) (positive : 0 < t) {n : Nat}
    (count : g.labels.length = n) {bound : Nat → Rat}
    (formula : ∀ s : Nat, bound s + chanceEarly (secrets.map Secret.layers) =
      α + secrets.length * (s / t)) : IsHard g.Yields n α bound := by
  refine ⟨?_, fun σ s selectors tosses handle => ?_⟩
  · rintro _ ⟨ι, bits, rfl⟩
    exact ⟨by simpa [intervals], _, by simp [intervals, members], fun _ => isOptimum_iff⟩
  have nonempty : finRange t ≠ [] := ne_nil_of_mem (mem_finRange ⟨0, positive⟩)
  let size ι bits := average selectors fun A => mean (g.intervals ι bits g.labels) A.size
  obtain ⟨ι, ofIndices⟩ := exists_le_expect nonempty g.indices (fun _ => ⟨0, positive⟩) fun ι =>
    expect coin g.labels (fun _ => false) (size ι)
  obtain ⟨bits, ofBits⟩ := exists_le_expect coin_ne_nil g.labels (fun _ => false) (size ι)
  refine ⟨_, ⟨ι, bits, rfl⟩, Rat.le_trans ofBits (Rat.le_trans ofIndices ?_)⟩
  simp only [size, (expect_linear _ _ _).average]
  rw [← average_const tosses (bound s)]
  exact average_mono fun A mem =>
    Rat.add_le_add_right.1 (formula s ▸ expected_size_le secrets (handle A mem) nonempty _ _)

end Uisel.LowerBound
