"""Sound files to waves, and waves made fit to play. A wave is mono, from -1 to 1."""

import io
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from trainer.errors import UserError
from trainer.files import replacing
from trainer.language import _

Samples = NDArray[np.float32]

FULL_SCALE = 32_768  # of 16 bits
PEAK = 0.7  # leaves room for a chime under the voice
_LOUDNESS = 0.14  # the rms of the parts that are speech
_WINDOW_S = 0.02
_CLICK_WINDOWS = 2  # a sound no longer than this is the button that started the recording
_SILENCE = 0.001  # an rms of -60 dB
_SPEECH_SHARE = 0.03  # of the loudest window: -30 dB
_ABOVE_NOISE = 2.5
_MOST_NOISE_SHARE = 0.25
_NOISE_PERCENTILE = 10
_MARGIN_S = 0.15  # kept at each end, for a soft f or s
_FADE_S = 0.01
_HIGHEST_RATE_HZ = 384_000
_MOST_CHANNELS = 8
_MP3_RATE_RANGE = 20  # its highest bit rate, to its lowest
_MOST_ROOM_BYTES = 3_000_000  # over a minute at the highest


class Wave(NamedTuple):
    samples: Samples
    rate_hz: int

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate_hz

    @property
    def peak(self) -> float:
        return float(np.abs(self.samples).max(initial=0))

    def pcm(self) -> bytes:
        """Signed 16 bits, in this computer's byte order."""
        return (self.samples * (FULL_SCALE - 1)).round().astype(np.int16).tobytes()


def decode(data: bytes, name: str, longest_s: float) -> Wave:
    """By what the file holds, whatever its ending says."""
    import soundfile

    try:
        with soundfile.SoundFile(io.BytesIO(_with_room(data))) as file:
            rate_hz = file.samplerate
            if rate_hz > _HIGHEST_RATE_HZ or file.channels > _MOST_CHANNELS:
                raise _unreadable(data, name)
            # In one read: it seeks after each, and MP3 does not carry on cleanly from a seek.
            channels = file.read(round(longest_s * rate_hz) + 1, dtype="float32", always_2d=True)
    except soundfile.SoundFileError:
        raise _unreadable(data, name) from None
    if len(channels) > longest_s * rate_hz:
        raise UserError(
            _(
                "{file} lasts more than {limit:g} seconds; record one phrase in each file.",
                file=name,
                limit=longest_s,
            )
        )
    channels = np.nan_to_num(channels, posinf=0, neginf=0)
    if not len(channels):
        raise _unreadable(data, name)
    # The loudest channel, since a mean would cancel two microphones that are out of phase.
    samples = channels[:, channels.std(axis=0).argmax()]
    return Wave(samples - samples.mean(), rate_hz)


def _with_room(data: bytes) -> bytes:
    """An MP3 that does not state its length is cut at a guess from its size, so an empty tag is added."""
    is_mp3 = data.startswith((b"ID3", b"\xff\xfb", b"\xff\xfa", b"\xff\xf3", b"\xff\xf2", b"\xff\xe3"))
    if not is_mp3 or b"Xing" in data or b"Info" in data:
        return data
    size = min(_MP3_RATE_RANGE * len(data), _MOST_ROOM_BYTES)
    return data + b"ID3\3\0\0" + bytes(size >> shift & 0x7F for shift in (21, 14, 7, 0)) + bytes(size)


def _unreadable(data: bytes, name: str) -> UserError:
    if data[4:8] == b"ftyp" or data.startswith((b"#!AMR", b"\xff\xf1", b"\xff\xf9")):
        return UserError(
            _("{file} is M4A, AAC or AMR sound, which cannot be played; export it as WAV or MP3.", file=name)
        )
    return UserError(_("{file} is damaged or is not sound; export it again as WAV, OGG or MP3.", file=name))


def write_wav(path: Path, wave: Wave) -> None:
    import soundfile

    data = io.BytesIO()
    soundfile.write(data, wave.samples, wave.rate_hz, format="WAV", subtype="PCM_16")
    with replacing(path) as draft:
        draft.write_bytes(data.getvalue())


def polished(wave: Wave) -> Wave:
    """Without the silence at its ends, and as loud as every other phrase. Empty if it is all silence."""
    size = max(1, round(_WINDOW_S * wave.rate_hz))
    windows = wave.samples[: len(wave.samples) // size * size].reshape(-1, size)
    levels = np.sqrt(np.square(windows, dtype=float).mean(axis=1))
    if len(levels):
        levels = np.median(
            sliding_window_view(np.pad(levels, _CLICK_WINDOWS), 2 * _CLICK_WINDOWS + 1), axis=1
        )
    loudest = levels.max(initial=0)
    if loudest < _SILENCE:
        return Wave(wave.samples[:0], wave.rate_hz)
    noise = min(_ABOVE_NOISE * np.percentile(levels, _NOISE_PERCENTILE), _MOST_NOISE_SHARE * loudest)
    speech = np.flatnonzero(levels >= max(_SPEECH_SHARE * loudest, noise))
    margin = round(_MARGIN_S * wave.rate_hz)
    kept = wave.samples[max(0, speech[0] * size - margin) : (speech[-1] + 1) * size + margin]
    gain = min(_LOUDNESS / math.sqrt(np.square(levels[speech]).mean()), PEAK / np.abs(kept).max())
    rising = np.arange(len(kept)) / (_FADE_S * wave.rate_hz)
    fade = np.minimum(1, np.minimum(rising, rising[::-1]))  # so that neither end clicks
    return Wave((kept * gain * fade).astype(np.float32), wave.rate_hz)


def resampled(wave: Wave, rate_hz: int) -> Wave:
    if wave.rate_hz == rate_hz or not len(wave.samples):
        return Wave(wave.samples, rate_hz)
    whole_s = math.ceil(wave.seconds)  # whole seconds are whole samples at both rates, and transform quickly
    spectrum = np.fft.rfft(wave.samples, whole_s * wave.rate_hz)
    samples = np.fft.irfft(spectrum, whole_s * rate_hz) * (rate_hz / wave.rate_hz)
    return Wave(samples[: round(wave.seconds * rate_hz)].astype(np.float32), rate_hz)
