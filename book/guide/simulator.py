# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The simulator
#
# `gaitnb.simulate` moves one 3-D body and derives every sensor from that motion. It lets the book
# run with no download, and it knows the truth: every joint's place and every foot strike.
# **Nothing on this page was recorded from a person,** except where a check names real data.
#
# In JupyterLab you can set the pattern, its severity and the speed. The built page offers each
# pattern at severity 1 and at the pace that it leads to.

# %%
import gaitbook
from gaitbook import viz
from gaitnb import simulate

viz.explore_simulator(
    "The view travels with the walker. Choose steppage and press Play: the right "
    "knee (orange) bends further, and the muscle that lifts that foot falls quiet."
)

# %% [markdown]
# ## One walk, every sensor
#
# A `Person` has a build, a pace and habits. A walk adds patterns, which combine, and variation
# from step to step. The same person and seed always give the same walk.

# %%
walk = simulate.walk(
    simulate.Person.random(3),
    [simulate.Pattern("antalgic", severity=0.7, side="left"), "forward-head"],
    duration_s=4,
    seed=0,
)
belt = simulate.imu(walk, simulate.Mount.on_waist(45))
print(belt.values.shape, belt.channels[:3], walk.events[0])

# %% [markdown]
# Each sensor returns a `Signal`. Its `noise` argument scales the faults, and 0 removes them.
#
# | Function | Gives | Faults |
# |---|---|---|
# | `markers` | The 16 Plug-in Gait lower-limb markers, 120 Hz | Misplacement, skin wobble, jitter |
# | `skeleton` | `azure-kinect` (32 joints), `kinect-v2` (25) or `rgbd-12`, 30 Hz | Offsets, smoothing, noise that grows with depth, dropouts |
# | `skeleton` | `stick-19`, 100 Hz | Small offsets and jitter |
# | `emg` | Tibialis anterior, peroneus longus, gastrocnemius and rectus femoris of both legs, raw, 1,200 Hz | A gain per person, cross-talk, hiss, mains hum |
# | `imu` | Nine axes on any segment, in any orientation | A skewed strap, bias, hiss, uneven and lost samples |
# | `pressure` | A 128 x 48 image of the footprints | Uneven gain, a threshold, whole counts |
# | `insoles` | The force on seven sensors under each foot, 120 Hz | A gain for each sensor, hiss |
# | `video` | A chest camera's grey view of a textured room, 30 Hz | Grain, flicker, a late clock |
#
# The truth is on the walk itself: `events`, `segments`, `angles()`, `soles()` and `support()`.
# `Mount.pose(walk)` is the true path of an IMU or the camera.
#
# ## Patterns
#
# Severity runs from 0 to 1.5. `data/patterns.yml` lists what each pattern changes.

# %% tags=["remove-input"]
lines = ["| Pattern | Usual side | Meaning |", "|---|---|---|"]
for name, meaning in simulate.pattern_meanings().items():
    lines.append(f"| `{name}` | {simulate.Pattern(name).side or 'none'} | {meaning} |")
viz.say("\n".join(lines))

# %% [markdown]
# ## Cohorts
#
# `simulate.cohort(name, size="quick", seed=0)` returns a `Dataset` laid out like a paper's study,
# with true events. There is also a tiny `smoke` size.
#
# | Name | Design | Signals | Walks at `quick` | at `full` |
# |---|---|---|---|---|
# | `jun` | 12 people x 6 gaits, for Barbiero and Zane | Azure Kinect skeleton, pressure | 5 each | 20 each |
# | `gu` | 18 people x 5 patterns | markers, RGBD skeleton, EMG | 3 each | 12 each |
# | `gu-limps` | 18 people x the 6 gaits of `jun`; `simulated-limps` in chapters 5 and 6 | 19 points as its `markers`, RGBD skeleton, EMG | 3 each | 12 each |
# | `jeon` | 488 people with 5 features at the paper's prevalences, a column for each | 19 points | 1 each | 2 each |
# | `mu` | 7 people x 6 patterns x 4 waist positions, 20 s | IMU | 1 each | 5 each |
# | `mu-limps` | 14 people x the 6 gaits of `jun`; chapter 7's `simulated-limps` | As `mu` | 1 each | 1 each |
# | `bonetto` | One person, normal and anomalous walks of 20 s | chest IMU | 48 and 20 | 141 and 61 |
# | `schreiber` | 18 people at two paces | markers and their skeleton, EMG | 1 each | 1 each |
# | `clinic` | Controls and mild shufflers in three studies, with one repeated recording and one repeated person | insoles | 120 of 30 s | 160 of 60 s |
#
# Video is large and slow, so ask for it: `extra=lambda walk: {"video": simulate.video(walk)}`.
#
# ## How close is it to real walking?

# %% tags=["remove-input"]
checks = gaitbook.recorded("simulator_validation")


def measured(metric: str, form: str, scale: float = 1) -> str:
    return format(scale * checks.value("walker", metric), form)


