"""Filter design: analog systems made digital, tolerance schemes, allpass and minimum-phase factors."""

from dsplab.design._mappings import discretize, discretize_sos
from dsplab.design._phase import allpass, magnitude_equalizer, split_phase, stabilize
from dsplab.design._scheme import Scheme

__all__ = [
    "Scheme",
    "allpass",
    "discretize",
    "discretize_sos",
    "magnitude_equalizer",
    "split_phase",
    "stabilize",
]
