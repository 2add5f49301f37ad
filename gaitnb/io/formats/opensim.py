"""OpenSim's motion files, as OpenCap and Sports2D write them too: a model's joint angles."""

import re
from collections.abc import Sequence
from dataclasses import replace

from gaitnb.io.tabular.channels import JOINT_ANGLE, Channel
from gaitnb.io.tabular.text import Lines

# A coordinate is named after its joint. A muscle, such as add_long or flex_dig, is not.
ANGLE = re.compile(
    r"angle|flexion|extension|adduction|rotation|tilt|list|bending|pro_sup|ankle|knee|hip|shoulder"
    r"|elbow|wrist|foot|shank|thigh|pelvis|trunk|head|arm",
    re.I,
)
NO_ANGLE = re.compile(
    r"activation|excitation|reserve|residual|actuator|force|fiber|speed|_u$", re.I
)
UNITS = {r"force_v[xyz]$": "N", r"(torque_[xyz]|_moment)$": "Nm", r"(_t|force_p)[xyz]$": "m"}


def with_opensim_units(channels: Sequence[Channel], lines: Lines) -> list[Channel]:
    """Its header says only whether angles are in degrees. All else is in SI, by the name's end."""
    header = "\n".join(line for _, line in lines[:200]).casefold()
    in_degrees = re.search(r"(?ms)^\W*indegrees\W*=\W*(yes|no).*^\W*endheader", header)
    if not in_degrees:
        return list(channels)

    def unit_for(name: str) -> str:
        other = next((unit for end, unit in UNITS.items() if re.search(end, name, re.I)), "")
        if other or NO_ANGLE.search(name):
            return other
        if "_beta" in name:  # the kneecap follows the knee, and is written in radians regardless
            return "rad"
        if in_degrees[1] == "yes":
            return "deg" * bool(ANGLE.search(name))
        return "rad" * bool(re.search("angle|flexion|adduction|rotation|tilt|list", name))

    return [replace(c, unit=unit_for(c.name), about=JOINT_ANGLE) for c in channels]
