; unsat if this holds: there are Δ−1 of those
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun cell.x () Int)
(declare-fun x () Real)
(assert (>= delta 2))
(assert (and (<= (to_real cell.x) x) (< x (to_real (+ cell.x 1)))))
(assert (let ((a!1 (+ (- cell.x (- (+ cell.x 2) delta)) 1))) (not (= a!1 (- delta 1)))))
(check-sat)
