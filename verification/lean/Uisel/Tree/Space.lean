import Uisel.Tree.State

/-!
Claim 1 and Lemma 7. An instance of width k has at most k + 1 splits, each with four narrower children. So one more
than the number of all its splits is at most 2·4^k·(k+1)!, and (k+1)! ≤ 2·k^k.
-/

namespace Uisel
open List

theorem finite_tree (rules : Rules) : FiniteTree rules := by
  intro a b
  induction a, b using rules.induction with | parent a b ih
  have below (i : Int) (c : Child) : ∃ all : List _, ∀ path, IsPath rules a b ((i, c) :: path) → path ∈ all := by
    by_cases child : i ∈ rules.splitPoints a b ∧ ∃ a' b', rules.domain a i b c = some (a', b')
    · obtain ⟨isSplit, a', b', domain⟩ := child
      obtain ⟨all, complete⟩ := ih i isSplit c a' b' domain
      exact ⟨all, fun path ⟨_, _, _, same, rest⟩ => by cases domain.symm.trans same; exact complete path rest⟩
    · exact ⟨[], fun _ ⟨isSplit, a', b', domain, _⟩ => absurd ⟨isSplit, a', b', domain⟩ child⟩
  refine ⟨[] :: (rules.splitPoints a b).flatMap fun i => [Child.TL, .AL, .TR, .AR].flatMap fun c =>
    (below i c).choose.map ((i, c) :: ·), fun path isPath => ?_⟩
  match path with
  | [] => exact mem_cons_self
  | (i, c) :: path =>
    exact .tail _ <| mem_flatMap.2 ⟨i, isPath.1, mem_flatMap.2 ⟨c, by cases c <;> simp,
      mem_map_of_mem ((below i c).choose_spec path isPath)⟩⟩

variable {K : Type}

theorem allSplits_eq (node : Node K) : allSplits node =
    node.flatMap fun s => s :: (allSplits s.TL ++ allSplits s.AL ++ allSplits s.TR ++ allSplits s.AR) := by
  rw [allSplits]
  conv => rhs; rw [← attach_map_subtype_val node, flatMap_map]
  congr 1; funext ⟨⟨_, _, _, _, _, _, _⟩, _⟩; rfl

@[simp] theorem allSplits_nil : allSplits ([] : Node K) = [] := allSplits_eq []

def Rules.FewSplits (rules : Rules) : Prop := ∀ a b, (rules.splitPoints a b).length ≤ (b - a).toNat + 1

theorem paper_fewSplits : paper.FewSplits := fun a b => by simp only [paper, length_fromTo]; omega

theorem repaired_fewSplits : repaired.FewSplits := fun a b => by simp only [repaired, length_fromTo]; omega

variable [FloorRing K] {rules : Rules}

/-- If each child has at most `n` splits in all, then each split of the parent accounts for at most `4n + 1`. -/
theorem count_by_children {a b : Int} {n : Nat} (children : ∀ i ∈ rules.splitPoints a b, ∀ c a' b',
      rules.domain a i b c = some (a', b') → ∀ t : List K, (allSplits ((algorithm rules a' b').after t)).length ≤ n)
    (s : List K) :
    (allSplits ((algorithm rules a b).after s)).length ≤ (rules.splitPoints a b).length * (4 * n + 1) := by
  by_cases empty : s = []
  · simp [empty, Selector.after, algorithm]
  rw [after_eq empty, allSplits_eq, flatMap_map]
  refine length_flatMap_le fun i isSplit => ?_
  have each (c : Child) : (allSplits (childAfter rules a i b c (fed rules a i b c s))).length ≤ n := by
    unfold childAfter; split
    next a' b' domain => exact children i isSplit c a' b' domain _
    next => simp
  have := each .TL; have := each .AL; have := each .TR; have := each .AR
  simp only [splitAfter, length_cons, length_append]; omega

theorem count_splits (few : rules.FewSplits) (k : Nat) {a b : Int} (width : (b - a).toNat ≤ k) (s : List K) :
    (allSplits ((algorithm rules a b).after s)).length < 2 * (4 ^ k * factorial (k + 1)) := by
  have splits := Nat.le_trans (few a b) (Nat.succ_le_succ width)
  induction k generalizing a b s with
  | zero =>
    have := count_by_children (n := 0) (fun _ isSplit _ _ _ domain => by
      have := rules.narrower (a := a) (b := b) isSplit domain; omega) s
    simp only [factorial]; omega
  | succ k ih =>
    obtain ⟨n, bound⟩ := Nat.exists_eq_add_one.2 (Nat.zero_lt_of_lt (ih (a := 0) (b := 0) (by simp) [] <|
      Nat.le_trans (few 0 0) (by simp)))
    have count := count_by_children (n := n) (fun _ isSplit _ a' b' domain t => by
      have := rules.narrower (a := a) (b := b) isSplit domain
      have := ih (a := a') (b := b') (by omega) t (by have := few a' b'; omega)
      omega) s
    calc _ ≤ (k + 2) * (4 * n + 1) := Nat.le_trans count (Nat.mul_le_mul_right _ splits)
      _ < (k + 2) * (4 * (n + 1)) := Nat.mul_lt_mul_of_pos_left (by omega) (by omega)
      _ = _ := by rw [← bound, factorial.eq_2 (k + 1), Nat.pow_succ]; ac_rfl

theorem factorial_le : ∀ k, factorial (k + 1) ≤ 2 * k ^ k
  | 0 | 1 => by decide
  | k + 2 => calc (k + 3) * factorial (k + 2)
    _ ≤ (k + 3) * (2 * (k + 1) ^ (k + 1)) := Nat.mul_le_mul_left _ (factorial_le (k + 1))
    _ = 2 * ((k + 1) ^ k * ((k + 1) * (k + 3))) := by rw [Nat.pow_succ]; ac_rfl
    _ ≤ 2 * ((k + 2) ^ k * ((k + 2) * (k + 2))) :=
      Nat.mul_le_mul_left _ (Nat.mul_le_mul (Nat.pow_le_pow_left (by omega) k) (by grind))
    _ = 2 * (k + 2) ^ (k + 2) := by rw [Nat.pow_succ, Nat.pow_succ, Nat.mul_assoc]

theorem space_bound (few : rules.FewSplits) : Lemma7 rules := by
  intro K _ a k s
  have splits := count_splits few k (a := a) (b := a + k) (by omega) s
  have loose := Nat.mul_le_mul_left (4 ^ k) (factorial_le k)
  rw [Nat.mul_left_comm] at loose
  have slots : ((algorithm rules a (a + k)).held ((algorithm rules a (a + k)).after s)).length ≤ _ * 2 :=
    length_flatMap_le fun split _ => by
      rw [length_append]; exact Nat.add_le_add Option.length_toList_le Option.length_toList_le
  exact ⟨by omega, Selector.storesAtMost (by omega)⟩

end Uisel
