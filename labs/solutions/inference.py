import numpy as np

# ln L = -3 ln β - (200 + 500 + 800 + 2 · 1000) / β
mean_life = 3500 / 3


def fit_laplacian(x):
    m = np.median(x)
    return m, np.mean(np.abs(x - m))


def map_voltage(x, sigma, nominal, tau):
    penalty = sigma**2 / tau**2
    return (np.sum(x) + penalty * nominal) / (len(x) + penalty)


# The sensitivity -t exp(-at) is largest in size at t = 1/a = 2.
reading_times = [1.5, 1.75, 2, 2.25, 2.5, 2.75]


def fit_decay(t, x):
    grid = np.linspace(0.1, 2, 2000)
    costs = np.sum((x - np.exp(-np.outer(grid, t))) ** 2, axis=1)
    return grid[np.argmin(costs)]


beating_the_bound = """
The bound holds only for unbiased estimators, and half of the mean averages a/2. Its mean squared error is the
squared bias plus the variance, a²/4 + σ²/(4N). That is below the mean's σ²/N only if a² < 3σ²/N. So it wins when
a is small against the noise, like a MAP estimate whose prior is right, and loses without limit as a grows.
"""


# Only in edition 1.

fall_bound = 0.5**2 / (1 + 2**4 + 3**4 + 4**4)
