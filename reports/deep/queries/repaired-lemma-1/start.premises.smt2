; sat if the premises can be met: the two runs start level
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= a i) (<= i b)))
(check-sat)
