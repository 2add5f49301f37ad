"""From a raw recording to the part of it that a model should see."""

from gaitnb.segment.transforms import centre_pressure, mirror, scale_to_unit
from gaitnb.segment.walking import keep_walking

__all__ = ["centre_pressure", "keep_walking", "mirror", "scale_to_unit"]
