"""Computing formulas.

pyopenvba's formula engine supplies Excel's functions and its rules of coercion (`library`). Around it:
`compiler` turns a formula into closures, `evaluator` runs them for one cell against a `store` of values,
`scheduling` puts cells in order, `saved_or_computed` decides whether to believe a result,
and `calculation` is the face.
"""
