; sat if the premises can be met: 4k children of S words each, with 2k+2 slots, take at most 4k(S + 2) − 2 words
(set-logic QF_NRA)
(declare-fun k () Real)
(declare-fun below () Real)
(declare-fun total () Real)
(assert (>= k 1.0))
(assert (>= below 0.0))
(assert (<= total (+ (* 4.0 k below) (* 2.0 (+ k 1.0)))))
(check-sat)
