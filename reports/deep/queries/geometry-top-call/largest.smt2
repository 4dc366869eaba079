; unsat if this holds: comparing a candidate with the best so far keeps the larger
(set-logic QF_UFLIRA)
(declare-fun size () Int)
(declare-fun best () Int)
(assert (>= size 0))
(assert (>= best 0))
(assert (let ((a!1 (>= (ite (ite (> size best) true false) size best) size)) (a!2 (>= (ite (ite (> size best) true false) size best) best))) (not (and a!1 a!2))))
(check-sat)
