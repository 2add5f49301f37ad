"""What the benchmark reads: the scored data, any other to train on, and a reader's own file."""

import warnings

from gaitbook.run.data import Design, Request
from gaitbook.run.studies import check_walking, each_person, skeletons_for
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation import Results
from gaitnb.evaluation.transfer_splits import check_apart
from gaitnb.models import skeleton_pressure as nets
from gaitnb.models.method import classes_of
from gaitnb.segment import remove_heading
from gaitnb.segment.motion import check_depth
from gaitnb.segment.walking import KINECT_HZ


def prepare(request: Request) -> Design:
    def skeletons(name: str) -> Dataset:
        return skeletons_for(request.chapter, request.load(name), nets.LEGS_AND_SPINE, KINECT_HZ)

    if request.file:
        check_walk(request.file)
    data = skeletons(request.parameters.dataset)
    other = vars(request.parameters)["train_on"]
    if not other:
        return each_person(request, data)
    training = skeletons(other)
    data = with_known_labels(data, training)
    return Design(data, len(data.subjects), train_on=training)


def check_walk(file: Dataset) -> None:
    """Refuse a reader's file that ``bone-net`` could not read."""
    from gaitnb.models.bone_net.bones import BONES, bone_vectors, joints_of

    if "skeleton" not in file[0]:
        raise GaitnbError(
            f"{file.name} has no skeleton, and no markers with known names. Give a Kinect's or a "
            "laboratory's file, or map its markers with the parameter marker_map."
        )
    check_depth(file[0]["skeleton"], file.name)
    bone_vectors(file[0])  # which names any joint that is missing
    check_walking(remove_heading(file[0]["skeleton"].select(joints_of(BONES))), file.name)


def with_known_labels(data: Dataset, training: Dataset) -> Dataset:
    """No method can give an answer that it was never taught, so such recordings are not scored."""
    check_apart(training, data)
    classes_of(training)
    strange = sorted(set(data.labels) - set(training.labels))
    if strange:
        warnings.warn(
            f"Not scored, since {training.source} has no such label: {some(strange)}.", stacklevel=2
        )
    return data.where(label=set(training.labels))


def answer(results: Results) -> str:
    """A sentence on the reader's ``file``, if there was one."""
    rows = results.rows("probability", task="file")
    if not rows:
        return ""
    top = max(rows, key=lambda row: row["value"])
    method = top["method"]
    file = results.content["parameters"]["file"]
    strange = results.find(method, "strangeness", of="file")
    if strange and strange["value"] > 1:
        return f"{method} finds {file} unlike all that it trained on, and so names no gait."
    like = f"{top['class']} ({top['value']:.0%})"
    return f"{method} finds {file} most like {like}. That is no diagnosis."
