; sat if the premises can be met: the domain of A^R is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(assert true)
(check-sat)
