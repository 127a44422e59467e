import numpy as np
import scipy

from dsplab.exercises import CONVOLUTION, function, goal, numbers, require, value, written


def examples(rng):
    yield np.array([1.0]), 0.0, np.array([[0.5]]), np.array([2.0])
    for inputs, hidden in ((2, 3), (3, 3), (5, 2)):
        u, W, v = (rng.normal(0, 0.8, shape).round(2) for shape in (inputs, (inputs, hidden), hidden))
        yield u, round(rng.normal(), 3), W, v


@function(examples, points=3, tolerance=1e-5)
def tanh_gradient(u, d, W, v):
    # A tiny imaginary nudge differentiates to full precision, with no chain rule.
    nudges = 1e-20j * np.eye(W.size).reshape(-1, *W.shape)
    loss = (np.tanh(u @ (W + nudges)) @ v - d) ** 2 / 2
    return loss.imag.reshape(W.shape) / 1e-20


@tanh_gradient.slip("On its way back, the error must also be multiplied by the slope of tanh.")
def _(u, d, W, v):
    return np.outer(u, (np.tanh(u @ W) @ v - d) * v)


@tanh_gradient.slip("The error reaches each hidden neuron through its output weight: a factor v is missing.")
def _(u, d, W, v):
    a = np.tanh(u @ W)
    return np.outer(u, (a @ v - d) * (1 - a**2))


@tanh_gradient.slip("a already is tanh(z), so the slope is 1 − a². You have applied tanh twice.")
def _(u, d, W, v):
    a = np.tanh(u @ W)
    return np.outer(u, (a @ v - d) * v * (1 - np.tanh(a) ** 2))


layer_size = value(
    (16 * 196, 16 * 26),
    slips={
        "The outputs are right. Each filter also has a bias.": (16 * 196, 16 * 25),
        "That is the number of frames. Each of the 16 filters gives an output for each.": (196, 16 * 26),
        "You have counted the moves. The first position is a frame too.": (16 * 195, 16 * 26),
        "The last few frames would run past the end of the record.": (16 * 200, 16 * 26),
    },
)


def pictures(rng):
    yield np.arange(25.0).reshape(5, 5), np.tile([1.0, 0, -1], (3, 1)), 2
    for image, kernel, stride in (
        ((2, 2), (2, 2), 3),
        ((3, 4), (2, 2), 1),
        ((6, 9), (3, 2), 2),
        ((11, 8), (2, 4), 3),
    ):
        yield rng.normal(size=image).round(1), rng.normal(size=kernel).round(1), stride


@function(pictures, forbid=CONVOLUTION)
def strided(image, kernel, stride):
    return scipy.signal.correlate2d(image, kernel, "valid")[::stride, ::stride]


@strided.slip("You have flipped the kernel, as a true convolution does. A network lays it down as it is.")
def _(image, kernel, stride):
    return strided.oracle(image, kernel[::-1, ::-1], stride)


@strided.slip("The stride applies both across and down.")
def _(image, kernel, stride):
    return strided.oracle(image, kernel, 1)[:, ::stride]


@strided.slip("You have kept every position. Move the kernel by `stride` each time.")
def _(image, kernel, stride):
    return strided.oracle(image, kernel, 1)


def _chirps(count):
    """The lab's kind of chirp, but none that it has shown."""
    rng, n = np.random.default_rng(808), np.arange(64) - 31.5
    centre, rate, phase = rng.uniform([1.2, 0.015, 0], [1.9, 0.03, 2 * np.pi], (count, 3)).T[..., None]
    rising = np.arange(count) % 2 == 1
    rate[~rising] *= -1
    return np.cos(centre * n + rate * n**2 / 2 + phase) + rng.normal(0, 0.5, (count, 64)), rising


@goal()
def tiny_network(result):
    form = "Give a pair (net, stride), where net is a dict with the keys W, b, v and c."
    require(isinstance(result, list | tuple) and len(result) == 2, form)
    net, stride = result
    require(isinstance(net, dict) and net.keys() == set("Wbvc"), form)
    stride, W = float(numbers(stride, ())), numbers(net["W"], (None, None))
    require(stride >= 1 and stride.is_integer(), "The stride must be a whole number, 1 or more.")
    width, hidden = W.shape
    require(width <= 64, f"W has {width} rows, but a record has only 64 samples.")
    b, v, c = numbers(net["b"], (hidden,)), numbers(net["v"], (None, hidden)), numbers(net["c"], ())
    size = W.size + b.size + v.size + 1
    require(
        size <= 50,
        f"The network has {size} parameters ({W.size} in W and {v.size} in v), but the budget is 50.",
    )
    x, rising = _chirps(4000)
    U = np.lib.stride_tricks.sliding_window_view(x, width, axis=1)[:, :: int(stride)]
    require(
        U.shape[1] == len(v),
        f"That stride gives {U.shape[1]} frames, but v has {len(v)} rows. Give the stride that you trained with.",
    )
    right = np.mean((np.sum(np.maximum(U @ W + b, 0) * v, axis=(1, 2)) + c > 0) == rising)
    require(
        right >= 0.95,
        f"It gets {right:.1%} of 4000 new chirps right, and needs 95%. A few longer filters with overlapping "
        "frames do well. More training chirps, more steps or another seed may help too.",
    )


def _untrained(width, count, hidden):
    return {"W": np.ones((width, hidden)), "b": np.zeros(hidden), "v": np.ones((count, hidden)), "c": 0.0}


@tiny_network.rejects("the budget is 50")
def _():
    return _untrained(8, 15, 6), 4


@tiny_network.rejects("the stride that you trained with")
def _():
    return _untrained(8, 8, 2), 4


@tiny_network.rejects("needs 95%")
def _():
    return _untrained(8, 8, 2), 8


@tiny_network.rejects("Give a pair")
def _():
    return _untrained(8, 8, 2)


committees = written()
