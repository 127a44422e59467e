"""The two-sided z-transform, exact and with its region of convergence. See docs/ztransform.md.

>>> X = forward(0.5**n * u(n))
>>> X.expr, X.roc
(z/(z - 1/2), ROC(1/2, oo))
>>> inverse(X.expr, ROC(0, 0.5))
-u(-n - 1)/2**n
"""

from dsplab.ztransform._equations import responses, solve
from dsplab.ztransform._forward import forward
from dsplab.ztransform._inverse import explain, inverse, poles, regions, zeros
from dsplab.ztransform._roc import ROC
from dsplab.ztransform._symbols import delta, n, u, z

__all__ = [
    "ROC",
    "delta",
    "explain",
    "forward",
    "inverse",
    "n",
    "poles",
    "regions",
    "responses",
    "solve",
    "u",
    "z",
    "zeros",
]
