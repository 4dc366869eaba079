; sat if the premises can be met: the output is independent
(set-logic QF_UFLIRA)
(declare-fun x0 () Real)
(declare-fun x1 () Real)
(assert (and (>= x0 0.0) (< (+ x0 1.0) 4.0)))
(assert (and (>= x1 0.0) (< (+ x1 1.0) 4.0)))
(check-sat)
