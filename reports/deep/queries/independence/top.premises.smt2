; sat if the premises can be met: the top call's domain holds the window
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun x () Real)
(assert (and (>= x 0.0) (< (+ x 1.0) (to_real delta))))
(check-sat)
