"""The formulas: numbers in, numbers out.

A kernel is an ordinary function of floats. It may use arithmetic, comparisons, the functions in
`primitives`, other kernels, loops of fixed length and `if`. The engine runs that one text on
floats, on NumPy blocks and as compiled vector code.

An `if` chooses a regime: the engine sorts the rows of an array by its condition. To choose
between two values that are both cheap, use `where`. A kernel never checks its arguments.
"""
