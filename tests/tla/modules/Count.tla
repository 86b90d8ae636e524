---- MODULE Count ----
\* It counts without end, unless a constraint stops it.
EXTENDS Naturals
VARIABLES n, log
vars == <<n, log>>
Table == <<1, 1, 1>>
Init == n = 0 /\ log = [last |-> "none \" yet", seen |-> {}]
Up == n' = n + 1 /\ log' = [last |-> "up", seen |-> {n, 0}]
Spec == Init /\ [][Up]_vars /\ WF_vars(Up)
Assuming == Spec /\ []<>(n > 0)
Small == n <= 2
Positive == n > 0
NoThirdStep == n' # 3
BelowThree == n < 3
BelowFive == n < 5
Natural == n >= 0
AlwaysBelowThree == []BelowThree
NoStepToThree == [][n' # 3]_n
Settles == <>[](Table[n + 1] = 2)
====
