"""One simulated walker, and every sensor derived from its motion.

>>> limp = walk(Person.random(3), Pattern("antalgic", severity=0.7, side="left"))
>>> skeleton(limp), imu(limp, "chest"), limp.events  # doctest: +SKIP

Nothing here comes from a patient. ``book/guide/simulator.py`` says how close it is to real data.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
