import math

import numpy as np
import pywt
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

step_sizes = value(
    (2 / 6, 2 / (1 + 6)),
    points=2,
    slips={
        "The pair is swapped: the limit comes first, and it is the larger.": (2 / 7, 2 / 6),
        "Those are rounded too far. Give four digits.": (0.33, 0.29),
        "Those are for books that write 2μ in the update. This lab writes μ.": (1 / 6, 1 / 7),
        "Those are the eigenvalues. The step sizes follow from them.": (6, 1),
        "Your limit comes from the largest diagonal entry, which is not an eigenvalue. Solve det(R − λI) = 0.": (
            2 / 5,
            ...,
        ),
        "2/trace is only a cautious limit. The true one comes from the largest eigenvalue.": (2 / 7, ...),
        "Your limit comes from the smallest eigenvalue. It is the steepest direction that diverges first.": (
            2,
            ...,
        ),
        "Your limit is where 1 − μλ reaches 0. "
        "The distance still shrinks while that factor is negative, up to a point.": (
            1 / 6,
            ...,
        ),
        "1/λmax settles the steep direction at once, but leaves the flat one slow. Both factors count.": (
            ...,
            1 / 6,
        ),
        "1/λmin settles the flat direction at once, but the steep one then diverges.": (..., 1),
        "Your fastest step is the limit itself, where the steep direction never shrinks.": (..., 2 / 6),
        "Your fastest step is 1/trace. Both factors are still positive there, so a larger step shrinks both.": (
            ...,
            1 / 7,
        ),
        "Your fastest step is the average of the two directions' best steps, and it is beyond the limit.": (
            ...,
            7 / 12,
        ),
        "Your fastest step has the difference of the eigenvalues. Check the signs where you equate the factors.": (
            ...,
            2 / 5,
        ),
        "Your fastest step comes from the eigenvalues' geometric mean, and it is beyond the limit.": (
            ...,
            6**-0.5,
        ),
        "Your fastest step is the mean of the eigenvalues, but a step must shrink as they grow.": (..., 3.5),
        "At μ = 0 the two factors are equal, but nothing moves. Their sizes can be equal in another way.": (
            ...,
            0,
        ),
    },
)
step_sizes.hints(
    r"Sketch $|1 - \mu\lambda|$ against $\mu$, once for each eigenvalue. Where does one of the two curves pass 1, and "
    "where is the higher of them lowest?",
    r"Find the eigenvalues from $\det(\mathbf R - \lambda\mathbf I) = 0$. The limit is where the first factor reaches "
    r"$-1$. At the fastest step, one factor is still falling in size while the other is rising, and they are equal and "
    "opposite.",
    r"The determinant is $(5 - \lambda)(2 - \lambda) - 4 = \lambda^2 - 7\lambda + 6$. "
    r"With its roots, $\mu = 0.2$ gives "
    r"the factors $0.8$ and $-0.2$. Which way must $\mu$ move to improve the worse one, and how far?",
)


def records(rng):
    yield np.array([1.0, 2.0]), np.array([1.0, 1.0]), 1, 0.1, 1.0
    yield np.array([1, 2, -1, 0.5]), np.array([1, 1.5, -2, 1]), 2, 0.1, 0.0
    for size, taps in ((3, 5), (8, 3), (60, 4)):
        x, d = rng.normal(size=(2, size)).round(2)
        yield x, d, taps, round(rng.uniform(0.02, 0.1), 2), round(rng.uniform(0.2, 0.9), 1)


def _as_state_space(x, d, taps, mu, keep):
    """The taps obey h <- (keep I - mu u uᵀ) h + mu d u, a linear system that varies in time."""
    U, history = scipy.linalg.convolution_matrix(x, taps)[: len(x)], [np.zeros(taps)]
    for u, wanted in zip(U, d, strict=True):
        history.append((keep * np.eye(taps) - mu * np.outer(u, u)) @ history[-1] + mu * wanted * u)
    return d - np.sum(U * history[:-1], axis=1), history[-1]


