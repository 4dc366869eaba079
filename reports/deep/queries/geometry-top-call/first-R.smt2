; unsat if this holds: the split just before the first arrival keeps it in R, and feeds it to neither child
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun first () Real)
(declare-fun cell () Int)
(assert (and (<= (to_real 0) first) (< (+ first 1.0) (to_real delta))))
(assert (and (<= (to_real cell) first) (< first (to_real (+ cell 1)))))
(assert (let ((a!1 (ite (< (+ first 1.0) (to_real (+ delta 1))) true false)) (a!3 (ite (< (+ first 1.0) (to_real (+ delta 1))) (ite (< first 0.0) first 0.0) 0.0)) (a!4 (ite (< (+ first 1.0) (to_real (+ delta 1))) first 0.0)) (a!6 (ite (< first 0.0) (ite (< (+ first 1.0) first) true false) (ite (< (+ 0.0 1.0) first) true false))) (a!8 (ite (< (+ first 1.0) (to_real (+ delta 1))) (ite (< (+ first 1.0) first) true false) false)) (a!10 (ite (<= (to_real (- 1)) first) (ite (< (+ first 1.0) (to_real cell)) true false) false))) (let ((a!2 (ite false true (ite (<= (to_real cell) first) a!1 false))) (a!5 (ite false (ite (<= (to_real cell) first) a!3 0.0) (ite (<= (to_real cell) first) a!4 0.0))) (a!7 (ite (< (+ first 1.0) (to_real (+ delta 1))) a!6 false))) (let ((a!9 (ite false (ite (<= (to_real cell) first) a!7 false) (ite (<= (to_real cell) first) a!8 false)))) (not (and a!2 (= a!5 first) (not (or a!9 a!10))))))))
(check-sat)
