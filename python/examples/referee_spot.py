"""Referees Spot's `accepting_word` on random formulas: is it valid, and is it the shortest?"""

from collections import Counter

import spot

import minlasso

verdicts: Counter[str] = Counter()
for formula in spot.randltl(3, 50, seed=1, tree_size=20):
    word = formula.translate().accepting_word()
    if word is None:
        assert minlasso.solve(formula).status == "none"
        continue
    audit = minlasso.audit(formula, word=word, timeout=60)
    verdicts[audit.verdict] += 1
    if audit.verdict == "longer":
        print(f"{formula}: Spot has {audit.claimed_length} steps, where {audit.length} do")
print(dict(verdicts))
