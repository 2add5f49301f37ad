"""How a camera turns, from its pictures, and how far its clock is from a gyroscope's."""

from dataclasses import replace

import numpy as np
from scipy.ndimage import median_filter
from scipy.signal import correlate
from scipy.spatial.transform import Rotation

from gaitnb.errors import GaitnbError
from gaitnb.io import Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.progress import progress_bar
from gaitnb.segment.inertial import GYR, low_pass
from gaitnb.segment.transforms import resample

ANGLES = ("roll", "pitch", "yaw")
FOCAL = 0.8  # in the image's longer sides; usual for a phone, and an error only scales the angles
LEAST_POINTS = 12
BORDER = 6
MOST_TURN_RAD = 0.35
STILL_PIXELS = 0.02
RATE_HZ = 200.0
TO_BODY = np.array([[0, 0, 1], [-1, 0, 0], [0, -1, 0]])  # right, down, ahead to forward, left, up


def intrinsics(width: int, height: int, focal: float) -> np.ndarray:
    """OpenCV's matrix for a pinhole camera, whose ``focal`` length is in pixels."""
    return np.array(
        [
            [focal, 0, (width - 1) / 2],
            [0, focal, (height - 1) / 2],
            [0, 0, 1],
        ]
    )


def turn_between(first: np.ndarray, second: np.ndarray, camera: np.ndarray) -> np.ndarray:
    """The camera's roll, pitch and yaw from one grey frame to the next, or NaN if none is seen."""
    import cv2

    unknown = np.full(3, np.nan)

    # 1. Find points that can be followed, away from the picture's edge.
    corners = cv2.SIFT.create(300, contrastThreshold=0.02).detect(first)
    points = np.unique(np.round([corner.pt for corner in corners]).reshape(-1, 2), axis=0)
    points = points[((points >= BORDER) & (points < np.flip(first.shape) - BORDER)).all(axis=1)]
    if len(points) < LEAST_POINTS or second.std() < first.std() / 3:
        return unknown

    # 2. See how far each has moved in the second frame.
    room = np.zeros((*first.shape, 2), np.float32)
    flow = cv2.calcOpticalFlowFarneback(first, second, room, 0.5, 3, 15, 3, 5, 1.2, 0)
    moves = flow[points[:, 1].astype(int), points[:, 0].astype(int)]
    if np.median(np.hypot(*moves.T)) < STILL_PIXELS:
        return np.zeros(3)

    # 3. Find the motion of the camera with which most of those moves agree.
    essential, agree = cv2.findEssentialMat(
        points, points + moves, camera, cv2.USAC_ACCURATE, 0.999, 0.3
    )  # five points at a time, inside RANSAC
    if essential is None or np.count_nonzero(agree) < max(LEAST_POINTS, len(points) / 2):
        return unknown

    # 4. Keep its rotation, on the body's axes.
    both = cv2.decomposeEssentialMat(essential[:3])[:2]  # the wrong one is half a turn away
    turn = Rotation.from_matrix(TO_BODY @ max(both, key=np.trace).T @ TO_BODY.T)
    if turn.magnitude() < MOST_TURN_RAD:
        return turn.as_euler("xyz")
    return unknown


def camera_rotation(video: Signal, camera: np.ndarray | None = None) -> Signal:
    """The rates of roll, pitch and yaw in rad/s, half way between each two frames.

    Roll is about the line of sight, pitch about the picture's left and yaw about its top. Frames
    with too little to follow give NaN. ``camera`` is OpenCV's matrix of intrinsics.
    """
    if video.values.ndim != 3 or video.values.dtype != np.uint8 or len(video.values) < 2:
        raise GaitnbError("This signal is no video. Pass two or more grey frames of 8 bits.")
    frames = video.values
    times = video.times()
    if camera is None:
        height, width = frames.shape[1:]
        camera = intrinsics(width, height, FOCAL * max(width, height))

    pairs = progress_bar(range(1, len(frames)), "Tracking", unit="frame", delay=15)
    turns = np.array([turn_between(frames[i - 1], frames[i], camera) for i in pairs])
    middles = (times[1:] + times[:-1]) / 2
    return Signal(
        values=(turns / np.diff(times)[:, None]).astype(np.float32),
        unit="rad/s",
        channels=ANGLES,
        rate_hz=video.rate_hz,
        start_s=float(middles[0]),
        times_s=None if video.times_s is None else middles,
    )


def remove_spikes(signal: Signal, *, spreads: float = 3.0) -> Signal:
    """Replace a value by the median of five if it is that many of its channel's spreads from it."""
    values = signal.values.copy()
    for column in values.T:
        known = np.isfinite(column)
        if known.any():
            own = column[known]
            usual = median_filter(own, 5, mode="mirror")
            spread = 1.4826 * np.median(np.abs(own - np.median(own)))  # a deviation, robustly
            column[known] = np.where(np.abs(own - usual) > spreads * spread, usual, own)
    return replace(signal, values=values)


def video_delay(rotation: Signal, imu: Signal, *, most_s: float = 10.0) -> tuple[float, float]:
    """The seconds by which the camera's clock is ahead of the gyroscope's, and the match up to 1.

    Both saw the same turning, on axes of their own. Each delay at which half of the shorter one
    overlaps is tried, with the rotation between their axes that fits best there.
    """
    # 1. Both at one even rate, and no quicker than the camera can see.
    times = rotation.times()
    even = np.arange(times[0], times[-1], 1 / RATE_HZ)
    camera = interpolate(times, remove_spikes(rotation).values, even, max_gap_s=0.15)
    spin = low_pass(resample(imu.select(GYR), RATE_HZ), (rotation.rate_hz or 30) / 3)
    seen = np.isfinite(camera).all(axis=1)
    felt = np.isfinite(spin.values).all(axis=1)
    if min(seen.sum(), felt.sum()) < RATE_HZ / 2:
        raise GaitnbError(
            "The video shows too little to follow. Film a lit scene with detail, or leave it out."
        )

    # 2. The delays to try. A gap counts as 0, and so adds nothing to any sum.
    a = np.where(seen[:, None], camera - camera[seen].mean(axis=0), 0)
    b = np.where(felt[:, None], spin.values - spin.values[felt].mean(axis=0), 0)
    shifts = np.arange(1 - len(b), len(a))  # in frames
    delays = times[0] - spin.times()[0] + shifts / RATE_HZ
    overlap = correlate(1.0 * seen, 1.0 * felt)
    tried = (np.abs(delays) <= most_s) & (overlap >= min(seen.sum(), felt.sum()) / 2)
    if not tried.any():
        raise GaitnbError(
            f"The video and the sensors do not overlap when their clocks are within {most_s:g} s. "
            "Start them together, or trim the longer one."
        )

    # 3. For each delay, the 3 x 3 sums of products. Their singular values give the best rotation's
    # agreement (Kabsch, 1976), which we divide by the two signals' sizes.
    by_axes = [[correlate(x, y)[tried] for y in b.T] for x in a.T]
    products = np.transpose(by_axes, (2, 0, 1))  # (delays, 3, 3)
    agreement = np.linalg.svd(products, compute_uv=False)
    agreement[:, 2] *= np.sign(np.linalg.det(products))  # a rotation, and no mirror
    size_seen = correlate((a * a).sum(axis=1), 1.0 * felt)
    size_felt = correlate(1.0 * seen, (b * b).sum(axis=1))
    sizes = size_seen * size_felt
    match = agreement.sum(axis=1) / np.sqrt(sizes[tried].clip(1e-12))
    return round(float(delays[tried][match.argmax()]), 6), float(match.max())
