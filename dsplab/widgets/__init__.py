"""Live explorers, the sound player and the upload button."""

from dsplab.widgets.controls import Choice, Entry, Slider, Steps, Toggle
from dsplab.widgets.explorer import explore
from dsplab.widgets.noisy_tone import noise_level
from dsplab.widgets.player import Sound, play
from dsplab.widgets.roots import pole_zero
from dsplab.widgets.two_tones import window_length
from dsplab.widgets.uploader import upload

__all__ = [
    "Choice",
    "Entry",
    "Slider",
    "Sound",
    "Steps",
    "Toggle",
    "explore",
    "noise_level",
    "play",
    "pole_zero",
    "upload",
    "window_length",
]
