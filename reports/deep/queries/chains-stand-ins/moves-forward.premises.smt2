; sat if the premises can be met: a forward slot stays filled, and moves only left
(set-logic QF_UFLIRA)
(declare-fun j () Int)
(declare-fun c () Int)
(declare-fun x () Real)
(assert (>= j 0))
(assert (and (<= (to_real c) x) (< x (to_real (+ c 1)))))
(check-sat)
