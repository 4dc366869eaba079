; unsat if this holds: the top call's domain holds the window
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun x () Real)
(assert (and (>= x 0.0) (< (+ x 1.0) (to_real delta))))
(assert (let ((a!1 (and (<= (to_real (- 1)) x) (< (+ x 1.0) (to_real (+ delta 1)))))) (not a!1)))
(check-sat)
