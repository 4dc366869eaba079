; sat if the premises can be met: the split just before the first arrival keeps it in R, and feeds it to neither child
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun first () Real)
(declare-fun a () Int)
(declare-fun cell () Int)
(assert (and (<= (to_real a) first) (< (+ first 1.0) (to_real b))))
(assert (and (<= (to_real cell) first) (< first (to_real (+ cell 1)))))
(check-sat)
