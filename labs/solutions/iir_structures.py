import numpy as np


def tick(b, a, state, x):
    y = b[0] * x + state[0]
    return y, b[1:] * x - a[1:] * y + np.append(state[1:], 0)


# The output settles at 2 H(1) = 24.
settled_state = (3 * 2 + 24 + (2 * 2 - 0.5 * 24), 2 * 2 - 0.5 * 24)


mystery = (0.25 * 0.25 * np.convolve([1, 1], [1, 2, 1]), np.convolve([1, -0.5], [1, -0.5, 0.625]))


def close_loop(forward, back):
    (b, a), (d, c) = forward, back
    return np.convolve(b, c), np.polynomial.polynomial.polyadd(np.convolve(a, c), np.convolve(b, d))


lean_cascade = [([1, 1], [1]), ([1, 1], [1, -1, 0.5]), ([1, 0, 1], [1, 0, 0.64])]

one_bad_multiplier = """
The poles are set by the feedback multipliers alone, so they stay at 0.25 and 0.5. The zeros arise where the
three branches cancel, so both move: H(-1) is now -0.1/1.5 instead of 0, and the null is gone. A wrong gain in
front of a cascade only scales H(z), and leaves every pole and zero where it was.
"""
