# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own walk, with a phone
#
# Carry the phone, or let a friend film you with it. Either file then goes to `gaitnb inspect`, or to
# [a report](walks.md). The figures on this page are from real recordings.
#
# ## In a pocket
#
# Record the acceleration with an app such as phyphox or Sensor Logger, and walk evenly for ten seconds
# or more. Any place will do, with or without a gyroscope, gravity or a row of names. gaitnb looks for the
# delay after which the whole signal repeats, and gives **the cadence and the stride time**. It also
# guesses where the sensor was. Only the trunk and a foot give events, and no place gives a length or a stance.
#
# The guess needs gravity, and without a gyroscope it often takes a wrist for the trunk. A pocket, a hand
# and a bag are checked only by way of sensors that were strapped to a leg, an arm and the trunk.

# %% tags=["remove-input"]
import pandas as pd

import gaitbook
from gaitbook import viz

checks = gaitbook.recorded("walk_validation")
rows = pd.DataFrame(checks.content["results"])


def figures(methods: list[str], index: list[str]) -> pd.DataFrame:
    own = rows[rows["method"].isin(methods)].dropna(subset=index)
    return own.pivot_table("value", index, "metric", sort=False).rename_axis(
        index=[None] * len(index), columns=None
    )


def as_percent(table: pd.DataFrame, count: str, **titles: str) -> pd.DataFrame:
    shares = table[list(titles)].map("{:.1%}".format).rename(columns=titles)
    return table[["count"]].astype(int).rename(columns={"count": count}).join(shares)


viz.show(
    as_percent(
        figures(["rhythm"], ["group", "task"]),
        "recordings",
        within="within 3%",
        far_off="over 10% off",
        withheld="withheld",
        doubted="doubted",
    ),
    "The stride time. For dsads the truth is the swing of both legs' gyroscopes, in five-second "
    "segments that did not guide the rule, though the same people did. For voisard it is the labelled "
    "strides, of which a quarter guided it. For the shanks, which guided it too, it is the same leg's foot.",
    source=f"dsads, voisard and MovingReality's people with stroke (real data), recorded by {checks.content['command']}",
)

# %% [markdown]
# ### What else has a rhythm
#
# Pedals and oars have a rhythm too. A walker bounces twice in a stride, and each step jolts them. A signal
# that swings smoothly or hardly bounces gives no figures, unless it may be an arm's. Nor do quick jolts that go on for twelve seconds
# with no rest and never repeat, as in a car. For such an arm, or if no stride is like the next, or one takes over two seconds, the figures
# come with the note **This may not be walking**, and a study leaves them out of its means.
#
# One sensor cannot tell a walk from stairs, a stepper, jumping or running, and without gravity it often
# misses a cyclist's trunk. It measures one pace. If that leaves out a fifth of the movement, a note says so.

# %% tags=["remove-input"]
viz.show(
    as_percent(
        figures(["not walking"], ["group", "task"]),
        "recordings",
        withheld="withheld",
        doubted="doubted",
    ),
    "Twenty seconds of other exercise, by four people. These recordings also set the rule's limits, "
    "so expect it to do worse on others. The table above has the true walks that it doubts.",
    source="dsads (real data), recorded",
)

# %% [markdown]
# ### Uneven steps
#
# On an even walk, [the trunk's detector](../08_phone_anomaly.ipynb#From-raw-samples-to-steps) looks for
# the body's bounce. A short step, a turn or a step to the side hardly bounces, but it still shakes the
# trunk. So where the steps are uneven, the detector looks for a quick change of the acceleration in any
# direction. It is less sure there than on a straight walk.
# The data is the sample of Mobilise-D that comes with
# [mobgap](https://github.com/mobilise-d/mobgap): two healthy adults and one with multiple sclerosis,
# with strikes from insoles and sensors on the feet.

# %% tags=["remove-input"]
viz.show(
    as_percent(
        figures(["step by step", "whole bouts"], ["group", "method"]),
        "bouts",
        found="found",
        precision="precision",
    ),
    "Strikes within 0.25 s, as gaitnb inspect gives them, inside the reference's bouts. A bout is uneven if its step time has a "
    "deviation of 0.3 s or more. Judging whole bouts is uneven=False. We tried several hundred "
    "settings on these very bouts, so the figures flatter.",
    source="Mobilise-D's sample (real data), recorded",
)

