import numpy as np
import scipy

from dsplab.exercises import CONVOLUTION, function, goal, numbers, require, value, written

_AXIS = np.arange(-60, 61) / 20
_PAIRS = np.stack(np.meshgrid(_AXIS, _AXIS), axis=-1).reshape(-1, 2)
_PAIRS = _PAIRS[np.abs(np.abs(_PAIRS).max(axis=1) - 1) > 0.11]
_OVERLOADED = np.abs(_PAIRS).max(axis=1) > 1


def _alarm_cause(s):
    """What the sums over all the pairs show about an alarm that is wrong somewhere."""
    quiet, loud = s[~_OVERLOADED], s[_OVERLOADED]
    if quiet.max() < loud.min():
        if quiet.max() == 0:
            return "A sum of 0 gives y = 0.5, which is neither answer. Another c would put every pair right."
        return "Your hidden layer does separate the two cases: another c would put every pair right."
    if loud.max() < quiet.min():
        return "Your sum is lower for every overload than for any safe pair, so v has the wrong sign."
    if np.all(s > 0):
        return "Your alarm rings for every pair."
    if np.all(quiet < 0):
        missed = _PAIRS[_OVERLOADED & (s <= 0)]
        if len(missed) < len(loud) and np.all(missed < 1.11):
            return "It catches every large positive sample, but not the negative ones."
        if len(missed) < len(loud) and np.any(np.all(np.abs(missed) < 1.11, axis=0)):
            return "It catches every overload of one sample, but not of the other."
    return ""


@goal()
def overload_alarm(result):
    require(
        isinstance(result, dict) and result.keys() == set("Wbvc"), "Give a dict with the keys W, b, v and c."
    )
    W = numbers(result["W"], (None, None))
    require(len(W) == 2, f"W needs a row for each of the two samples, and yours has {len(W)}.")
    hidden = W.shape[1]
    require(hidden <= 4, f"You have {hidden} hidden neurons, and may have four.")
    b, v, c = numbers(result["b"], (hidden,)), numbers(result["v"], (hidden,)), numbers(result["c"], ())
    s = np.maximum(_PAIRS @ W + b, 0) @ v + c
    wrong = np.flatnonzero(~np.where(_OVERLOADED, s > 0, s < 0))
    if wrong.size:
        at = wrong[np.argmin(np.abs(_PAIRS[wrong]).sum(axis=1))]
        require(
            False,
            f"For the samples {_PAIRS[at, 0]:g} and {_PAIRS[at, 1]:g}, your y is {scipy.special.expit(s[at]):.3f}, "
            f"and must be {'above' if _OVERLOADED[at] else 'below'} 0.5. {_alarm_cause(s)}".strip(),
        )


overload_alarm.hints(
    "In how many different ways can a pair of samples be overloaded? Can one ReLU stay at exactly zero until one of "
    "those happens?",
    "Give each way its own hidden neuron, and use its bias to set where it switches on. Add up their outputs. For a "
    "safe pair that total is zero, so choose $c$ to make the answer no, but so that a small overload outweighs it.",
    r"The weights $1, 0$ and the bias $-1$ make $\max(u_0 - 1, 0)$. That is 0 up to $u_0 = 1$, and has reached 0.1 "
    r"at $u_0 = 1.1$. Which weights and bias do the same for $u_0 < -1$?",
)


def _alarm(**changes):
    return {"W": [[1, -1, 0, 0], [0, 0, 1, -1]], "b": [-1] * 4, "v": [1] * 4, "c": -0.05} | changes


for words, answer in {
    "Give a dict": lambda: tuple(_alarm().values()),
    "a row for each": lambda: _alarm(W=np.transpose(_alarm()["W"])),
    "may have four": lambda: _alarm(W=np.ones((2, 5))),
    "neither answer": lambda: _alarm(c=0),
    "does separate": lambda: _alarm(c=-1),
    "wrong sign": lambda: _alarm(v=[-1] * 4),
    "rings for every pair": lambda: _alarm(b=[0] * 4, c=1),
    "not the negative ones": lambda: _alarm(v=[1, 0, 1, 0]),
    "not of the other": lambda: _alarm(v=[1, 1, 0, 0]),
    "must be below 0.5": lambda: _alarm(b=[0] * 4, c=-1),
}.items():
    overload_alarm.rejects(words)(answer)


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


