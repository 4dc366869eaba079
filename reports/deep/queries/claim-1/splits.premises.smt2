; sat if the premises can be met: every split point lies between the domain's ends
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= (+ a 1) i) (<= i (- b 1))))
(check-sat)
