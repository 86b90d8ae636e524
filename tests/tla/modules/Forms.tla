---- MODULE Forms ----
\* The digit in the name of each property is the length of its counterexample, or 0 for none.
EXTENDS Hill
Some(F(_)) == \E n \in 1..3 : F(n)
Again(F(_)) == Some(F)
Either(F, G) == F \/ G
Finitely(A) == ~[]<>A
F ** G == F => G
RECURSIVE UpTo(_)
UpTo(n) == IF n = 0 THEN FALSE ELSE Rare(n) \/ UpTo(n - 1)
Both == Rare(1) /\ Rare(3)
At(k) == INSTANCE Visits WITH place <- at, Height <- k
INSTANCE Visits WITH place <- at + 1, Height <- 3

Let3 == LET two == 2
            Own(k) == Rare(k)
        IN  label :: Own(two)
Operator4 == Again(Rare)
Lambda3 == Some(LAMBDA n : Rare(n - 1))
Formulas4 == Either(Rare(1), Either(Rare(3), Rare(2)))
Action4 == Finitely(<<Jump(3)>>_at)
Infix3 == Rare(3) ** Rare(2)
Recursive3 == UpTo(2)
Implied3 == \A n \in 0..2 : n # 0 => Rare((6 \div n) - 1)
Disjoined4 == \A n \in 0..2 : n = 0 \/ Rare(6 \div n)
StateCase4 == CASE at = 1 -> Rare(1) [] OTHER -> Rare(3)
ConstantCase3 == \A s \in {"low"} : CASE s = "high" -> Rare(3) [] s = "low" -> Rare(2)
If4 == IF Rare(3) THEN TRUE ELSE Rare(1)
Selected4 == Both!2
Subsets3 == \A s \in SUBSET {2, 3} \ {{}} : \E n \in s : Rare(n)
Tuples4 == \A <<m, n>> \in {1, 2} \X {3}, k \in {"a", "b"} : Rare(m) \/ Rare(n)
Equivalent3 == Rare(2) <=> Rare(3)
ForNone0 == \A n \in {} : Rare(n)
ExistsNone2 == \E n \in {} : Rare(n)
Strong3 == SF_at(Jump(1))
Weak0 == WF_at(Jump(1))
Square4 == <>[][at' < 3]_at
Initially0 == at = 0
Instance3 == At(2)!Seldom
Arguments4 == At(1)!SeldomOr(3)
Unnamed3 == Seldom
LetInstance4 == LET I == INSTANCE Visits WITH place <- at, Height <- 3 IN I!Seldom
Bullets3 == (* é 😀 *) <>[](\/ at < 2
                            \/ /\ at > 2
                               /\ TRUE)
Tabs4 ==	<>[]\/ at < 2
		    \/ /\ at = 2
		       /\ TRUE
====
