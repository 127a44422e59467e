import numpy as np

still_right = (1000 + 200 - 1 - 1024, 1023)


def circular(x, h, N):
    y = np.zeros(N)
    for n, sample in enumerate(np.convolve(x, h)):
        y[n % N] += sample
    return y


def next_block(block, tail, h):
    total = np.convolve(block, h)
    total[: len(tail)] += tail
    return total[: len(block)], total[len(block) :]


def saved_block(block, history, H):
    inputs = np.append(history, block)
    wrapped = np.fft.ifft(np.fft.fft(inputs, len(H)) * H).real
    return wrapped[len(history) : len(inputs)], inputs[len(block) :]


block_plan = (8192 - 3000 + 1, 8192)


def remove_echo(y, h):
    x = np.fft.ifft(np.fft.fft(y) / np.fft.fft(h, len(y))).real
    return x[: len(y) - len(h) + 1]


live_hall = """
At 16 kHz the delay allows B = 160, but the FFT must still hold all 32000 taps: N = 32768, and about 3300
multiplications per sample, nearly all spent on padding. Cut h into pieces too, convolve with each, and add the
results with the right delays. Only the first piece is needed at once. The later ones are not due for a while,
so they can use long, cheap blocks.
"""
