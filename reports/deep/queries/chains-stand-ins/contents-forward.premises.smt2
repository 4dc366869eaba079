; sat if the premises can be met: a forward slot stays as it was, or takes an arrival in its own cell
(set-logic QF_UFLIRA)
(declare-fun j () Int)
(declare-fun c () Int)
(declare-fun x () Real)
(assert (>= j 0))
(assert (and (<= (to_real c) x) (< x (to_real (+ c 1)))))
(check-sat)