tanh_gradient.hints(
    "Nudge one weight $W_{ik}$. Through which quantities, one after another, does that nudge reach $J$?",
    r"Run forwards to get $\mathbf a$ and the single number $y$. Then go back: "
    r"the error at the output, times the weight "
    r"that joins neuron $k$ to it, times the slope of that neuron, is $\delta_k$. "
    r"Each weight's gradient is its neuron's "
    r"$\delta$ times its own input, and `np.outer` makes the whole table.",
    r"With $u = 1$, $W = 0.5$, $v = 2$ and $d = 0$, you get $a = 0.4621$ and $y = 0.9242$. So $\partial J/\partial y = "
    r"0.9242$, and $\partial J/\partial a = 0.9242 \cdot 2 = 1.848$. Which two factors remain on the way to $W$?",
)


def _backpropagated(
    u, d, W, v, *, error=lambda a, z, v, d: a @ v - d, slope=lambda a, z: 1 - a**2, through=lambda v: v
):
    z = u @ W
    a = np.tanh(z)
    return np.outer(u, error(a, z, v, d) * through(v) * slope(a, z))


for hint, slope in {
    "On its way back, the error must also be multiplied by the slope of tanh.": lambda a, z: 1,
    "a already is tanh(z), so the slope is 1 − a². You have applied tanh twice.": lambda a, z: (
        1 - np.tanh(a) ** 2
    ),
    "Your slope is 1 − z², with the neuron's sum. It needs the neuron's output, tanh(z).": lambda a, z: (
        1 - z**2
    ),
    "Your slope is 1 − a: the square is missing.": lambda a, z: 1 - a,
    "Your slope is (1 − a)². Only a is squared.": lambda a, z: (1 - a) ** 2,
    "Your slope is 1 − tanh(z²). The square belongs outside the tanh.": lambda a, z: 1 - np.tanh(z**2),
    "Your slope is a(1 − a), which is the sigmoid's and not that of tanh.": lambda a, z: a * (1 - a),
    "Your slope is the ReLU's, 1 or 0, as in the lesson. These neurons use tanh.": lambda a, z: z > 0,
    "You multiply by tanh itself, where the chain rule needs its slope.": lambda a, z: a,
}.items():
    tanh_gradient.slip(hint)(lambda *case, slope=slope: _backpropagated(*case, slope=slope))

for hint, error in {
    "Your y is v * a, entry by entry. The output is one number: the sum of those products.": (
        lambda a, z, v, d: v * a - d
    ),
    "Your error is d − y, which points downhill. The gradient of J points uphill.": lambda a, z, v, d: (
        d - a @ v
    ),
    "You have a factor 2 too many: the ½ in J cancels the 2 from the square.": lambda a, z, v, d: (
        2 * (a @ v - d)
    ),
    "You have kept the ½ of J, but differentiating the square cancels it.": lambda a, z, v, d: (
        (a @ v - d) / 2
    ),
    "That is the gradient of y. For J, the error at the output is one more factor.": lambda a, z, v, d: 1,
    "Your error leaves out the desired value d.": lambda a, z, v, d: a @ v,
    "You send back J itself, where its derivative with respect to y belongs.": (
        lambda a, z, v, d: (a @ v - d) ** 2 / 2
    ),
    "Your output goes through a sigmoid, as in the lesson. This network's y is a plain sum.": (
        lambda a, z, v, d: scipy.special.expit(a @ v) - d
    ),
    "Your output goes through tanh. Only the hidden neurons do: y is a plain sum.": (
        lambda a, z, v, d: np.tanh(a @ v) - d
    ),
    "Your y is made from the neurons' sums z, without their tanh.": lambda a, z, v, d: z @ v - d,
}.items():
    tanh_gradient.slip(hint)(lambda *case, error=error: _backpropagated(*case, error=error))

