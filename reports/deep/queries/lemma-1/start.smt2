; unsat if this holds: the two runs start level
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(assert (let ((a!1 (and (=> false (and false (<= 0.0 0.0))) (=> false (and false (>= 0.0 0.0)))))) (not a!1)))
(check-sat)
