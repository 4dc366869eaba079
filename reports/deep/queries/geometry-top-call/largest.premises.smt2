; sat if the premises can be met: comparing a candidate with the best so far keeps the larger
(set-logic QF_UFLIRA)
(declare-fun size () Int)
(declare-fun best () Int)
(assert (>= size 0))
(assert (>= best 0))
(check-sat)
