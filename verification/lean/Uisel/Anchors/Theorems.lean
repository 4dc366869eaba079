import Uisel.Anchors.Guarantee

namespace Uisel

theorem anchors_independence : Statement.anchors_independence := Anchors.valid
theorem anchors_space : Statement.anchors_space := Anchors.stores
theorem anchors_dominance : Statement.anchors_dominance := Anchors.dominates
theorem anchors_blocks : Statement.anchors_blocks := Anchors.blocks_le_output
theorem anchors_guarantee : Statement.anchors_guarantee := Anchors.keeps_guarantee

end Uisel
