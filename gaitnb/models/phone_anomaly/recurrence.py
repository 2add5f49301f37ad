"""The part of a peephole LSTM that has to go frame by frame, with its gradient written out.

A GPU pays for each operation, however small, and autograd would issue some 30 for each frame on
the way back. Here six do, since all that need not wait is done for every frame at once.
"""

from typing import Any

import torch
from torch import Tensor, addcmul  # addcmul(a, b, c) is a + b * c
from torch.autograd.function import once_differentiable


class Recurrence(torch.autograd.Function):
    """From the inputs' share of the four gates to each frame's output, and the last cell."""

    @staticmethod
    def forward(
        context: Any, inputs: Tensor, weight: Tensor, peep: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Run through the frames, and keep every gate and cell for ``backward``."""
        (early_peep, late_peep) = peep.split([2, 1])
        across = weight.T
        output = cell = inputs.new_zeros(len(inputs), 1, weight.shape[1])  # (batch, 1, hidden)
        steps = []
        for frame in inputs.unbind(dim=1):
            gates = torch.addmm(frame, output[:, 0], across).unflatten(1, (4, -1))
            early, new, show = gates.split([2, 1, 1], dim=1)
            write, keep = addcmul(early, early_peep, cell).sigmoid().chunk(2, dim=1)
            new = new.tanh()
            old_cell = cell
            old_output = output
            cell = addcmul(keep * cell, write, new)
            show = addcmul(show, late_peep, cell).sigmoid()
            output = show * cell.tanh()
            steps.append((write, keep, new, show, old_cell, cell, old_output, output))

        *kept, outputs = map(torch.stack, zip(*steps, strict=True))  # (frames, batch, 1, hidden)
        context.save_for_backward(weight, peep, *kept)
        return outputs[:, :, 0].transpose(0, 1).contiguous(), cell[:, 0].clone()

    @staticmethod
    @once_differentiable
    def backward(context: Any, d_outputs: Tensor, d_last_cell: Tensor) -> tuple[Tensor, ...]:
        """The gradients of the inputs, the weight and the peepholes."""
        weight, peep, write, keep, new, show, old_cell, cell, old_output = context.saved_tensors
        # 1. The slopes within a frame, for every frame at once.
        output_by_show = cell.tanh() * show * (1 - show)
        output_by_cell = show * (1 - cell.tanh() ** 2) + output_by_show * peep[2]
        by_write = new * write * (1 - write)
        by_keep = old_cell * keep * (1 - keep)
        cell_by_gates = torch.cat([by_write, by_keep, write * (1 - new**2)], dim=2)
        cell_by_old_cell = keep + by_write * peep[0] + by_keep * peep[1]

        # 2. The chain rule, from the last frame to the first.
        d_gates = d_outputs.new_zeros(len(d_outputs), len(weight))
        d_cell = d_last_cell[:, None]
        found = []
        for t in reversed(range(len(cell))):
            d_output = torch.addmm(d_outputs[:, t], d_gates, weight)[:, None]
            d_cell = addcmul(d_cell, d_output, output_by_cell[t])
            parts = [d_cell * cell_by_gates[t], d_output * output_by_show[t]]
            d_gates = torch.cat(parts, dim=1).flatten(1)
            d_cell = d_cell * cell_by_old_cell[t]
            found.append(d_gates)

        # 3. Every frame's part in the gradients of the weights.
        d_inputs = torch.stack(found[::-1])  # (frames, batch, 4 * hidden)
        d_weight = d_inputs.flatten(0, 1).T @ old_output.flatten(0, 2)
        d_write, d_keep, _, d_show = d_inputs[:, :, None].chunk(4, dim=3)
        d_peep = torch.cat([d_write * old_cell, d_keep * old_cell, d_show * cell], dim=2)
        return d_inputs.transpose(0, 1), d_weight, d_peep.sum(dim=(0, 1))