@function(records, points=3)
def leaky_lms(x, d, taps, mu, gamma):
    return _as_state_space(x, d, taps, mu, 1 - mu * gamma)


leaky_lms.hints(
    r"The leak is the slope of the charge $\gamma \sum h^2(k)$. What does it do to one tap in one step? And which "
    "taps make the error: those before that step, or after it?",
    r"Start with zero taps. For every $n$, form $\mathbf u$ with the newest sample first and zeros before the start. "
    "Store the error that the present taps make. Only then shrink the old taps, and add the correction.",
    r"Take `x = [1, 2]`, `d = [1, 1]`, one tap, $\mu = 0.1$ and $\gamma = 1$. At $n = 0$ the error is 1, and the tap "
    r"becomes $0.9 \cdot 0 + 0.1 \cdot 1 \cdot 1 = 0.1$. "
    r"At $n = 1$ the error is $1 - 0.1 \cdot 2 = 0.8$. What does the "
    "tap become?",
)


def _regressors(x, taps):
    return scipy.linalg.toeplitz(x, np.zeros(taps))


def _leaky_update(h, e, u, mu, gamma):
    return (1 - mu * gamma) * h + mu * e * u


def _loop(
    x, d, taps, mu, gamma, *, update=_leaky_update, rows=_regressors, first=0, kept=lambda e, d, after: e
):
    """Leaky LMS with any of its steps replaced. `kept` chooses from the error, d(n) and the new taps' error."""
    h, errors, U = np.zeros(taps), np.zeros(len(x)), rows(x, taps)
    for n in range(first, len(x)):
        e = d[n] - h @ U[n]
        h = update(h, e, U[n], mu, gamma)
        errors[n] = kept(e, d[n], d[n] - h @ U[n])
    return errors, h


for hint, update in {
    "That is plain LMS: the taps in use never leak.": lambda h, e, u, mu, gamma: h + mu * e * u,
    "The leak is scaled by the step size too: 1 − μγ, not 1 − γ.": (
        lambda h, e, u, mu, gamma: (1 - gamma) * h + mu * e * u
    ),
    "Your leak is twice too strong. The step is μ/2 times the gradient, for both terms of the cost.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, e, u, mu, 2 * gamma)
    ),
    "Your leak is half as strong as it should be. The slope of γh² has a factor 2.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, e, u, mu, gamma / 2)
    ),
    "You step by μ times the whole gradient. This lab's step is half of that.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, e, u, 2 * mu, gamma)
    ),
    "Only the old taps leak. Add the correction μ e u after shrinking them, not before.": (
        lambda h, e, u, mu, gamma: (1 - mu * gamma) * (h + mu * e * u)
    ),
    "Your leak makes the taps grow. It must pull them towards zero.": (
        lambda h, e, u, mu, gamma: (1 + mu * gamma) * h + mu * e * u
    ),
    "You add the whole new value to the old taps, as `h +=` or a rule for `adapt` does. It must replace them.": (
        lambda h, e, u, mu, gamma: h + _leaky_update(h, e, u, mu, gamma)
    ),
    "You subtract μγ from the taps. The leak takes that fraction of each tap.": (
        lambda h, e, u, mu, gamma: h - mu * gamma + mu * e * u
    ),
    "Your correction has 2μ, as in some books. This lab's has μ.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, 2 * e, u, mu, gamma)
    ),
    "Your correction goes uphill: it is subtracted, where it should be added.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, -e, u, mu, gamma)
    ),
    "You correct every tap with x(n). Each tap has its own sample of u.": (
        lambda h, e, u, mu, gamma: _leaky_update(h, e, u[0], mu, gamma)
    ),
}.items():
    leaky_lms.slip(hint)(lambda *case, update=update: _loop(*case, update=update))

