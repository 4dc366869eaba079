; unsat if this holds: the domain of A^L is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= a i) (<= i b)))
(assert (ite (< a i) true false))
(assert (let ((a!1 (< (- (ite (< a i) (- i 1) 0) (ite (< a i) a 0)) (- b a)))) (let ((a!2 (and (<= a (ite (< a i) a 0)) (<= (ite (< a i) a 0) (ite (< a i) (- i 1) 0)) (<= (ite (< a i) (- i 1) 0) b) a!1))) (not a!2))))
(check-sat)
