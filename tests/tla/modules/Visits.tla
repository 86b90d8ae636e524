---- MODULE Visits ----
CONSTANT Height
VARIABLE place
LOCAL Often(n) == []<>(place = n)
Seldom == ~Often(Height)
SeldomOr(n) == Seldom \/ ~Often(n)
====
