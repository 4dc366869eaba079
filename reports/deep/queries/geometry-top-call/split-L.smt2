; unsat if this holds: the split just after the first arrival exists, with its children A^L and T^R
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun first () Real)
(declare-fun cell () Int)
(assert (and (<= (to_real 0) first) (< (+ first 1.0) (to_real delta))))
(assert (and (<= (to_real cell) first) (< first (to_real (+ cell 1)))))
(assert (let ((a!1 (and (<= (+ (- 1) 1) (+ cell 2)) (<= (+ cell 2) (- (+ delta 1) 1)) true true))) (not a!1)))
(check-sat)