def linear(cohort: str) -> str:
    scores = (
        checks.value("linear", task=f"{cohort} cohort, noise {n}") for n in (0, 1, 3)
    )
    return ", ".join(f"{score:.1%}" for score in scores)


def on_real(method: str) -> str:
    row = checks.find(method, "accuracy", task="scored on real jun-azure")
    return f"{row['value']:.1%} (95% interval {row['ci'][0]:.1%} to {row['ci'][1]:.1%})"


joints = ", ".join(
    measured(f"within_norms_{j}", ".0%") for j in ("hip", "knee", "ankle")
)
muscles = ", ".join(
    measured(f"emg_correlation_{m}", ".2f") for m in ("tibialis", "gastrocnemius")
)
rows = checks.content["results"]
slowest = max(row["value"] for row in rows if row["metric"].startswith("quick_seconds"))
viz.say(f"""
| Check on simulated walks | Measured |
|---|---|
| Share of the cycle for which the mean hip, knee and ankle of 40 people lie within 1 SD of real adult norms [1] | {joints} |
| Stance as a share of the cycle, over those people | {measured("stance_lowest", ".1%")} to {measured("stance_highest", ".1%")} |
| Largest change in a bone's length, over all patterns | {measured("bone_change_m", ".3f", 1000)} mm |
| Largest slip of a heel or toe on the floor | {measured("slip_m", ".1f", 1000)} mm |
| Deepest that a sole sinks into the floor | {measured("sinking_m", ".1f", 1000)} mm |
| Largest drift of a faultless IMU, integrated for 5 s | {measured("imu_drift_m", ".1f", 1000)} mm |
| Correlation of the mean tibialis and gastrocnemius envelopes with those of 18 real people [2] | {muscles} |
| `linear` on held-out people of the `gu` cohort: no noise, the RGBD camera's, three times that | {linear("gu")} |
| The same for the `jun` cohort and its Azure Kinect | {linear("jun")} |
| Trained on 160 simulated people alone and scored on ten **real** people of `jun-azure`, where chance is 1 in 6: `linear` on legs and spine, with mirror images added | {on_real("linear-either-leg")} |
| The same for plain `linear` | {on_real("linear")} |
| The same for `skeleton-cnn` | {on_real("skeleton-cnn")} |

Recorded by `{checks.content["command"]}` ({checks.content["hardware"]}),
where the slowest cohort took {slowest:.1f} s to make at the `quick` size.
""")

# %% [markdown]
# The checks are not equally independent.
#
# - The step's shape was **fitted** to the norms, so the first row shows a good fit and no more. The
#   norms' ankle angle is shifted by 22 degrees to share our zero.
# - The muscles' timing also comes from those norms, and is checked on another laboratory's people.
# - The six `jun` gaits, the Kinect's joints and the pressure scale were set against people 3 and 7
#   of `jun-azure`, and the first of the three models was the best of eight on them, so these two
#   are not scored. Even so, read its figure as a little hopeful: we had seen the mean speeds and
#   pose of all twelve, and scored the other ten on three versions of the simulator.
# - How much people differ in the `jun` and `gu` cohorts, and the RGBD noise, were set so that
#   `linear` finds the tasks neither trivial nor hopeless. Nothing was adjusted to suit a paper's
#   method.
#
# Two lessons are in the table. The `jun` gaits move a limb by tens of centimetres, so a centimetre
# of camera noise hardly matters, while the subtle `gu` patterns drown in it. And every model
# does far worse on real people than `linear` does on simulated ones, the network most of all.
#
# ## What it leaves out
#
# The walker has positions but no forces. Muscle activity and foot pressure follow its phase, pace
# and pattern; they do not cause the motion. Feet are rigid and leave the floor from rest, so a
# detector set on real people finds their offs late. A heel strike sends no shock up the body, and
# nobody trips, stops or turns on the spot. The patterns are textbook signs in amounts
# that we chose, and were not measured on patients. A method that does well here has passed a test
# of its code and its idea. It has not been shown to work on people.
#
# ## Sample files
#
# `data/samples/` has small simulated files in the forms that people bring from a laboratory or a
# phone. `python -m scripts.make_samples` writes them.
#
# | File | Holds |
# |---|---|
# | `simulated_markers.c3d`, `simulated_markers.trc` | The same 16 markers, in millimetres with z up. The C3D has the true events. |
# | `simulated_kinect_*.csv`, `manifest.csv` | Three people's normal and steppage walks, and the manifest that makes them [a study](studies.md). |
# | `simulated_phone.csv` | A phone on the chest: 2 s of standing, then walking. |
#
# ## References
#
# 1. Bovi et al., *Gait & Posture* 33, 2011: the adult means at natural speed, from its supplement.
# 2. Schreiber and Moissenet, *Scientific Data* 6:111, 2019, with data at
#    [doi:10.6084/m9.figshare.7734767](https://doi.org/10.6084/m9.figshare.7734767).