for hint, steps in {
    "You store the error of the updated taps. e(n) is the one that drove the update.": {
        "kept": lambda e, d, after: after
    },
    "You return the outputs y(n), and not the errors.": {"kept": lambda e, d, after: d - e},
    "You return the squares of the errors.": {"kept": lambda e, d, after: e**2},
    "Your u starts at x(n − 1). It must include the newest sample, x(n).": {
        "rows": lambda x, taps: _regressors(np.append(0, x[:-1]), taps)
    },
    "Before the start, your u wraps round to the end of x. It must hold zeros there.": {
        "rows": lambda x, taps: np.column_stack([np.roll(x, k) for k in range(taps)])
    },
    "Your u looks ahead, from x(n) to x(n + 1) and on. It must look back.": {
        "rows": lambda x, taps: scipy.linalg.hankel(x, np.zeros(taps))
    },
}.items():
    leaky_lms.slip(hint)(lambda *case, steps=steps: _loop(*case, **steps))

for hint, skipped in {
    "Your loop waits until u is full. Start at n = 0, with zeros for the samples before it.": -1,
    "Your loop starts at n = taps. Start at n = 0, with zeros for the samples before it.": 0,
}.items():
    leaky_lms.slip(hint)(
        lambda x, d, taps, mu, gamma, skipped=skipped: _loop(x, d, taps, mu, gamma, first=taps + skipped)
    )


@leaky_lms.slip("You shrink the taps before finding the error. The error comes from the taps as they were.")
def _(x, d, taps, mu, gamma):
    keep, h, errors = 1 - mu * gamma, np.zeros(taps), np.zeros(len(x))
    for n, u in enumerate(_regressors(x, taps)):
        errors[n] = d[n] - keep * h @ u
        h = keep * h + mu * errors[n] * u
    return errors, h


@leaky_lms.slip("The taps leak only once, after your loop. They must leak at every sample.")
def _(x, d, taps, mu, gamma):
    errors, h = _loop(x, d, taps, mu, 0)
    return errors, (1 - mu * gamma) * h


@leaky_lms.slip("Your taps are in reverse order. u starts with the newest sample, x(n).")
def _(x, d, taps, mu, gamma):
    errors, h = leaky_lms.oracle(x, d, taps, mu, gamma)
    return errors, h[::-1]


@leaky_lms.slip("x and d have changed places. The filter's input is x, and it imitates d.")
def _(x, d, taps, mu, gamma):
    return leaky_lms.oracle(d, x, taps, mu, gamma)


def fits(rng):
    for samples, taps in ((4, 1), (6, 2), (9, 4)):
        # The scaled identity keeps the fit well determined once the last sample has gone.
        U = np.vstack([0.8 * np.eye(taps), rng.normal(size=(samples - taps, taps)).round(1)])
        U[-1] = rng.choice([-1, 1], taps) * rng.uniform(1.2, 2, taps).round(1)
        d = rng.normal(size=samples).round(1)
        d[-1] = rng.choice([-1, 1]) * rng.integers(8, 13)
        P = np.linalg.inv(U.T @ U)
        yield P, P @ U.T @ d, U[-1], d[-1]


_SOLVERS = [
    f"{package}.linalg.{name}" for package in ("numpy", "scipy") for name in ("inv", "pinv", "solve", "lstsq")
]


@function(fits, points=3, forbid=_SOLVERS)
def unlearn(P, h, u, d):
    A = np.linalg.inv(P)
    without = np.linalg.inv(A - np.outer(u, u))
    return without, without @ (A @ h - d * u)


unlearn.hints(
    r"What did this sample add to $\mathbf A$, and what to $\mathbf b$? Which signs in the derivation change if you "
    "take those terms away again?",
    r"Start from $\mathbf A' = \mathbf A - \mathbf u\mathbf u^T$ and the matching $\mathbf b'$. Find "
    r"$\mathbf b' - \mathbf A'\mathbf h$, which gives the change in the taps in terms of "
    r"$\mathbf k = \mathbf P'\mathbf u$. Then multiply the equation for $\mathbf A'$ by $\mathbf P'$ and $\mathbf P$, "
    r"as before, to get $\mathbf k$ and $\mathbf P'$.",
    r"Multiplying gives $\mathbf P = \mathbf P' - \mathbf k\,\mathbf u^T\mathbf P$. Now multiply by $\mathbf u$. "
    r"To test your result, undo the lesson's example: from $P = 0.2$ and $h = 1.6$, removing $u = 2$, $d = 3$ "
    r"must bring back $P = 1$ and $h = 2$.",
)