for hint, answer in {
    "The error reaches each hidden neuron through its output weight: a factor v is missing.": (
        lambda *case: _backpropagated(*case, through=np.ones_like)
    ),
    "Your result is transposed. Like W, it needs a row for each input.": lambda *case: (
        _backpropagated(*case).T
    ),
    "That is the gradient for v. The one for W lies a layer further back.": (
        lambda u, d, W, v: (np.tanh(u @ W) @ v - d) * np.tanh(u @ W)
    ),
    "Those are the hidden neurons' errors δ. Each weight's gradient also has its own input as a factor.": (
        lambda u, d, W, v: _backpropagated(np.ones(1), d, (u @ W)[None], v)[0]
    ),
    "You add up over the hidden neurons. Each column of W has the slope and the output weight of its own neuron.": (
        lambda u, d, W, v: _backpropagated(u, d, W, v).sum(axis=1)
    ),
}.items():
    tanh_gradient.slip(hint)(answer)


layer_size = value(
    (16 * 196, 16 * 26),
    slips={
        "The pair is swapped: the outputs come first.": (16 * 26, 16 * 196),
        "Your outputs are the number of frames. Each of the 16 filters gives an output for each.": (196, ...),
        "For the outputs, you have counted the moves. The first position is a frame too.": (16 * 195, ...),
        "For the outputs, you have counted one filter's moves. The first position is a frame too, "
        "and there are 16 filters.": (
            195,
            ...,
        ),
        "You have one frame too many: it would run past the end of the record.": (16 * 197, ...),
        "You have counted 1000/5 frames, but the last few of those would run past the end.": (16 * 200, ...),
        "Your outputs are 1000/5. The last few of those frames would run past the end, and there are 16 filters.": (
            200,
            ...,
        ),
        "Your outputs ignore the stride: they count a frame at every sample.": (16 * 976, ...),
        "Your frames lie end to end, 25 samples apart. The stride is 5, so they overlap.": (16 * 40, ...),
        "You have counted 25 outputs for each frame of each filter. A filter adds its products into one.": (
            16 * 196 * 25,
            ...,
        ),
        "Your parameters are only the weights. Each filter also has a bias.": (..., 16 * 25),
        "You have counted one bias for the whole layer. Each filter has its own.": (..., 16 * 25 + 1),
        "Your parameters are those of one filter.": (..., 26),
        "You have counted 25 weights for the whole layer. Each filter has its own.": (..., 25 + 16),
        "You have counted 25 biases. A bias belongs to a filter, and not to a weight.": (..., 16 * 25 + 25),
        "You have counted a bias for every weight. A filter has only one.": (..., 16 * 50),
        "You have counted the parameters anew for every frame, but all the frames share them.": (
            ...,
            16 * 26 * 196,
        ),
        "You have counted a bias for every output, but all the frames share their filter's bias.": (
            ...,
            16 * 25 + 16 * 196,
        ),
        "You have counted v and c too. They belong to the output neuron, and not to this layer.": (
            ...,
            16 * 26 + 16 * 196 + 1,
        ),
    },
)
layer_size.hints(
    "At which sample does the last whole frame start? And when a filter slides on to the next frame, does it need any "
    "new weights?",
    "Count the places at which a frame can start, the first one included. Every filter gives one output at each. For "
    "the parameters, count what one filter owns, and multiply.",
    "In the lesson, frames of 8 in 64 samples start at 0, 4, and so on up to 56. "
    "That is 14 moves and 15 frames, so six "
    "filters give 90 outputs. Where does the last frame of 25 start in 1000 samples?",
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


strided.hints(
    "For the entry in row `i` and column `j` of the result, where in the image is the kernel's top left corner?",
    "Count the positions at which the kernel fits, down and across separately: "
    "neither it nor the image need be square. "
    "At each, cut a patch of the kernel's shape from the image, multiply the two entry by entry, and add up.",
    "In an image of 6 rows and 9 columns, with a kernel of 3 rows and 2 columns and a stride of 2, "
    "the corner can be in "
    "rows 0 and 2. The first sum is `np.sum(image[0:3, 0:2] * kernel)`. In which columns can the corner be, and which "
    "slice gives the next sum?",
)


def _everywhere(image, kernel):
    return strided.oracle(image, kernel, 1)


def _first_sums(image, kernel, stride):
    rows, columns = strided.oracle(image, kernel, stride).shape
    return _everywhere(image, kernel)[:rows, :columns]


def _without_last(image, kernel, stride):
    rows, columns = np.subtract(image.shape, kernel.shape) // stride
    return strided.oracle(image, kernel, stride)[:rows, :columns]


for hint, answer in {
    "You have flipped the kernel, as a true convolution does. A network lays it down as it is.": (
        lambda image, kernel, stride: strided.oracle(image, kernel[::-1, ::-1], stride)
    ),
    "You have turned the kernel upside down. A network lays it down as it is.": (
        lambda image, kernel, stride: strided.oracle(image, kernel[::-1], stride)
    ),
    "You have flipped the kernel from left to right. A network lays it down as it is.": (
        lambda image, kernel, stride: strided.oracle(image, kernel[:, ::-1], stride)
    ),
    "You move by the stride across, but by 1 down. It applies to both.": (
        lambda image, kernel, stride: _everywhere(image, kernel)[:, ::stride]
    ),
    "You move by the stride down, but by 1 across. It applies to both.": (
        lambda image, kernel, stride: _everywhere(image, kernel)[::stride]
    ),
    "You have kept every position. Move the kernel by `stride` each time.": (
        lambda image, kernel, stride: _everywhere(image, kernel)
    ),
    "The shape is right, but your kernel moves by 1 for each entry. An index of the result is not one of the image.": (
        _first_sums
    ),
    "Your last row and column are missing. You count the moves, but the first position gives a sum too.": _without_last,
    "You move by the kernel's own size, and not by `stride`.": (
        lambda image, kernel, stride: _everywhere(image, kernel)[:: len(kernel), :: kernel.shape[1]]
    ),
    "You take the mean of the products, where their sum is wanted.": (
        lambda image, kernel, stride: strided.oracle(image, kernel, stride) / kernel.size
    ),
    "You sum the patch without multiplying it by the kernel.": (
        lambda image, kernel, stride: strided.oracle(image, np.ones_like(kernel), stride)
    ),
    "Your sums are right, but in one long row. Give a row for each position down.": (
        lambda image, kernel, stride: strided.oracle(image, kernel, stride).ravel()
    ),
    "Your kernel runs over the bottom and right edges. Keep only the positions where it fits.": (
        lambda image, kernel, stride: strided.oracle(
            np.pad(image, [(0, size - 1) for size in kernel.shape]), kernel, stride
        )
    ),
}.items():
    strided.slip(hint)(answer)


def _chirps(count):
    """The lab's kind of chirp, but none that it has shown."""
    rng, n = np.random.default_rng(808), np.arange(64) - 31.5
    centre, rate, phase = rng.uniform([1.2, 0.015, 0], [1.9, 0.03, 2 * np.pi], (count, 3)).T[..., None]
    rising = np.arange(count) % 2 == 1
    rate[~rising] *= -1
    return np.cos(centre * n + rate * n**2 / 2 + phase) + rng.normal(0, 0.5, (count, 64)), rising


def _frames(x, width, stride):
    return np.lib.stride_tricks.sliding_window_view(x, width, axis=1)[:, ::stride]


def _scores(x, W, b, v, c, stride):
    return np.sum(np.maximum(_frames(x, len(W), stride) @ W + b, 0) * v, axis=(1, 2)) + c


def _refitted(a, rising):
    """The share that these hidden outputs get right, once the output neuron is trained on them by Newton's method."""
    inputs = np.column_stack([a.reshape(len(a), -1) / (np.abs(a).max() or 1), np.ones(len(a))])
    weights, ridge = np.zeros(inputs.shape[1]), 1e-3 * np.eye(inputs.shape[1])
    for _ in range(12):
        y = scipy.special.expit(inputs @ weights)
        curvature = inputs.T * (y * (1 - y)) @ inputs + ridge
        weights -= np.linalg.solve(curvature, inputs.T @ (y - rising) + ridge @ weights)
    return np.mean((inputs @ weights > 0) == rising)


def _network_cause(x, rising, W, b, v, c, stride):
    """What can be measured of a network that gets too few right."""
    says_rising = _scores(x, W, b, v, c, stride) > 0
    if np.mean(says_rising != rising) >= 0.9:
        return "It has the two labels the wrong way round: a positive sum must mean rising."
    a = np.maximum(_frames(x, len(W), stride) @ W + b, 0)
    best = _refitted(a, rising)
    refit = f"Training only v and c further, on more chirps, gives {np.floor(1000 * best) / 10}%"
    if best >= 0.95:
        return f"{refit}, so its filters are good enough."
    if dead := np.sum(np.mean(a > 0, axis=(0, 1)) < 0.001):
        return (
            f"In {dead} of its {len(b)} hidden neurons the output is nearly always 0, so they cannot learn."
        )
    return f"{refit}, so the filters need a better layout or more training."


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
        f"The network has {size} parameters ({W.size} in W, {b.size} in b, "
        f"{v.size} in v and 1 in c), but the budget is 50.",
    )
    x, rising = _chirps(4000)
    count = _frames(x, width, int(stride)).shape[1]
    require(
        count == len(v),
        f"That stride gives {count} frames, but v has {len(v)} rows. Give the stride that you trained with.",
    )
    right = np.mean((_scores(x, W, b, v, c, int(stride)) > 0) == rising)
    if not right >= 0.95:
        require(
            False,
            f"It gets {np.floor(1000 * right) / 10}% of 4000 new chirps right, and needs 95%. "
            + _network_cause(x, rising, W, b, v, c, int(stride)),
        )


