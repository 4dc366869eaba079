; sat if the premises can be met: a node of width k has at most 4k children
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun a () Int)
(assert (< a b))
(assert (< (+ a 1) (- b 1)))
(check-sat)
