; unsat if this holds: the domain of T^R is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(assert true)
(assert (not (and (<= a i) (<= i b) (<= b b) (< (- b i) (- b a)))))
(check-sat)
