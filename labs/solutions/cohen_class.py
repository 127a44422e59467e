import numpy as np

mean_length = 1200 // np.gcd.reduce([160 - 100, 250 - 160, 250 - 100])

safe_terms = ((28 - 20) // 2, (44 - 28) // 2 - 1)


def adaptive(S, level):
    result, strong = np.abs(S) ** 2, np.abs(S) >= level
    for k in np.flatnonzero(strong):
        for i in range(1, min(k, len(S) - 1 - k) + 1):
            if not (strong[k + i] and strong[k - i]):
                break
            result[k] += 2 * np.real(S[k + i] * np.conj(S[k - i]))
    return result


marginals = ["time", "both", "neither", "frequency"]


def chirp_kernel(theta, tau, b):
    return np.where((np.abs(theta - b * tau) < 4) | (theta * tau == 0), 1.0, 0.0)


stubborn_ghost = """
The tones beat: |x|² = 2 + 2 cos(Ω_d t). Two steady lines would make every column add up to 2, so something else in the
picture must supply the 2 cos(Ω_d t), and that is the ghost. A kernel with c(θ, 0) = 1 cannot change its sum over
frequency, only how it is shared out. Keeping only short lags is using a short lag window, whose spectrum is wide. So
the ghost gets lower but spreads along frequency, into upright streaks that still add up to 2 cos(Ω_d t).
"""


# Only in edition 1.
negative_weights = """
Not usefully. A window longer than one sample spreads an impulse to neighbouring instants, where the true power is
zero, and with only positive weights nothing can cancel that. So every window would have to be a single sample.
The picture would then be |x(n)|² at every frequency: the time marginal holds, but it says nothing about frequency.
"""
