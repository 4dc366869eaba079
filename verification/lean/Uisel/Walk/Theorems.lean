import Uisel.Walk.Guarantee
import Uisel.Walk.Statements

/-! One theorem for each statement of `Walk/Statements.lean`. -/

namespace Uisel
open Walk

theorem delta_5_whole_line : Statement.delta_5_whole_line := fun _ _ input =>
  ⟨walk_keeps four_cells (by rw [step_at_5.1, step_at_5.2]; decide +kernel) input,
    walk_keeps three_cells (by rw [step_at_4.1, step_at_4.2]; decide +kernel) input⟩

end Uisel
