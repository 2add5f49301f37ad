"""A video file, as small grey frames."""

from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.options import Reading
from gaitnb.io.recording import Signal

LONGEST_SIDE = 320  # pixels, which are enough to follow the camera's turning
MAX_BYTES = 10**9  # about ten minutes of such frames
STILLS = (b"heic", b"heix", b"mif1", b"avif")  # photographs in the same container


def is_video(head: bytes) -> bool:
    """Whether a file starts as MP4, QuickTime, AVI, Matroska or WebM does."""
    return (
        (head[4:8] == b"ftyp" and head[8:12] not in STILLS)
        or (head[:4], head[8:12]) == (b"RIFF", b"AVI ")
        or head[:4] == b"\x1a\x45\xdf\xa3"
    )


def read_video(path: Path, reading: Reading) -> Signal:
    """Frames of at most 320 pixels, on the file's own clock. Sound and metadata are not read."""
    import cv2  # slow to import, and only video needs it

    capture = cv2.VideoCapture(str(path.absolute()), cv2.CAP_FFMPEG)
    frames = []
    stamps = []
    try:
        promised = capture.get(cv2.CAP_PROP_FRAME_COUNT)
        stated_hz = capture.get(cv2.CAP_PROP_FPS)
        while (image := capture.read()[1]) is not None:
            frames.append(shrunk(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)))
            stamps.append(capture.get(cv2.CAP_PROP_POS_MSEC) / 1000)
            if len(frames) * frames[0].nbytes > MAX_BYTES:
                raise GaitnbError(f"{path} is too long to hold in memory. Cut it into walks.")
    finally:
        capture.release()

    is_short = len(frames) < 0.9 * promised - 2
    if (
        len(frames) < 2
        or (is_short and not _is_whole(path))
        or len({frame.shape for frame in frames}) > 1
    ):
        raise GaitnbError(
            f"{path} is cut short, damaged, or in a codec that OpenCV lacks: {len(frames)} frames "
            "could be read. Copy it again, or export it as H.264 MP4."
        )

    if is_short:
        reading.note(
            f"The video promises {promised:,.0f} frames and has {len(frames):,}, as happens when "
            "it was trimmed or its rate varies."
        )

    is_later = np.diff(np.maximum.accumulate(stamps), prepend=-np.inf) > 0
    if is_later.mean() > 0.8:  # a few frames may share a stamp
        frames = list(compress(frames, is_later))
        stamps = list(compress(stamps, is_later))

    times = np.array(stamps)
    steps = np.diff(stamps)
    stamped = not reading.rate_hz and (steps > 0).all()
    rate_hz = float(1 / steps.mean() if stamped else reading.rate_hz or stated_hz)
    reading.rate(float(1 / steps.mean()) if (steps > 0).all() else None)
    if not 0 < rate_hz < 1e4:
        raise GaitnbError(f"{path} names no frame rate. Set the option rate_hz (--rate-hz).")

    late_frames = (times - times[0]) * rate_hz - np.arange(len(times))
    uneven = stamped and np.abs(late_frames).max() > 0.1
    return Signal(
        values=np.stack(frames),
        unit="counts",
        rate_hz=round(rate_hz, 3),
        times_s=times - times[0] if uneven else None,
    )


def _is_whole(path: Path) -> bool:
    """Whether the file is as long as its container says. Its count of frames is only a guess."""
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(256)
        if head.startswith(b"RIFF"):
            return int.from_bytes(head[4:8], "little") + 8 <= size
        segment = head.find(b"\x18\x53\x80\x67")
        if segment >= 0:  # Matroska, or WebM
            field = head[segment + 4 : segment + 12]
            width = 9 - int.from_bytes(field[:1]).bit_length()
            unknown = 2 ** (7 * width) - 1  # as a browser's recorder leaves it
            length = int.from_bytes(field[:width]) & unknown
            return length == unknown or segment + 4 + width + length <= size
        end = 0
        while end + 8 <= size:  # MP4 is a row of boxes, and each begins with its length
            file.seek(end)
            box = file.read(16)
            length = int.from_bytes(box[:4]) or size - end
            end += max(8, int.from_bytes(box[8:]) if length == 1 else length)
    return end <= size


def shrunk(frame: np.ndarray) -> np.ndarray:
    """A frame with no side longer than 320 pixels."""
    import cv2

    scale = LONGEST_SIDE / max(frame.shape)
    if scale >= 1:
        return frame
    size = [max(1, round(scale * side)) for side in frame.shape[::-1]]
    return cv2.resize(frame, size, interpolation=cv2.INTER_AREA)


def brightness(video: Signal) -> Signal:
    """A video as one channel, for a summary or a figure."""
    mean = video.values.mean(axis=(1, 2))[:, None]
    return replace(video, values=mean, channels=("brightness",))
