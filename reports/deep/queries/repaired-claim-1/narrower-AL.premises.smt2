; sat if the premises can be met: the domain of A^L is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= a i) (<= i b)))
(assert (ite (< a i) true false))
(check-sat)
