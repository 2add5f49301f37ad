"""Which joints and moments of a walk led ``bone-net`` to its answer."""

from copy import deepcopy

import pandas as pd
import torch
from sklearn.utils.validation import check_is_fitted

from gaitnb.errors import unknown
from gaitnb.io import Recording
from gaitnb.models.bone_net.bones import STRIDE, bone_vectors
from gaitnb.models.bone_net.method import BoneNet

STEPS = 64


def saliency(model: BoneNet, recording: Recording, label: str | None = None) -> pd.DataFrame:
    """Integrated gradients (Sundararajan, Taly and Yan, 2017), with a row for each moment.

    The walk grows out of its own mean pose, held still, and each bone at each moment is credited
    with what it adds on the way to the probability of ``label`` (by default the answer). So the
    table sums to the probability for the walk less that for the still pose. A column is the joint
    at the end of a bone, and ``pelvis`` is the body's travel.
    """
    check_is_fitted(model)
    model = _differentiable(model)
    signal = bone_vectors(recording, model.bones)
    classes = list(model.classes_)
    if label is not None and label not in classes:
        raise unknown("label", label, classes)

    walk = torch.as_tensor(signal.values[::STRIDE], device=model.device_)
    column = model.probabilities(walk[None]).argmax() if label is None else classes.index(label)

    # The network sees only the pelvis's steps, so the credit goes to those, not to its positions.
    still = walk.mean(dim=0)
    change = walk - still
    change[:, 0] = walk[:, 0].diff(dim=0, prepend=walk[:1, 0])
    shares = (torch.arange(STEPS, device=walk.device) + 0.5) / STEPS
    grown = (shares[:, None, None, None] * change).requires_grad_()
    path = grown[:, :, :1].cumsum(dim=1)  # the pelvis's steps add up to its path again
    bones = grown[:, :, 1:]
    vectors = still + torch.cat([path, bones], dim=2)
    (slopes,) = torch.autograd.grad(model.probabilities(vectors)[:, column].sum(), grown)
    credit = (slopes.mean(dim=0) * change).sum(dim=-1)
    times = pd.Index(signal.times()[::STRIDE], name="time_s")
    return pd.DataFrame(credit.cpu().numpy(), times, list(signal.channels))


def _differentiable(model: BoneNet) -> BoneNet:
    """cuDNN gives a recurrent layer's gradient only in training mode, which we make harmless."""
    model = deepcopy(model)
    for layer in model.network_.modules():
        if isinstance(layer, torch.nn.RNNBase):
            layer.train().dropout = 0.0
            layer.flatten_parameters()  # the copy has scattered them
    return model
