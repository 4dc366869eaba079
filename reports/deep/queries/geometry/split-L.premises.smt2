; sat if the premises can be met: the split just after the first arrival exists, with its children A^L and T^R
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun first () Real)
(declare-fun a () Int)
(declare-fun cell () Int)
(assert (and (<= (to_real a) first) (< (+ first 1.0) (to_real b))))
(assert (and (<= (to_real cell) first) (< first (to_real (+ cell 1)))))
(check-sat)