# %% [markdown]
# ## On video
#
# Stand the phone at the height of the hip, four metres to the side of your path, and walk past it for
# three strides or more. Keep your whole body in view. A **pose tracker** then finds your joints in each
# frame. gaitnb has none of its own, and we have not run these commands, which follow
# [Sports2D's](https://github.com/davidpagnon/Sports2D) instructions. Give it an environment of its own.
#
# ```text
# pip install sports2d
# sports2d --video_input walk.mp4
# ```
#
# Its folder of results has a `.trc` in pixels for each person. With your height, that gives lengths too:
#
# ```text
# gaitnb report gait_data -p file PIXELS.trc -p height_m 1.74 --out reports/me
# ```
#
# | Tracker | Give it | Also set |
# |---|---|---|
# | Sports2D, OpenCap | The `.trc`. OpenSim's `.mot` is read as the signal `angles`, and gives no events. | |
# | OpenPose | The folder or zip of JSON files. | `rate_hz` |
# | COCO's tools, AlphaPose | The JSON list of detections. | `rate_hz` |
# | MediaPipe, YOLO, MeTRAbs and others | A table with columns such as `left_hip_x` or `x23`, or with a row for each landmark; or an `.npy` or `.npz` of frames, points and coordinates. | `rate_hz`, unless there is a column of times |
#
# Points with no names are matched to an order in `data/poses.yml`. We have read real files of OpenPose,
# AlphaPose, OpenCap and MeTRAbs, one walk from MediaPipe, and what Sports2D's writer made of given points. The
# others' tests use files that we wrote.
#
# | In the file | What gaitnb does |
# |---|---|
# | Several people | Follows each by their pace and height, and reads the one whose limbs move most, or the one that `person` names. A table may have a row for each, with a column such as `person_idx` or `track_id`. |
# | A confidence under 0.25, or a frame that is held | Takes it as a gap. |
# | Legs that change names | Finds the steps from the distance between the feet, which needs no sides, and lets one foot lead in each. An exchange that makes the paths no smoother is undone. A stride that does not fit that rhythm is left out. |
# | A tilted camera, in 3-D | Levels it. |
# | A picture on its side | Turns it, with `up` set to `x` or `-x`. |
# | A camera that pans or drifts | Measures each stride against the standing foot, once the drift passes 12% of the walker's speed. |
# | A path that is askew | Gives no lengths if the walker grows or shrinks by 15%. From far away they hardly do, and a path 25 degrees off then reads 9% too short, unnoticed. |
# | No toes | Gives no stance or double support. |
# | Pixels, or shares of the picture | Gives times and side-view angles. Lengths need `height_m`, and take the leg as 49% of it. A view from the front is refused. |
#
# A tracker that gives depth, such as OpenCap or MeTRAbs, also lets [chapter
# 5](../05_cross_subject.ipynb#On-your-own-body) move its gaits on to your body. MediaPipe's depth is only a
# guess, so its landmarks in the picture count as a side view, and its world landmarks give times alone.
# Sports2D's file in metres is a side view too: the depth in it is the same for everybody.

# %% tags=["remove-input"]
WORDS = {  # with the factor to that unit
    "cadence_steps_min": ("cadence (steps/min)", 1),
    "speed_m_s": ("speed (cm/s)", 100),
    "step_length_m": ("step length (cm)", 100),
}
agreement = {
    WORDS[name][0]: {
        "walks": f"{row.measured:.0f} of {checks.value('video', 'count'):.0f}",
        "reference": f"{WORDS[name][1] * row.reference:.1f}",
        "our bias": f"{WORDS[name][1] * row.bias:+.1f}",
        "limits of agreement": f"± {WORDS[name][1] * row.limits:.1f}",
        "correlation": f"{row.correlation:.3f}",
    }
    for name, row in figures(["video"], ["of"]).iterrows()
}
viz.show(
    pd.DataFrame(agreement).T,
    "One camera against a laboratory's sensors. The limits hold 95% of the differences, about the "
    "bias. Trust the cadence. Lengths are too great. This tracker has no toes, and so gives no stance.",
    source="MeTRAbs walks of the repository mea-lab/GaitValidation (real data), recorded",
)

# %% [markdown]
# Those tracks were cleaned by their publishers. The next are raw, with bystanders and confused legs.
# **They also guided the method**, so the figures flatter it. All seven people walk at about 120 steps a
# minute. Slow and lame walks are checked only in simulation, and no length is checked here.

# %% tags=["remove-input"]
viz.show(
    as_percent(
        figures(["raw tracks"], ["group", "task"]),
        "walks",
        within="within 3%",
        far_off="over 10% off",
        withheld="withheld",
    ),
    "The stride time, against the publishers' labelled strikes. A view from the front should be "
    "withheld.",
    source="tracks of the repository davidjaehrling/gait_analysis (real data), recorded",
)
