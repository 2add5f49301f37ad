# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Bonetto et al.
#
# This page sets the results of [the paper](../references.md#The-five-papers) beside our rebuild, which
# [chapter 8](../08_phone_anomaly.ipynb) teaches. It trains nothing. It reads two recorded `full` runs:
# on one simulated person, and on the stairs and slopes of the real `dsads`. **The data differ from
# the paper's.** Each run is one seed, and these commands make them again:

# %% tags=["remove-input"]
import gaitbook
from gaitbook import viz
from gaitbook.chapters.gait_data.event_tables import event_table
from gaitbook.chapters.phone_anomaly import bonetto
from gaitbook.reporting.verdicts import provenance

recorded = {
    "simulated walkers": gaitbook.recorded("phone_anomaly_simulated_subject"),
    "dsads (real data)": gaitbook.recorded("phone_anomaly_dsads_subject"),
}
viz.say(provenance(*recorded.values()))

# %% [markdown]
# ## Three ways to hold out

# %% tags=["remove-input"]
for name, results in recorded.items():
    viz.show(
        bonetto.splits(results, paper=True),
        "Balanced accuracy with six channels. The paper's column is on shuffled cycles. Any "
        "brackets give a 95% interval over people.",
        source=f"the paper's own; {name}, recorded full run",
    )
    viz.show(
        bonetto.kinds(results),
        "The share of each anomaly that is flagged, in percent: when it was among the training "
        "walks / when it was not.",
        source=f"{name}, recorded full run",
    )
    score = [
        results.value("seq2seq-cnn", "balanced_accuracy", **tags)
        for tags in ({"protocol": "paper"}, {}, {"task": "unseen anomaly"})
    ]
    plain = results.value("one-class", "balanced_accuracy", task="unseen anomaly")
    viz.say(
        f"On {name}, `seq2seq-cnn` has {score[0]:.1%} on shuffled cycles, {score[1]:.1%} on new "
        f"walks and **{score[2]:.1%}** on a new kind of anomaly. There `one-class`, which has "
        f"never seen any, has **{plain:.1%}**. On the paper's own split the plain `svm` has "
        f"{results.value('svm', 'balanced_accuracy', protocol='paper'):.1%}."
    )
viz.show(
    bonetto.table_four(recorded),
    "The paper's Table IV, as shares of each row: the SVM's false alarms and its finds, on shuffled "
    "cycles. The paper's SVM errs only on the safe side. Does ours?",
    source="the paper's own; simulated walkers and dsads (real data), recorded full runs",
)
viz.show(
    bonetto.channels(recorded["simulated walkers"]),
    "What the camera adds, on held-out walks among the one in five that were filmed. It sees the "
    "turning that the gyroscope already feels, so there is little for it to add.",
    source="simulated walkers, recorded full run",
)

# %% [markdown]
# ## Finding the steps
#
# The paper calls the top of each hump of the smoothed upward acceleration a strike, which is late.
# Our detector puts the strike a fixed time before that top. Looking for the jolt of the heel itself is
# more exact for half of these people, but too early for those who land softly, and worse on the whole.

# %% tags=["remove-input"]
checks = gaitbook.recorded("phone_validation")
viz.show(
    event_table(checks, by=["group", "method"]),
    "Our detector, and the same at the paper's scale with no lead (wavelet). A label is found if a detection lies "
    "within 0.25 s, and a positive bias is late. The labels of voisard come from sensors on the "
    "feet, and include the turn and the closing step. For eight short walks from other "
    "laboratories, we made the sensor from the markers on the pelvis. Our settings were chosen after "
    "seeing both, so these figures are a little flattering.",
    source=f"voisard and laboratory files (real data), recorded by {checks.content['command']}",
)
standing_s, events = (
    checks.value("ours", metric, group="voisard")
    for metric in ("standing_s", "events_while_standing")
)
viz.say(
    f"By the sensors on their feet, the people of `voisard` also stand still for "
    f"{standing_s / 60:.0f} minutes in all, in which ours finds {events} events. Trust its offs "
    "less than its strikes: a foot leaves the floor without a jolt."
)

# %% [markdown]
# ## Where we depart from the paper
#
# `full` is shortened to fit a CPU. We have not run the `paper` profile beyond a few steps. Where the paper is
# silent, the table describes the authors' public program, which is on GitHub as
# [`Soldelli/gait_anomaly_detection`](https://github.com/Soldelli/gait_anomaly_detection).
#
# | Topic | The paper | This book |
# |---|---|---|
# | Video | Every walk. | `full` films one simulated walk in five, and `paper` all. `dsads` has none. |
# | Strikes | The top of each hump. | 50 ms before it, at a finer scale, and with gentle steps added. |
# | Camera | Plain RANSAC; angles from each pair of frames. | RANSAC that refines its best answer. Spikes are removed before the rates are summed. |
# | Scaling | By all cycles. | By the training cycles. |
# | LSTM | 512 cells with peepholes, which let the gates see the cell. | So in `paper`. `full` has 32 cells of PyTorch's fused LSTM, with no peepholes. |
# | Schedule | SGD for 21 and 11 passes, halving every 1,000 steps. | As many steps of the same in `paper`. `full` has 400 and 1,000 steps of Adam. |
# | Second stage | Its program goes on training the LSTM. | The LSTM is frozen, as its text implies. Batches are half normal, in place of a balanced set. |
# | `prediction-error` | Sizes not given. | The same two layers, forward only; logarithms of the errors' summaries. |