def _changed(P, u, above, below):
    """The update of P, with these signs for its correction and for uᵀPu in the denominator."""
    return P + above * np.outer(P @ u, P @ u) / (1 + below * u @ P @ u)


for hint, matrix in {
    "That learns the sample a second time. Its terms must leave A and b.": lambda P, u: _changed(P, u, -1, 1),
    "Your P grows, as it should, but the sign in the gain's denominator changes too.": (
        lambda P, u: _changed(P, u, 1, 1)
    ),
    "Your gain's denominator is right, but its correction shrinks P. With less data, P must grow.": (
        lambda P, u: _changed(P, u, -1, -1)
    ),
    "Your correction to P has no denominator. The gain is P′u, which is not Pu.": (
        lambda P, u: _changed(P, u, 1, 0)
    ),
    "Your P is unchanged, but the sample is in A as well as in b.": lambda P, u: P,
    "You take uuᵀ from P. It leaves A, and P is the inverse of A.": lambda P, u: P - np.outer(u, u),
    "Your correction to P is one number, as `k @ Pu` gives. A column times a row needs np.outer.": (
        lambda P, u: P + (P @ u) @ (P @ u) / (1 - u @ P @ u)
    ),
    "Your correction to P is a vector, as `k * Pu` gives. A column times a row needs np.outer.": (
        lambda P, u: P + (P @ u) ** 2 / (1 - u @ P @ u)
    ),
    "Your correction to P is k uᵀ. It has one more factor of P, on the right.": (
        lambda P, u: P + np.outer(P @ u, u) / (1 - u @ P @ u)
    ),
}.items():
    unlearn.slip(hint)(lambda P, h, u, d, matrix=matrix: (matrix(P, u), ...))

for hint, taps in {
    "Your taps move towards the sample, and they should move away from it.": (
        lambda h, e, d, old, new: h + e * new
    ),
    "Your gain for the taps uses the old P. It is the new P times u.": lambda h, e, d, old, new: h - e * old,
    "Your taps move by d times the gain. It is the error that they move by.": (
        lambda h, e, d, old, new: h - d * new
    ),
    "Your taps are unchanged, and still hold the sample's pull.": lambda h, e, d, old, new: h,
}.items():
    unlearn.slip(f"P is right. {hint}")(
        lambda P, h, u, d, taps=taps: (new := _changed(P, u, 1, -1), taps(h, d - h @ u, d, P @ u, new @ u))
    )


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


_WINDOWS = slice(256, 512), slice(768, 1024)


def _gain(left, hum):
    """How far what is left lies below the hum, in dB."""
    return -10 * np.log10(np.mean(left**2, axis=-1) / np.mean(hum**2, axis=-1) + 1e-30)


def _cancel(d, U, steps, normalised):
    """The errors of plain or normalised LMS. Leading axes of the arguments run many filters at once."""
    h, errors = 0.0, []
    for n in range(U.shape[-2]):
        u = U[..., n, :]
        e = d[..., n] - np.sum(h * u, axis=-1)
        h = h + (steps * e / (np.sum(u * u, axis=-1) + 1e-12 if normalised else 1))[..., None] * u
        errors.append(e)
    return np.stack(np.broadcast_arrays(*errors), axis=-1)


