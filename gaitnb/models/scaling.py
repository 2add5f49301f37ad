"""Give each channel a mean of 0 and a deviation of 1, as measured on the training data alone."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(eq=False)
class Scaler:
    """Each channel's ``mean`` and ``deviation``, as arrays or as tensors."""

    mean: Any
    deviation: Any

    @classmethod
    def of(cls, values: np.ndarray, over: tuple[int, ...]) -> "Scaler":
        """Measure ``values`` over these axes. A channel that never varies is only centred."""
        deviation = values.std(axis=over, keepdims=True)
        return cls(values.mean(axis=over, keepdims=True), np.where(deviation > 0, deviation, 1))

    def __call__(self, values: Any) -> Any:
        return (values - self.mean) / self.deviation

    def undo(self, scaled: Any) -> Any:
        return scaled * self.deviation + self.mean
