"""A row of players, to compare sounds."""

import html
from collections.abc import Sequence

import ipywidgets
from IPython.display import display

from dsplab.widgets.outputs import WithStandIn
from dsplab.widgets.sound import Sound, wav_clips


class _Players(WithStandIn):
    def __init__(self, sounds: Sequence[Sound]) -> None:
        self._labels = [sound.label or "sound" for sound in sounds]
        files, notes = wav_clips(sounds)
        size = {"height": "36px", "width": "280px", "max_width": "100%"}
        players = [
            ipywidgets.VBox(
                [
                    ipywidgets.Label(sound.label),
                    ipywidgets.Audio(value=file, format="wav", autoplay=False, loop=False, layout=size),
                ],
                layout={"margin": "0 12px 4px 0"},
            )
            for sound, file in zip(sounds, files, strict=True)
        ]
        row = ipywidgets.HBox(players, layout={"flex_flow": "row wrap"})
        self.widget = ipywidgets.VBox([row, *(ipywidgets.HTML(html.escape(note)) for note in notes)])

    def __repr__(self) -> str:
        return f"▶ Run the cell to listen: {'; '.join(self._labels)}"


def play(*sounds: Sound) -> None:
    """Show a player for each sound. Quiet stays quiet; if one would clip, all are turned down alike.

    Taught in the lab `python_for_dsp`.

    Parameters:
        sounds: One or more `Sound`s.

    >>> import numpy as np
    >>> tone = 0.5 * np.sin(2 * np.pi * 440 * np.arange(8000) / 8000)
    >>> play(Sound(tone, 8000, "loud"), Sound(tone / 10, 8000, "20 dB down"))
    ▶ Run the cell to listen: loud; 20 dB down
    """
    if not sounds or not all(isinstance(sound, Sound) for sound in sounds):
        raise ValueError('play takes one or more sounds, such as play(Sound(x, fs, "original")).')
    display(_Players(sounds))
