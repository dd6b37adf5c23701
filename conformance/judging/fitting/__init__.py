"""Finding the procedure and the faults that give a program's results, when several act at once.

`arithmetic` fits the heavy samples, which no limit touches, and `areas` says what a fitted constant stands
for. `limits` proposes the LOD and the other limits, and `methods` the method. `printing` and `partial` know
the faults that change only some answers. `search` finds the account of all the answers that `costs` least,
and `naming` says which answers show each of its faults.
"""
