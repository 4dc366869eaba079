import Uisel.Windows.State
import Uisel.Probability.Substreams

/-!
Lemma 8. The windows fall into Δ tilings of the line, and in every order the output is at least what one tiling returns.
So Δ times the output is at least the sum over all windows. Each window sees a random order and keeps its share of the
optimum's intervals in it, and each of those lies in Δ − 1 windows.
-/

namespace Uisel
open List

variable {K σ : Type} [FloorRing K] {A : Selector K σ} {Δ : Nat}

theorem tiling_le (valid : ∀ t, Within 0 Δ t → A.ValidOn t) {starts : List Int}
    (disjoint : starts.Pairwise fun v w : Int => v + Δ ≤ w) (s : List K) :
    (starts.flatMap (windowOutput A Δ · s)).length ≤ ((windows A Δ).run s).length := by
  obtain ⟨_, optimum, union⟩ := windows_output valid s
  refine optimum.largest (pairwise_flatMap.2 ⟨fun _ _ => windowOutput_independent valid, disjoint.imp ?_⟩) ?_
  · intro v w apart x hx y hy
    have := inside_iff.1 (mem_windowOutput valid hx).2
    have := inside_iff.1 (mem_windowOutput valid hy).2
    exact clear_of_gap (by omega)
  · exact fun x mem => (union x).2 ((mem_flatMap.1 mem).imp fun _ => And.right)

theorem all_windows_le (valid : ∀ t, Within 0 Δ t → A.ValidOn t) (wide : 2 ≤ Δ) (lo hi : Int) (s : List K) :
    (sumOver (fromTo lo hi) fun w => A.size (seenBy Δ w s)) ≤ Δ * (windows A Δ).size s := by
  have residue (w : Int) : w % Δ ∈ fromTo 0 (Δ - 1) :=
    mem_fromTo.2 ⟨Int.emod_nonneg _ (by omega), Int.le_sub_one_of_lt (Int.emod_lt_of_pos _ (by omega))⟩
  have tilings : (fromTo 0 (Δ - 1)).length = Δ := by rw [length_fromTo]; omega
  rw [sumOver_classes (· % (Δ : Int)) (fromTo_nodup _ _) fun w _ => residue w]
  conv => rhs; arg 1; rw [← tilings]
  rw [← sumOver_const]
  refine sumOver_mono fun r _ => ?_
  have disjoint : ((fromTo lo hi).filter (· % (Δ : Int) = r)).Pairwise fun v w : Int => v + Δ ≤ w :=
    pairwise_filter.2 <| (fromTo_ascending lo hi).imp fun {v w} lt hv hw => by
      have multiple : (Δ : Int) ∣ w - v :=
        Int.dvd_of_emod_eq_zero (Int.emod_eq_emod_iff_emod_sub_eq_zero.1 (by simp_all))
      have := Int.le_of_dvd (by omega) multiple
      omega
  have := Rat.natCast_le_natCast.2 (tiling_le valid disjoint s)
  simpa only [length_flatMap_eq_sumOver, windowOutput, length_map, Selector.size] using this

theorem one_window {ratio : Rat} (nonneg : 0 ≤ ratio) (keeps : ∀ t, Within 0 Δ t → A.Keeps ratio t) {opt input : List K}
    (optimum : IsOptimum opt input) (w : Int) :
    ratio * (opt.filter (inside w (w + Δ))).length ≤ mean input fun s => A.size (seenBy Δ w s) := by
  have best := largestIndependent_optimal (seenBy Δ w input)
  have independent : Independent (seenBy Δ w opt) :=
    pairwise_map.2 (Pairwise.imp (clear_sub _) (optimum.independent.sublist filter_sublist))
  have fewer := best.largest independent (map_subset _ (filter_subset _ optimum.subset))
  rw [seenBy, length_map] at fewer
  refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.2 fewer) nonneg) ?_
  have random : mean (seenBy Δ w input) A.size = mean input fun s => A.size (seenBy Δ w s) := by
    rw [seenBy, mean_map, ← mean_filter]; rfl
  exact random ▸ keeps _ seenBy_within _ best

/-- Over a range of windows that is wide enough, each interval is counted Δ − 1 times. -/
theorem count_in_windows (wide : 2 ≤ Δ) (xs : List K) : ∃ lo hi : Int,
    (sumOver (fromTo lo hi) fun w => (xs.filter (inside w (w + Δ))).length) = xs.length * (Δ - 1 : Rat) := by
  obtain ⟨bound, bounded⟩ : ∃ bound : Nat, ∀ x ∈ xs, (cell x).natAbs ≤ bound :=
    ⟨((xs.map fun x => (cell x).natAbs).max?).getD 0, fun _ mem => le_max?_getD_of_mem (mem_map_of_mem mem)⟩
  refine ⟨-bound - Δ, bound, ?_⟩
  simp only [length_eq_sumOver (filter _ xs), sumOver_filter]
  rw [sumOver_comm, ← sumOver_const]
  refine sumOver_congr fun x mem => ?_
  have own : (fromTo (-bound - Δ) bound).filter (fun w => inside w (w + Δ) x) ~ fromTo (cell x + 2 - Δ) (cell x) :=
    (perm_ext_iff_of_nodup ((fromTo_nodup _ _).filter _) (fromTo_nodup _ _)).2 fun w => by
      have := bounded x mem
      simp only [mem_filter, mem_fromTo, inside_iff]; omega
  have count : (fromTo (cell x + 2 - Δ) (cell x)).length + 1 = Δ := by rw [length_fromTo]; omega
  rw [← sumOver_filter, ← length_eq_sumOver, own.length_eq]
  conv => rhs; rw [← count]
  simp [Rat.add_sub_cancel]

theorem windows_keep (valid : ∀ t, Within 0 Δ t → A.ValidOn t) (wide : 2 ≤ Δ) {ratio : Rat}
    (keeps : ∀ t, Within 0 Δ t → A.Keeps ratio t) (input : List K) :
    (windows A Δ).Keeps ((Δ - 1) / Δ * ratio) input := by
  intro opt optimum
  have pos : (0 : Rat) < Δ := Rat.natCast_pos.2 (by omega)
  obtain ⟨lo, hi, count⟩ := count_in_windows wide opt
  refine Rat.le_of_mul_le_mul_left ?_ pos
  calc Δ * ((Δ - 1) / Δ * ratio * opt.length)
    _ = sumOver (fromTo lo hi) fun w => ratio * (opt.filter (inside w (w + Δ))).length := by
      rw [sumOver_scale, count, ← Rat.mul_assoc, ← Rat.mul_assoc, mul_div_self pos, Rat.mul_comm _ ratio,
        Rat.mul_assoc, Rat.mul_comm opt.length]
    _ ≤ sumOver (fromTo lo hi) fun w => mean input fun s => A.size (seenBy Δ w s) := sumOver_mono fun w _ => by
      rcases Rat.le_total (a := 0) (b := ratio) with nonneg | nonpos
      · exact one_window nonneg keeps optimum w
      · refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_right nonpos Rat.natCast_nonneg) ?_
        exact (Rat.zero_mul _).symm ▸ mean_nonneg fun _ => A.size_nonneg _
    _ ≤ Δ * mean input (windows A Δ).size := by
      rw [← mean_sumOver, ← mean_scale]
      exact mean_mono fun s _ => all_windows_le valid wide lo hi s

theorem carries_over (valid : ∀ t, Within 0 Δ t → A.ValidOn t) (wide : 2 ≤ Δ) : CarriesOver A Δ :=
  ⟨windows_valid valid, fun _ _ => count_active, fun _ => windows_keep valid wide⟩

end Uisel
