; unsat if this holds: the domain of T^L is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(assert true)
(assert (not (and (<= a a) (<= a i) (<= i b) (< (- i a) (- b a)))))
(check-sat)
