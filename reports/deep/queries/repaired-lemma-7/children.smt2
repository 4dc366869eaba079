; unsat if this holds: a node of width k has at most 4k children
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun a () Int)
(assert (< a b))
(assert (< a b))
(assert (let ((a!1 (+ (* 4 (- (- b a) 1)) (ite (ite (< a b) true false) 1 0) (ite (ite (< a a) true false) 1 0) (ite (ite (< a a) true false) 1 0) (ite (ite (< a b) true false) 1 0) (ite (ite (< b b) true false) 1 0) (ite (ite (< a b) true false) 1 0) (ite (ite (< a b) true false) 1 0) (ite (ite (< b b) true false) 1 0)))) (not (<= a!1 (* 4 (- b a))))))
(check-sat)
