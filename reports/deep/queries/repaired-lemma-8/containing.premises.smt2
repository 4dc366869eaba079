; sat if the premises can be met: an interval is fed to exactly the windows that hold it
(set-logic QF_UFLIRA)
(declare-fun delta () Int)
(declare-fun cell.x () Int)
(declare-fun x () Real)
(assert (>= delta 2))
(assert (and (<= (to_real cell.x) x) (< x (to_real (+ cell.x 1)))))
(check-sat)
