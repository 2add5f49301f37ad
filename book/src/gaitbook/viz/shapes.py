"""Follow a batch through a network."""

from typing import Any

import torch
from torch import Tensor, nn


def print_shapes(network: nn.Module, batch: Any, *, depth: int | None = None) -> None:
    """Print the shape that leaves each layer, and its number of weights.

    Parameters
    ----------
    network
        Any module.
    batch
        An input for it. For a network with no ``forward``, give a function that runs it.
    depth
        1 stops at the network's own parts, and does not look inside them.

    Examples
    --------
    >>> import torch
    >>> from gaitbook import viz
    >>> network = torch.nn.Sequential(torch.nn.Linear(4, 2), torch.nn.ReLU())
    >>> viz.print_shapes(network, torch.zeros(8, 4))
    layer         kind     shape that leaves it   weights
    (the input)            (8, 4)
    0             Linear   (8, 2)                      10
    1             ReLU     (8, 2)
    """

    def report(name: str, layer: nn.Module | None, value: Any) -> None:
        weights = sum(p.numel() for p in layer.parameters()) if layer is not None else 0
        kind = "" if layer is None else type(layer).__name__
        print(f"{name:<20}{kind:<19}{_shape(value):<22}{f'{weights:,}' if weights else '':>8}")

    def is_shown(name: str, layer: nn.Module) -> bool:
        level = name.count(".") + 1
        is_leaf = not list(layer.children())
        return level == depth or (is_leaf and (depth is None or level < depth))

    hooks = [
        layer.register_forward_hook(lambda layer, _, out, name=name: report(name, layer, out))
        for name, layer in network.named_modules()
        if is_shown(name, layer)
    ]
    print(f"{'layer':<20}{'kind':<19}{'shape that leaves it':<22}{'weights':>8}")
    if not callable(batch):
        report("(the input)", None, batch)
    was_training = network.training
    try:
        with torch.no_grad():
            network.eval()
            batch() if callable(batch) else network(batch)
    finally:
        network.train(was_training)
        for hook in hooks:
            hook.remove()


def _shape(value: Any) -> str:
    if isinstance(value, Tensor):
        return str(tuple(value.shape))
    parts = value.values() if isinstance(value, dict) else value
    if isinstance(value, dict | tuple | list):
        return " ".join(map(_shape, parts))
    return ""