def _recognised(cleaned, d, reference):
    """(normalised, taps, μ) of an LMS filter whose errors begin as these do, or None."""
    if not np.isclose(cleaned[0], d[0]):
        return None
    # From zero taps, the second error shows the first step.
    step = (d[1] - cleaned[1]) / (d[0] * reference[0] * reference[1])
    U = _regressors(reference[:80], 64) * np.tri(64)[:, None, :]  # one filter for each number of taps
    size = np.maximum(np.abs(cleaned[:80]), 1)  # so that a diverging filter can be recognised too
    effect = np.max(np.abs(cleaned - d)[:80] / size)
    for normalised, mu in ((False, step), (True, step * reference[0] ** 2)):
        errors = _cancel(d, U, mu, normalised)
        misfit = np.max(np.abs(errors - cleaned[:80]) / size, axis=1)
        if (misfit < 1e-3 * effect).any():
            return normalised, int(np.nanargmin(misfit)) + 1, mu
    return None


def _working_steps(normalised, taps):
    """The steps with which this filter meets the goal on every record. For plain LMS they are values of μ tr R."""
    d, references = map(np.array, zip(*hums(np.random.default_rng(0)), strict=True))
    U = np.array([_regressors(x / np.sqrt(taps * np.mean(x**2)), taps) for x in references])
    heartbeats, steps = np.array([_heartbeat_in(record) for record in d]), np.geomspace(0.005, 1, 47)
    left = _cancel(d, U, steps[:, None], normalised) - heartbeats
    gains = np.array([_gain(left[..., part], (d - heartbeats)[:, part]) for part in _WINDOWS])
    return steps[(gains >= _GOAL_DB).all(axis=(0, 2))]


def _rule_cause(cleaned, d, reference):
    """If the result is that of an LMS filter, what trying other steps in that filter shows."""
    if not (found := _recognised(cleaned, d, reference)):
        return ""
    normalised, taps, mu = found
    kind = "normalised" if normalised else "plain"
    rule = f"It matches {kind} LMS with {taps} tap{'s' * (taps > 1)} and μ = {mu:.3g}."
    if mu < 0:
        return f"{rule} A negative step goes uphill: check the signs of the error and of the update."
    working = _working_steps(normalised, taps)
    if not working.size:
        return f"{rule} With {'so few' if taps < 8 else 'so many'} taps, none of a wide range of steps meets the goal."
    step = mu if normalised else mu * taps * np.mean(reference**2)
    if working[0] < step < working[-1]:
        return rule
    change = "larger" if step <= working[0] else "smaller"
    if normalised:
        return f"{rule} The same filter meets the goal with a {change} step."
    return (
        f"{rule} Here that makes μ tr R = {step:.3g}. The same filter meets the goal with a {change} μ tr R, "
        "kept the same at every level of the reference."
    )


def _hum_cause(cleaned, d, reference, part):
    """What can be shown of a result that misses the goal over this part."""
    heartbeat = _heartbeat_in(d)
    hum = d - heartbeat
    if np.allclose(cleaned, d):
        return "Your result is d, unchanged."
    if np.mean((cleaned - hum)[256:] ** 2) <= 0.25 or _recognised(d - cleaned, d, reference):
        return "That is the filter's output, its copy of the hum. The heartbeat is in the error."
    if np.isclose(cleaned[0], reference[0]) and not np.allclose(cleaned, reference):
        return (
            "Your first error is the reference's first sample, "
            "so the input and the desired signal have changed places."
        )
    if cause := _rule_cause(cleaned, d, reference):
        return cause
    if not np.abs(cleaned[256:]).max() < 100:
        return ""
    if _hum_share((cleaned - heartbeat)[part], hum[part]) > 0.4:
        after_jump = (
            " The goal is met before its phase jumps, but not afterwards." if part.start > 512 else ""
        )
        return f"Hum is still there.{after_jump}"
    share = cleaned[part] @ heartbeat[part] / (heartbeat[part] @ heartbeat[part])
    if share < 0.3:
        return "The heartbeat itself is missing from your result, or is upside down."
    return "Most of that error is not steady hum: the heartbeat is being damaged."


