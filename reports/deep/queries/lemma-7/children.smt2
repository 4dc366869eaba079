; unsat if this holds: a node of width k has at most 4k children
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun a () Int)
(assert (< a b))
(assert (< (+ a 1) (- b 1)))
(assert (let ((a!1 (* 4 (- (- (- b 1) (+ a 1)) 1))) (a!2 (+ (ite true 1 0) (ite true 1 0) (ite true 1 0) (ite true 1 0)))) (not (<= (+ a!1 a!2 a!2) (* 4 (- b a))))))
(check-sat)