tiny_network.hints(
    "The six learned filters fell into how many kinds? "
    "And which of `W` and `v` held most of that network's parameters?",
    "Each hidden neuron costs its width, one bias, and one output weight for every frame. Keep only as many neurons as "
    "there were kinds of filter, and spend the rest on frames that are wide enough to tell pitch "
    "and that overlap. Train "
    "on a thousand chirps or more, and test on others. So small a network can stick, "
    "so try more steps and several seeds.",
    r"The lesson's network has width 8 and stride 4, so 15 frames. Each neuron costs $8 + 1 + 15 = 24$ parameters, and "
    r"six of them with $c$ make 145. How many such neurons fit into 50?",
)


def _untrained(width, count, hidden):
    return {"W": np.ones((width, hidden)), "b": np.zeros(hidden), "v": np.ones((count, hidden)), "c": 0.0}


def _two_bands(**changes):
    """A low and a high filter, weighed against each other early and late."""
    W = np.cos(np.outer(np.arange(8) - 3.5, [1.05, 2.05]))
    return {"W": W, "b": np.full(2, -1.0), "v": np.outer(np.linspace(-1, 1, 15), [-1, 1]), "c": 0.0} | changes


for words, answer in {
    "Give a pair": lambda: _untrained(8, 8, 2),
    "the budget is 50": lambda: (_untrained(8, 15, 6), 4),
    "the stride that you trained with": lambda: (_untrained(8, 8, 2), 4),
    "a better layout or more training": lambda: (_untrained(8, 8, 2), 8),
    "wrong way round": lambda: (_two_bands(v=-_two_bands()["v"]), 4),
    "cannot learn": lambda: (_two_bands(b=[-100, -100]), 4),
    "filters are good enough": lambda: (_two_bands(c=20.0), 4),
}.items():
    tiny_network.rejects(words)(answer)


shuffled_samples = written()


# Only in edition 1.
committees = written()
