; sat if the premises can be met: the split just before the first arrival exists, with its children A^R and T^L
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun first () Real)
(declare-fun cell () Int)
(assert (and (<= (to_real 0) first) (< (+ first 1.0) (to_real delta))))
(assert (and (<= (to_real cell) first) (< first (to_real (+ cell 1)))))
(check-sat)