@goal(hums)
def remove_hum(result, d, reference):
    is_pair = isinstance(result, tuple) and len(result) == 2
    require(not is_pair, "You return two things, as `adapt` does. Return only the cleaned signal.")
    amplitude = f"With a reference of amplitude {np.abs(reference).max():.3g}"
    overflows = isinstance(result, np.ndarray) and result.shape == d.shape and not np.isfinite(result).all()
    cleaned, heartbeat = result.real if overflows else numbers(result, d.shape), _heartbeat_in(d)
    if overflows or not np.abs(cleaned[256:]).max() < 100:
        what = "contains NaN or infinity" if overflows else "grows beyond 100"
        require(
            False,
            f"{amplitude}, your result {what}. {_hum_cause(cleaned, d, reference, _WINDOWS[0])}".strip(),
        )
    for part in _WINDOWS:
        gain = _gain((cleaned - heartbeat)[part], (d - heartbeat)[part])
        if not gain >= _GOAL_DB:
            require(
                False,
                f"{amplitude}, you gain {math.floor(10 * gain) / 10:.1f} dB of the {_GOAL_DB} dB needed "
                f"over samples {part.start}–{part.stop - 1}. {_hum_cause(cleaned, d, reference, part)}",
            )


remove_hum.hints(
    "Compare this with the speakerphone. Which signal plays the loudspeaker, which the microphone, and which the "
    "melody? And which rules did not mind a change of level?",
    "Let a short adaptive filter turn the reference into a copy of the hum, and return what it fails to explain. Use a "
    "rule whose speed does not depend on the reference's amplitude. If hum remains after the jump, adapt faster. If "
    "the heartbeat is distorted, take a smaller step, or give RLS a longer memory.",
    r"At 0.5 rad/sample the hum's period is 12.6 samples, so six taps span about half of it. "
    r"The filter has 256 samples "
    r"in which to recover from the jump. Start with `e, h = adapt(second_wire, hummed, 6, nlms(0.5))`, and plot "
    "`e - heartbeat`. Is it slow to settle, or restless once it has?",
)


def _lms(d, reference, taps, mu, normalised=True):
    with np.errstate(all="ignore"):
        return _cancel(d, _regressors(reference, taps), mu, normalised)


for words, answer in {
    "two things": lambda d, reference: (d, np.zeros(6)),
    "d, unchanged": lambda d, reference: d,
    "copy of the hum": lambda d, reference: d - _lms(d, reference, 6, 0.005),
    "changed places": lambda d, reference: _lms(reference, d, 4, 0.1),
    "goes uphill": lambda d, reference: _lms(d, reference, 6, -0.05),
    "so few taps": lambda d, reference: _lms(d, reference, 1, 0.05),
    "a larger step": lambda d, reference: _lms(d, reference, 6, 0.005),
    "a smaller step": lambda d, reference: _lms(d, reference, 6, 0.5),
    "at every level of the reference": lambda d, reference: _lms(d, reference, 6, 0.02, normalised=False),
    "Hum is still there": lambda d, reference: (d + _heartbeat_in(d)) / 2,
    "but not afterwards": lambda d, reference: np.where(np.arange(1024) < 512, _heartbeat_in(d), d),
    "itself is missing": lambda d, reference: np.zeros(1024),
    "dB needed": lambda d, reference: _HEARTBEAT,
    "heartbeat is being damaged": lambda d, reference: scipy.signal.filtfilt(
        *scipy.signal.butter(6, 0.09), d
    ),
}.items():
    remove_hum.rejects(words)(answer)


double_talk = written()


# Only in edition 1.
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


predictor.hints(
    r"Entry $k$ of $\mathbf u$ is $x(n-k)$. How many samples apart are two entries of $\mathbf u$? And how far is "
    "entry $k$ from the desired $x(n+1)$?",
    r"Each entry of $\mathbf R$ and $\mathbf p$ is $r$ at the distance between its two samples. Build both from slices "
    r"of `r`; `linalg.toeplitz` makes a symmetric matrix from one column. "
    r"Solve $\mathbf{Rh} = \mathbf p$, and then ask "
    r"which value of $r$ is $E\{d^2\}$.",
    r"With one tap and `r = [2, 1]`, $R = E\{x(n)^2\} = 2$ and $p = E\{x(n+1)\,x(n)\} = 1$, so $h = 0.5$ and "
    r"$J_{\min} = 2 - 1 \cdot 0.5 = 1.5$. With two taps, which lags fill the four entries of $\mathbf R$?",
)

