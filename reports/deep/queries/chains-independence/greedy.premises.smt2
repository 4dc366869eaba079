; sat if the premises can be met: the final pass takes only stored intervals that are independent
(set-logic QF_UFLIRA)

(check-sat)
