---- MODULE Lock ----
\* Two processes and a lock. Under weak fairness one of them can wait for ever.
EXTENDS Naturals
VARIABLES pc, owner

Init == pc = [p \in 1..2 |-> "idle"] /\ owner = 0
Ask(p) == pc[p] = "idle" /\ pc' = [pc EXCEPT ![p] = "wait"] /\ UNCHANGED owner
Enter(p) == pc[p] = "wait" /\ owner = 0 /\ pc' = [pc EXCEPT ![p] = "cs"] /\ owner' = p
Leave(p) == pc[p] = "cs" /\ pc' = [pc EXCEPT ![p] = "idle"] /\ owner' = 0
Next == \E p \in 1..2 : Ask(p) \/ Enter(p) \/ Leave(p)

Spec == Init /\ [][Next]_<<pc, owner>> /\ WF_<<pc, owner>>(Next)
Served == (pc[1] = "wait") ~> (pc[1] = "cs")
====
