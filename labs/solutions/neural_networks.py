import numpy as np
from scipy import signal

# One neuron for each side of the safe square. Inside it all four are off, and c says no.
overload_alarm = {
    "W": np.array([[1, -1, 0, 0], [0, 0, 1, -1]]),
    "b": np.full(4, -1),
    "v": np.full(4, 20),
    "c": -1,
}


def tanh_gradient(u, d, W, v):
    a = np.tanh(u @ W)
    delta = (v @ a - d) * v * (1 - a**2)
    return np.outer(u, delta)


layer_size = (16 * ((1000 - 25) // 5 + 1), 16 * (25 + 1))


def strided(image, kernel, stride):
    patches = np.lib.stride_tricks.sliding_window_view(image, kernel.shape)[::stride, ::stride]
    return np.sum(patches * kernel, axis=(2, 3))


def low_then_high():
    # Two bandpass filters: a rising chirp excites the low one early, and the high one late.
    # Training finds as good a network: train(frames(x, 8, 4), d, hidden=2) on 1000 chirps.
    n = np.arange(8) - 3.5
    W = signal.get_window(("kaiser", 1), 8, fftbins=False)[:, None] * np.cos(np.outer(n, [1.05, 2.05]))
    return {"W": W, "b": np.full(2, -1.0), "v": np.outer(np.linspace(-1, 1, 15), [-1, 1]), "c": 0.0}


tiny_network = (low_then_high(), 4)

shuffled_samples = """
The dense network does as well as before, about 80%, give or take the luck of the start. It treats all its
inputs alike and never knew which were neighbours, so scrambling them only scrambles the rows of W. The
convolutional network falls from 99% to roughly 70%. It assumes that neighbouring samples belong together, and
that the same pattern means the same pitch in every frame. After the shuffle each frame holds samples from
scattered times, with other spacings in every frame, so no shared filter suits them all. Its advantage was
knowledge about signals, and is lost when that knowledge is false.
"""


# Only in edition 1.
committees = """
A vote repairs only the mistakes that a minority makes. Members that learned from the same 30 chirps share
that sample's accidents, so they tend to be wrong together; with different chirps their errors are closer to
independent, and are outvoted. Even so, the single network that saw all the data does better, with a ninth of
the parameters. So I would not split a small set like this one. Voting pays when the members already differ
usefully, or when the data cannot be brought together.
"""
