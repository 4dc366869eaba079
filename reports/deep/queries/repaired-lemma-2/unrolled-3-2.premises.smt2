; sat if the premises can be met: the output is optimal where the optimum is at most 2
(set-logic QF_UFLIRA)
(declare-fun x0 () Real)
(declare-fun x1 () Real)
(assert (and (>= x0 0.0) (< (+ x0 1.0) 3.0)))
(assert (and (>= x1 0.0) (< (+ x1 1.0) 3.0)))
(check-sat)
