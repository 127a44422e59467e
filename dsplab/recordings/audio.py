"""Sound files, through libsndfile."""

import io
import re

import numpy as np
from numpy.typing import NDArray

MAX_SAMPLES = 25_000_000  # 200 MB as floats, which Binder can hold

_SOUND = re.compile(
    rb"RIF[FX]....WAVE|RF64|riff|FORM....AIF|fLaC|OggS|ID3|caff|\.snd|\xff[\xe2-\xfb]", re.DOTALL
)
_CONVERT = "Convert it to WAV or MP3, with Audacity or `ffmpeg -i FILE out.wav`."
_UNREADABLE = {
    rb"....ftyp": f"this is an m4a (MP4, AAC) file, which cannot be read. {_CONVERT}",
    rb"\xff[\xf0\xf1\xf8\xf9]": f"this is an AAC file, which cannot be read. {_CONVERT}",
    rb"\x1aE\xdf\xa3|#!AMR|0&\xb2u": f"this is a WebM, AMR or WMA file, which cannot be read. {_CONVERT}",
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "this is a workbook or a zip archive. Unpack it, or save the sheet as CSV.",
    rb"\x1f\x8b": "this is a gzip archive. Unpack it first.",
}


def read(data: bytes) -> tuple[NDArray[np.float64], float] | None:
    """The frames and rate of a sound file; None if the data is not one."""
    for start, advice in _UNREADABLE.items():
        if re.match(start, data, re.DOTALL):
            raise ValueError(advice)
    if not _SOUND.match(data):
        return None
    import soundfile

    _refuse_cut_wav(data)
    try:
        with soundfile.SoundFile(io.BytesIO(data)) as file:
            if file.frames >= 2**62:  # libsndfile's "unknown"
                raise ValueError("the sound file has no end, so it was cut off. Copy or export it again.")
            if file.frames * file.channels > MAX_SAMPLES:
                raise ValueError(
                    f"it holds {file.frames * file.channels:,} samples, over the limit of {MAX_SAMPLES:,}. "
                    "Save a shorter excerpt."
                )
            frames, fs = file.read(dtype="float64", always_2d=True), file.samplerate
    except soundfile.LibsndfileError as error:
        raise ValueError(
            f"the sound file is damaged ({error.error_string}) Export it again as WAV."
        ) from None
    if not len(frames):
        raise ValueError("the sound file holds no samples. Record it again.")
    if not np.isfinite(frames).all():
        raise ValueError("the sound file contains NaN or infinity. Export it again as 16-bit WAV.")
    # Float WAVs and lossy decoders can overshoot full scale: scale them down rather than clip.
    return frames / max(np.abs(frames).max(), 1), fs


def _refuse_cut_wav(data: bytes) -> None:
    """libsndfile reads what there is of a cut-off WAV, without a word."""
    declared = int.from_bytes(data[4:8], "little") + 8
    streamed = declared >= 0x7FFF0000  # recorders that never learn the length write a huge one
    if data.startswith(b"RIFF") and not streamed and declared > len(data) + 16:
        raise ValueError(
            f"the file is cut off: {len(data):,} of {declared:,} bytes. Copy or export it again."
        )
