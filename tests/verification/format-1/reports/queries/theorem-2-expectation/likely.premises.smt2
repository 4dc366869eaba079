; sat if the premises can be met: the ratio then passes 2/3 + ε with probability 2/3 + ε or more
(set-logic QF_NRA)
(declare-fun epsilon () Real)
(declare-fun good () Real)
(assert (> epsilon 0.0))
(assert (<= (+ (/ 8.0 9.0) epsilon) 1.0))
(assert (and (>= good 0.0) (<= good 1.0)))
(assert (<= (+ (/ 8.0 9.0) epsilon) (+ (* (- 1.0 good) (+ (/ 2.0 3.0) epsilon)) good)))
(check-sat)
