---- MODULE Hill ----
\* From 0 one jumps to a height, and comes down step by step. So the shortest cycle through
\* height n >= 1 has n + 1 states, and that is the length of the counterexample to Rare(n).
EXTENDS Naturals
VARIABLE at
Jump(n) == at = 0 /\ at' = n
Down == at > 0 /\ at' = at - 1
Next == Down \/ \E n \in 1..3 : Jump(n)
Fairness == WF_at(Next)
Spec == at = 0 /\ [][Next]_at /\ Fairness
Rare(n) == <>[](at # n)
Top == at = 3
====
