"""One simulated walker, and every sensor derived from its motion.

>>> limp = walk(Person.random(3), Pattern("antalgic", severity=0.7, side="left"))
>>> skeleton(limp), imu(limp, "chest"), limp.events  # doctest: +SKIP

Nothing here comes from a patient. ``book/guide/simulator.py`` says how close it is to real data.
"""

from gaitnb.simulate.camera import camera_matrix, video
from gaitnb.simulate.cohorts import cohort
from gaitnb.simulate.inertial import Mount, imu
from gaitnb.simulate.insoles import insoles
from gaitnb.simulate.muscles import emg
from gaitnb.simulate.patterns import Pattern, pattern_meanings
from gaitnb.simulate.people import Person
from gaitnb.simulate.plate import pressure
from gaitnb.simulate.points import markers, skeleton
from gaitnb.simulate.walker import Walk, walk

__all__ = [
    "Mount",
    "Pattern",
    "Person",
    "Walk",
    "camera_matrix",
    "cohort",
    "emg",
    "imu",
    "insoles",
    "markers",
    "pattern_meanings",
    "pressure",
    "skeleton",
    "video",
    "walk",
]
