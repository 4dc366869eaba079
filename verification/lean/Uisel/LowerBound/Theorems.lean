import Uisel.LowerBound.PaperGadget
import Uisel.LowerBound.ThreeScales
import Uisel.LowerBound.TwoCliques

/-! One theorem for each statement of `LowerBound/Statements.lean`. -/

namespace Uisel
open LowerBound

theorem lower_bound_8_9 : Statement.lower_bound_8_9 := Paper.hard
theorem lower_bound_7_8 : Statement.lower_bound_7_8 := Cliques.hard
theorem lower_bound_253_300 : Statement.lower_bound_253_300 := Scales.hard

end Uisel
