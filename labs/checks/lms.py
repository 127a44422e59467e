import numpy as np
import pywt
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def correlations(rng):
    yield np.array([2.0, 1.0])
    for taps in (2, 3, 6):
        shape = scipy.signal.lfilter([1], [1, -0.7], rng.normal(size=12))
        yield np.correlate(shape, shape, "full")[11 : 12 + taps].round(3)


@function(correlations)
def predictor(r):
    # The augmented normal equations: the whole Toeplitz matrix takes [1, -h] to [J_min, 0, ..., 0].
    column = np.linalg.inv(scipy.linalg.toeplitz(r))[0]
    return -column[1:] / column[0], 1 / column[0]


@predictor.slip("That filter copies x(n). To aim at x(n + 1), p must start at lag 1.")
def _(r):
    return np.eye(len(r) - 1)[0], 0.0


@predictor.slip("The taps are right. pᵀh is the power that they explain: J_min is what remains of r(0).")
def _(r):
    h, least = predictor.oracle(r)
    return h, r[0] - least


@predictor.slip("Dividing p by r(0) ignores how the inputs correlate with each other. Solve R h = p.")
def _(r):
    return r[1:] / r[0], r[0] - r[1:] @ r[1:] / r[0]


step_sizes = value(
    (2 / 6, 2 / (1 + 6)),
    points=2,
    slips={
        "The limit is right. 1/λmax settles the steep direction at once, but leaves the flat one slow. "
        "Make the two factors equal and opposite.": (2 / 6, 1 / 6),
        "The diagonal entries are not the eigenvalues. Solve det(R − λI) = 0.": (2 / 5, 2 / 7),
        "2/trace is only a cautious limit. The true one comes from the largest eigenvalue.": (2 / 7, 2 / 7),
    },
)


def records(rng):
    yield np.array([1.0, 2.0]), np.array([1.0, 1.0]), 1, 0.1, 1.0
    yield np.array([1, 2, -1, 0.5]), np.array([1, 1.5, -2, 1]), 2, 0.1, 0.0
    for size, taps in ((3, 5), (8, 3), (60, 4)):
        x, d = rng.normal(size=(2, size)).round(2)
        yield x, d, taps, round(rng.uniform(0.02, 0.1), 2), round(rng.uniform(0.2, 0.9), 1)


def _as_state_space(x, d, taps, mu, keep, after=1):
    """The taps obey h <- (keep I - mu u uᵀ) h + mu d u, a linear system that varies in time."""
    U, history = scipy.linalg.convolution_matrix(x, taps)[: len(x)], [np.zeros(taps)]
    for u, wanted in zip(U, d, strict=True):
        history.append(after * ((keep * np.eye(taps) - mu * np.outer(u, u)) @ history[-1] + mu * wanted * u))
    return d - np.sum(U * history[:-1], axis=1), history[-1]


@function(records, points=3)
def leaky_lms(x, d, taps, mu, gamma):
    return _as_state_space(x, d, taps, mu, 1 - mu * gamma)


@leaky_lms.slip("That is plain LMS. Multiply the old taps by 1 − μγ at every step.")
def _(x, d, taps, mu, gamma):
    return _as_state_space(x, d, taps, mu, 1)


@leaky_lms.slip("The leak is scaled by the step size too: 1 − μγ, not 1 − γ.")
def _(x, d, taps, mu, gamma):
    return _as_state_space(x, d, taps, mu, 1 - gamma)


@leaky_lms.slip("Only the old taps leak. Add the correction μ e u after shrinking them, not before.")
def _(x, d, taps, mu, gamma):
    return _as_state_space(x, d, taps, mu, 1, after=1 - mu * gamma)


@leaky_lms.slip("Your taps are in reverse order. u starts with the newest sample, x(n).")
def _(x, d, taps, mu, gamma):
    errors, h = leaky_lms.oracle(x, d, taps, mu, gamma)
    return errors, h[::-1]


_HEARTBEAT = pywt.data.ecg().astype(float)
_HEARTBEAT = (_HEARTBEAT - _HEARTBEAT.mean()) / _HEARTBEAT.std()


_HEARTBEATS = np.array([sign * np.roll(_HEARTBEAT, delay) for delay in (20, 40, 70, 100) for sign in (1, -1)])
_GOAL_DB = 17  # the best fixed lowpass or bandstop filter gains about 13


def hums(rng):
    # The seed only flips signs. No adaptive rule minds that, so a borderline answer fares alike on every seed.
    n = np.arange(1024)
    for k, (omega, amplitude) in enumerate(((0.5, 1), (0.4, 100), (0.6, 0.01), (0.7, 10))):
        phase = omega * n + 8 * np.sin(2 * np.pi * (n / 1024 + k / 4)) + k
        d = _HEARTBEATS[2 * k] + 3 * np.cos(phase + 1 + 2 * k + 2.5 * (n >= 512))
        yield rng.choice([1, -1]) * d, rng.choice([1, -1]) * amplitude * np.cos(phase)


def _heartbeat_in(d):
    return _HEARTBEATS[np.argmax(_HEARTBEATS @ d)]


def _hum_share(left, hum):
    """The share of the power in `left` that is the hum, at any phase."""
    analytic = scipy.signal.hilbert(hum)
    return 2 * abs(np.vdot(analytic, left)) ** 2 / (np.sum(abs(analytic) ** 2) * (left @ left))


@goal(hums)
def remove_hum(result, d, reference):
    cleaned, heartbeat = numbers(result, d.shape), _heartbeat_in(d)
    hum = d - heartbeat
    amplitude = f"With a reference of amplitude {np.abs(reference).max():.3g}"
    require(
        np.abs(cleaned[256:]).max() < 100,
        f"{amplitude}, the filter diverges. Scale the step to the reference's power.",
    )
    require(
        np.mean((cleaned - hum)[256:] ** 2) > 0.25,
        "That is the filter's output, a copy of the hum. The heartbeat is in the error.",
    )
    for start in (256, 768):
        part = slice(start, start + 256)
        left = (cleaned - heartbeat)[part]
        gain = -10 * np.log10(np.mean(left**2) / np.mean(hum[part] ** 2) + 1e-30)
        advice = (
            "Hum is still there: adapt faster or with fewer taps, at every level of the reference, "
            "and keep adapting after the jump."
            if _hum_share(left, hum[part]) > 0.4
            else "The heartbeat is being damaged: try a smaller step, or a longer memory."
        )
        require(
            gain >= _GOAL_DB,
            f"{amplitude}, you gain {np.floor(10 * gain) / 10:.1f} dB of the {_GOAL_DB} dB needed "
            f"over samples {start}–{start + 255}. {advice}",
        )


def _plain_lms(d, reference, mu):
    return leaky_lms.oracle(reference, d, 8, mu, 0)[0]


@remove_hum.rejects("Hum is still there")
def _(d, reference):
    return d


@remove_hum.rejects("copy of the hum")
def _(d, reference):
    return d - _heartbeat_in(d)


@remove_hum.rejects("dB needed")
def _(d, reference):
    return _HEARTBEAT


@remove_hum.rejects("heartbeat is being damaged")
def _(d, reference):
    return scipy.signal.filtfilt(*scipy.signal.butter(6, 0.09), d)


@remove_hum.rejects("try a smaller step")
def _(d, reference):
    return _plain_lms(d, reference, 0.04 / reference.var())


double_talk = written()