toeplitz, solve = scipy.linalg.toeplitz, np.linalg.solve

for hint, taps in {
    "That filter copies x(n). To aim at x(n + 1), every lag in p must be one larger.": lambda r: np.eye(
        len(r) - 1
    )[0],
    "You return one tap too many, and they only copy x(n). The N + 1 values of r are for N taps.": (
        lambda r: np.eye(len(r))[0]
    ),
    "Dividing p by r(0) ignores how the inputs correlate with each other. Solve R h = p.": lambda r: (
        r[1:] / r[0]
    ),
    "Your R is zero above its diagonal, as toeplitz(x, zeros) makes it. A correlation matrix is symmetric.": (
        lambda r: solve(np.tril(toeplitz(r[:-1])), r[1:])
    ),
    "Your R is zero below its diagonal. A correlation matrix is symmetric.": (
        lambda r: solve(np.triu(toeplitz(r[:-1])), r[1:])
    ),
    "Your R wraps round, as with a negative index. r(−k) is r(k), but Python's r[-k] counts from the end.": (
        lambda r: solve(r[np.subtract.outer(*[np.arange(len(r) - 1)] * 2)], r[1:])
    ),
    "Your R starts at lag 1, like p. On its diagonal, each input meets itself.": (
        lambda r: np.linalg.lstsq(toeplitz(r[1:]), r[:-1])[0]
    ),
    "Your taps are in reverse order. The first belongs to x(n), which is the nearest to x(n + 1).": (
        lambda r: predictor.oracle(r)[0][::-1]
    ),
    "Your taps have the wrong sign, like the a of an AR model. The prediction is +hᵀu.": (
        lambda r: -predictor.oracle(r)[0]
    ),
    "You multiply p by R, where the Wiener filter needs the inverse of R.": lambda r: (
        toeplitz(r[:-1]) @ r[1:]
    ),
    "You multiply the inverse of R by p entry by entry, with *. A matrix product is @.": (
        lambda r: np.linalg.inv(toeplitz(r[:-1])) * r[1:]
    ),
    "You invert R entry by entry. The inverse of a matrix needs np.linalg.solve or np.linalg.inv.": (
        lambda r: 1 / toeplitz(r[:-1]) @ r[1:]
    ),
}.items():
    predictor.slip(hint)(lambda r, taps=taps: (taps(r), ...))

for hint, least in {
    "pᵀh is the power that they explain: J_min is what remains.": lambda r, h: r[1:] @ h,
    "You add pᵀh, but predicting can only lower the error.": lambda r, h: r[0] + r[1:] @ h,
    "You take E{d²} to be 1, but it is the signal's power.": lambda r, h: 1 - r[1:] @ h,
    "You take E{d²} to be r(1). A shifted signal has the same power as before.": lambda r, h: (
        r[1] - r[1:] @ h
    ),
    "You take E{d²} to be r(0)², but r(0) is a mean square already.": lambda r, h: r[0] ** 2 - r[1:] @ h,
    "You subtract 2 pᵀh, as in J(h), but leave out hᵀRh, which gives half of it back.": (
        lambda r, h: r[0] - 2 * r[1:] @ h
    ),
    "In J_min you multiply h by the lags from 0, and not by p.": lambda r, h: r[0] - r[:-1] @ h,
    "In J_min you multiply p and h entry by entry, and do not add up.": lambda r, h: r[0] - r[1:] * h,
    "Your J_min is a share of the signal's power, and not the power itself.": lambda r, h: (
        1 - r[1:] @ h / r[0]
    ),
}.items():
    predictor.slip(f"The taps are right. {hint}")(
        lambda r, least=least: (h := predictor.oracle(r)[0], least(r, h))
    )
