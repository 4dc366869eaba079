; unsat if this holds: every split point lies between the domain's ends
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun i () Int)
(declare-fun a () Int)
(assert (and (<= a i) (<= i b)))
(assert (not (and (<= a i) (<= i b))))
(check-sat)
