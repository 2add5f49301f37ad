"""Code as a notebook holds it: in `__main__`, with no file."""

from gaitnb.models import Schedule
from gaitnb.models.skeleton_pressure import SkeletonClassifier

NETWORK = """
import torch
from torch import nn

GAIN = 1.0

def layer(inputs, outputs, bias=True):
    return nn.Linear(inputs, outputs, bias=bias)

class Encoder(nn.Module):
    '''A small one.'''
    size = 8

    def __init__(self, joints):
        super().__init__()
        self.layer, self.bend = layer(3 * joints, self.size), torch.tanh

    def forward(self, points):
        return self.bend(GAIN * self.layer(points.flatten(2))).mean(dim=1)

def my_loss(scores, targets):
    return nn.functional.cross_entropy(scores, targets, label_smoothing=0.0)
"""


def run_cell(source):
    variables = {"__name__": "__main__"}
    exec(source, variables)
    return variables


def method_of(cell):
    return SkeletonClassifier(
        encoder=cell["Encoder"],
        loss=cell["my_loss"],
        schedule=Schedule(epochs=2, batch_size=4),
        device="cpu",
        progress=False,
    )
