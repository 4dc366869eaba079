; unsat if this holds: a new split meets the invariant
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(declare-fun arrived (Real) Bool)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(assert (let ((a!1 (=> false (and (arrived 0.0) (>= 0.0 (to_real a)) (< (+ 0.0 1.0) (to_real i))))) (a!2 (=> false (and (arrived 0.0) (>= 0.0 (to_real i)) (< (+ 0.0 1.0) (to_real b))))) (a!3 (=> false (and false (> 0.0 (+ 0.0 1.0)))))) (not (and a!1 a!1 a!1 a!2 a!2 a!2 a!3 a!3))))
(check-sat)
