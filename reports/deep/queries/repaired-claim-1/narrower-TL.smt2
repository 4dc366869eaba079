; unsat if this holds: the domain of T^L is a proper part of its parent's
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= a i) (<= i b)))
(assert (ite (< i b) true false))
(assert (let ((a!1 (< (- (ite (< i b) i 0) (ite (< i b) a 0)) (- b a)))) (let ((a!2 (and (<= a (ite (< i b) a 0)) (<= (ite (< i b) a 0) (ite (< i b) i 0)) (<= (ite (< i b) i 0) b) a!1))) (not a!2))))
(check-sat)
