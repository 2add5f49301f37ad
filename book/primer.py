# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Primer: how a model learns, from a line to a network

# %% [markdown]
# The last chapter's model only memorised. From here on our models **learn**: they hold some numbers,
# called [**weights**](glossary.md#Weights), and change them until their answers are good. This primer builds that from
# nothing, on one small question. Every line that learns is on this page.
#
# **You will learn to**
#
# - fit logistic regression by gradient descent, in NumPy;
# - do the same in PyTorch, the library that the rest of the book uses;
# - say what a convolution does, read the shapes in a network, and train it in batches;
# - recognise overfitting, and know three things to do about it.
#
# **Time:** about an hour to read, and a quarter of a minute to run.
#
# **You need:** Python, NumPy and [the gait cycle](01_gait_data.ipynb#The-gait-cycle). If you have
# trained a network before, go on to [chapter 3](03_skeleton_pressure.ipynb). [The
# glossary](glossary.md) has the words.

# %% tags=["install", "remove-cell"]
# Install gaitnb if it is missing, as on Colab, and say which device there is.
import importlib.util
import subprocess
import sys
from pathlib import Path

if not getattr(importlib.util.find_spec("gaitnb"), "origin", None):
    wheels = Path().glob("gaitnb-*.whl")
    if not (source := max(wheels, key=lambda path: path.stat().st_mtime, default=None)):
        raise RuntimeError(
            "gaitnb is not installed. Download its wheel from the book's Install page, "
            "upload it beside this notebook, and run this cell again."
        )
    pip = [sys.executable, "-m", "pip", "install", "--quiet", str(source)]
    if (done := subprocess.run(pip, capture_output=True, text=True)).returncode:
        raise RuntimeError(f"pip could not install gaitnb:\n{done.stderr}")
    importlib.invalidate_caches()

from gaitbook import say_device

say_device()

# %% [markdown]
# ## The clinical question

# %% [markdown]
# After a stroke, a knee may not bend enough to swing the foot through. Is this knee stiff? We have one
# stride of each of 160 simulated people. Half of them have a stiff knee, and we made it mild, so that
# the question has no perfect answer.

# %%
import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters import primer

curves, labels = primer.knee_curves(160)
print("people x frames:", curves.shape)
print("labels, with 1 for stiff:", labels[:6])

# %% tags=["remove-input", "slide"]
viz.show(
    primer.curves_figure(curves[:30], labels[:30]),
    "Thirty of the knees. The small bend takes the weight, and the large one lifts the foot. Could "
    "you give a rule that tells the colours apart?",
    source=primer.SOURCE,
)

# %% [markdown]
# ## A line between two gaits

# %% [markdown]
# Start with two numbers for each person, which are called [**features**](glossary.md#Feature): the mean bend during the swing,
# and during the stance. We will learn from the first hundred people, and keep the other sixty for later.
# Each feature is **standardised**, to a mean of 0 and a standard deviation of 1, so that neither
# counts for more because of its unit.

# %%
features = np.column_stack([curves[:, 65:85].mean(1), curves[:, 5:25].mean(1)])
features = (features - features[:100].mean(0)) / features[:100].std(0)
x, y = features[:100], labels[:100]

# %% [markdown]
# The model multiplies each feature by a weight, and adds a **bias** $b$. That gives a score $z$. The
# [**sigmoid**](glossary.md#Sigmoid) $\sigma$ then squeezes the score between 0 and 1, so that we can read it as the
# probability $p$ of a stiff knee:
#
# $$
# z = w_1 x_1 + w_2 x_2 + b, \qquad p = \sigma(z) = \frac{1}{1 + e^{-z}} .
# $$
#
# This is [**logistic regression**](glossary.md#Logistic-regression), the baseline in nearly every chapter. It answers "stiff" wherever
# $z > 0$, which is one side of a straight line.
#
# Which line is best? A [**loss**](glossary.md#Loss) says in one number how wrong the answers are. Ours is the
# [**cross-entropy**](glossary.md#Cross-entropy): take the probability that the model gave to the true label, and average minus its
# logarithm over the people. A sure, right answer costs 0, a coin toss 0.69, and a sure, wrong one a
# great deal.


# %% tags=["slide"]
def probability(x: np.ndarray, w: np.ndarray, b: float) -> np.ndarray:
    return 1 / (1 + np.exp(-(x @ w + b)))


def cross_entropy(p: np.ndarray, y: np.ndarray) -> float:
    return -np.log(np.where(y == 1, p, 1 - p)).mean()


start = np.array([0.5, 1.0])  # a bad guess
print(f"the loss of that guess: {cross_entropy(probability(x, start, 0), y):.3f}")

# %% [markdown]
# The [**gradient**](glossary.md#Gradient) says, for each weight, how fast the loss would rise if that weight grew. For this
# model it is simple: each person's error $p - y$, times the feature that the weight multiplies, averaged
# over the people. So we step the other way, and do it again. That is [**gradient descent**](glossary.md#Gradient-descent), and the size
# $\eta$ of a step is the [**learning rate**](glossary.md#Learning-rate):
#
# $$
# w_j \leftarrow w_j - \eta \cdot \operatorname{mean}\big((p - y)\, x_j\big) .
# $$

# %%
w, b, learning_rate, path = start.copy(), 0.0, 0.3, []
for _ in range(200):
    path.append(np.array([*w, b]))
    errors = probability(x, w, b) - y
    w -= learning_rate * errors @ x / len(x)
    b -= learning_rate * errors.mean()

print(f"weights {w.round(2)}, bias {b:.2f}")
print(f"loss {cross_entropy(probability(x, w, b), y):.3f}")

# %% tags=["remove-input", "slide"]
viz.show(
    primer.boundary_figure(x, y, path),
    "A mark for each person. Drag the slider to the left and press Play: the line swings round in the "
    "first few steps, and then hardly moves. Which feature does it end up using?",
    source=primer.SOURCE,
)

# %% [markdown]
# For more, see Dive into Deep Learning on [linear
# regression](https://d2l.ai/chapter_linear-regression/linear-regression.html) and [gradient
# descent](https://d2l.ai/chapter_optimization/gd.html).

# %% [markdown]
# ## The same in PyTorch

# %% [markdown]
# We worked that gradient out by hand, which nobody wants to do for a million weights. **PyTorch** does
# it for us. Its arrays are called [**tensors**](glossary.md#Tensor), and behave much as NumPy's do. If a tensor
# `requires_grad`, PyTorch records all that is computed from it, and `backward` goes back through
# the record to find the gradient. This is [**autograd**](glossary.md#Autograd).

# %%
import torch
from torch import Tensor, nn

inputs, targets = torch.tensor(x).float(), torch.tensor(y).float()
weights = torch.tensor(start, dtype=torch.float32, requires_grad=True)

p = torch.sigmoid(inputs @ weights)
loss = -torch.where(targets == 1, p, 1 - p).log().mean()
loss.backward()

print("by autograd:", weights.grad.numpy().round(4))
print("by hand:    ", ((probability(x, start, 0) - y) @ x / len(x)).round(4))

# %% [markdown]
# Two more tools save the rest of the bookkeeping. A [**module**](glossary.md#Module) is a class that holds weights, and whose
# `forward` computes with them; calling the module runs that. Here it holds one **linear layer**, which
# is our $w$ and $b$. An [**optimiser**](glossary.md#Optimiser) takes the step for every weight of a module. `SGD` is plain
# gradient descent.


# %% tags=["slide"]
class Line(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.layer = nn.Linear(2, 1)  # two features in, one score out

    def forward(self, features: Tensor) -> Tensor:
        return self.layer(features)[:, 0]


torch.manual_seed(0)  # a layer starts from random weights, and this seed fixes them
line = Line()
optimiser = torch.optim.SGD(line.parameters(), lr=0.3)
loss_of = nn.BCEWithLogitsLoss()  # the sigmoid and the cross-entropy in one

for _ in range(200):
    loss = loss_of(line(inputs), targets)  # 1. answer, and measure how wrong
    optimiser.zero_grad()  # 2. forget the last gradient
    loss.backward()  # 3. find the new one
    optimiser.step()  # 4. step the other way

print(f"weights {line.layer.weight.detach().numpy().round(2)}, loss {loss:.3f}")

# %% [markdown]
# It ends at nearly the same line, from another start. Every network in this book learns by those four
# lines. With more than two classes, a model gives a score for each, and the [**softmax**](glossary.md#Softmax) takes the
# sigmoid's place: it turns the scores into probabilities that add up to 1. Scores that have not
# yet been through either are called [**logits**](glossary.md#Logit).
#
# For more, see [automatic differentiation](https://d2l.ai/chapter_preliminaries/autograd.html) and [softmax
# regression](https://d2l.ai/chapter_linear-classification/softmax-regression.html).

# %% [markdown]
# ## A filter that slides along the curve

# %% [markdown]
# We chose the two features ourselves. A network finds its own, and for signals its main tool is the
# [**convolution**](glossary.md#Convolution). Take a few weights, called a **filter** or kernel. Lay them on the curve, multiply
# each by the value under it, and add up. Then slide one frame along, and do it again.

# %%
knee = curves[0]
filters = {
    "rising": np.linspace(-1, 1, 9),
    "mean": np.ones(9) / 9,
    "peak": -np.cos(np.linspace(0, 2 * np.pi, 21, endpoint=False)),
}
answers = [knee[i : i + 9] @ filters["rising"] for i in range(len(knee) - 8)]
print(f"the knee bends fastest at {np.argmax(answers) + 4}% of the cycle")

# %% tags=["hide-input", "slide"]
primer.explore_filter(
    knee,
    filters,
    "Slide the filter. Its answer is large wherever the curve has the filter's own shape. In "
    "JupyterLab you can choose another, or add your own to the cell above.",
)

# %% [markdown]
# A convolutional layer has many filters, and learns their weights. Each gives a curve of its own,
# called a **channel**, and a filter of the next layer reads all of those channels at once. Between
# two layers stands a [**ReLU**](glossary.md#ReLU), which sets every negative number to 0. Without such a bend, any number
# of layers would still draw one straight line. [**Pooling**](glossary.md#Pooling) keeps the largest of a few neighbouring
# frames, or their mean, so that later filters see more of the stride.
#
# A network takes several examples at once, which is a [**batch**](glossary.md#Batch). So its input has three axes:
# examples, channels and frames. Follow them through a small **convolutional network**, or CNN.


# %% tags=["slide"]
def new_cnn() -> nn.Sequential:
    return nn.Sequential(  # a module that runs these in turn
        nn.Conv1d(1, 4, kernel_size=9),  # four filters of nine weights and a bias
        nn.ReLU(),
        nn.MaxPool1d(3),
        nn.Conv1d(4, 6, kernel_size=5),
        nn.ReLU(),
        nn.AdaptiveAvgPool1d(1),  # the mean over all frames
        nn.Flatten(),
        nn.Linear(6, 1),  # logistic regression, on six features that are learnt
    )


batch = torch.tensor(curves[:8]).float()[:, None]  # 8 people, 1 channel, 101 frames
viz.print_shapes(new_cnn(), batch)

# %% [markdown]
# The first axis never changes, the channels grow, and the frames shrink. A filter of nine fits in only
# 93 places; **padding** the ends with zeros would keep all 101. A **stride** of 2, which has nothing to do
# with walking, would try every second place. For more, see
# [convolutions](https://d2l.ai/chapter_convolutional-neural-networks/conv-layer.html) and
# [pooling](https://d2l.ai/chapter_convolutional-neural-networks/pooling.html).

# %% [markdown]
# ## A network that overfits

# %% [markdown]
# More weights can fit more shapes, and that includes the noise. Let us invite trouble: a network with
# over six thousand weights, which reads all 101 frames, and only twelve people to learn from. At each
# step we also measure the loss on the sixty who are [**held out**](glossary.md#Held-out), and never trained on. The optimiser is
# **Adam**, which gives each weight a step of its own size, and is the usual choice.


# %%
def train(people: int, penalty: float = 0.0, device: str = "cpu") -> pd.DataFrame:
    centred = curves - curves[:people].mean(0)
    x = torch.tensor(centred / centred[:people].std()).float().to(device)
    y = torch.tensor(labels).float().to(device)[:, None]
    torch.manual_seed(0)
    network = nn.Sequential(nn.Linear(101, 64), nn.ReLU(), nn.Linear(64, 1)).to(device)
    optimiser = torch.optim.Adam(network.parameters(), 0.003, weight_decay=penalty)
    history = []
    for _ in range(300):
        loss = loss_of(network(x[:people]), y[:people])
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        with torch.no_grad():  # only looking, so record nothing
            scores = network(x[100:])
        right = ((scores > 0) == y[100:]).float().mean().item()
        history.append([loss.item(), loss_of(scores, y[100:]).item(), right])
    return pd.DataFrame(history, columns=["training", "held out", "share right"])


runs = {"12 people": train(12)}

# %% tags=["remove-input", "slide"]
viz.show(
    primer.losses_figure(runs),
    "The loss on the training people goes to zero. That on new people falls for a moment, and then "
    "rises past the 0.69 of a coin toss.",
    source=primer.SOURCE,
)

# %% [markdown]
# This is [**overfitting**](glossary.md#Overfitting). The network has learnt these twelve people, noise and all, and grows ever surer of
# answers that are wrong for others. Its training loss gives no hint of it. So the first remedy is to **hold
# people out**: that cures nothing, but it is the only way to see the illness. The second is **more people**,
# whose noise is harder to memorise. The third is a [**penalty**](glossary.md#Penalty), or weight decay, which adds the squares of
# the weights to the loss. A weight must then earn its size.

# %%
runs["100 people"] = train(100)
runs["12, with a penalty"] = train(12, penalty=0.05)
runs["100, with a penalty"] = train(100, penalty=0.05)

ends = pd.DataFrame({name: history.iloc[-1] for name, history in runs.items()}).T
print(ends.round(2))
right = (probability(features[100:], w, b) > 0.5) == labels[100:]
print(f"\nOur line, on the same held-out people: {right.mean():.2f} right")

# %% tags=["remove-input", "slide"]
viz.show(
    primer.losses_figure(runs),
    "Compare the solid curves. More people lower the whole curve. A penalty stops its rise, and "
    "pays with a higher training loss.",
    source=primer.SOURCE,
)

# %% [markdown]
# The penalty makes the network less sure, but it cannot supply what twelve people do not show. And
# see how well the line does, with three weights. That is why every chapter has a [**baseline**](glossary.md#Baseline).
#
# For more, see [generalisation](https://d2l.ai/chapter_linear-regression/generalization.html) and [weight
# decay](https://d2l.ai/chapter_linear-regression/weight-decay.html).

# %% [markdown]
# ## Train the CNN, in batches

# %% [markdown]
# So far each step has read all the training people. With thousands of examples that is slow, so a step
# reads a random few, a **mini-batch**. Its gradient is rougher, but we get many more steps. One pass
# through all the examples is an [**epoch**](glossary.md#Epoch). A `DataLoader` shuffles them and deals the batches. The four lines
# in the middle are as before.

# %% tags=["slide"]
from torch.utils.data import DataLoader, TensorDataset

scaled = (curves - curves[:100].mean()) / curves[:100].std()
strides = torch.tensor(scaled).float()[:, None]  # people x 1 channel x frames
truth = torch.tensor(labels).float()[:, None]
batches = DataLoader(TensorDataset(strides[:100], truth[:100]), 20, shuffle=True)

torch.manual_seed(0)
cnn = new_cnn()
optimiser = torch.optim.Adam(cnn.parameters(), lr=0.01)
epochs = []
for _ in range(60):
    for some_strides, their_truth in batches:
        loss = loss_of(cnn(some_strides), their_truth)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
    with torch.no_grad():
        scores = cnn(strides)
    seen, held_out = (
        loss_of(scores[:100], truth[:100]),
        loss_of(scores[100:], truth[100:]),
    )
    epochs.append([seen.item(), held_out.item()])

cnn_right = ((scores > 0) == truth)[100:].float().mean()
print(f"The CNN, on the held-out people: {cnn_right:.2f} right")

# %% tags=["remove-input", "slide"]
viz.show(
    primer.losses_figure(
        {"CNN": pd.DataFrame(epochs, columns=["training", "held out"])}, per="epoch"
    ),
    "Nobody told this network about swing or stance. Its curves are bumpy, since each batch pulls its "
    "own way. With so few weights it hardly overfits.",
    source=primer.SOURCE,
)

# %% [markdown]
# ## What the chapters add

# %% [markdown]
# Their networks train just as this one did, with a few more parts.
#
# | Part | What it does |
# |---|---|
# | [`BatchNorm1d`](glossary.md#Batch-normalisation) | Standardises each channel inside the network, as we did the features. Deep networks then learn faster. |
# | `dilation` | Leaves gaps between a filter's weights, so that five weights can span nine frames. |
# | [`Dropout`](glossary.md#Dropout) | Sets some values to 0 at random in training, against overfitting. |
# | `train()` and `eval()` | Switch those two layers between learning and answering. |
# | AdamW, `l2` | Adam, with a penalty of the size `l2` that shrinks every weight a little in each step. |
# | One cycle | The learning rate rises, and then falls to nearly nothing, so that the last steps settle. |
# | `label_smoothing` | Aims a little below certainty, so that the network does not grow too sure. |
# | [Regression](glossary.md#Regression) | The answer is a number. The network has one output, and the loss is its squared error. Ridge regression is a line with a penalty. |
# | A **method** | An object with `fit`, which learns from a data set, and `predict`. It hides the loop above, so that each [fold](glossary.md#Fold) can start afresh. |

# %% [markdown]
# ## Moving to a GPU

# %% [markdown]
# A **GPU**, or graphics card, multiplies large arrays far faster than the processor does. To use one,
# move the network and its data there with `.to(device)`, as `train` does. Both must be in the same place.
# `.item()` brings one number back, and `.cpu()` a whole tensor.

# %%
device = "cuda" if torch.cuda.is_available() else "cpu"  # on a Mac, try "mps"
print(f"on {device}:", train(12, device=device).iloc[-1].round(2).to_dict())

# %% [markdown]
# A network as small as this one gains nothing, since sending it the work takes longer than doing it. No
# chapter needs a GPU, and each uses one if it finds one. `gaitnb doctor` checks yours. For more, see
# [GPUs](https://d2l.ai/chapter_builders-guide/use-gpu.html).

# %% [markdown]
# ## Summary

# %% [markdown]
# - A model is a formula with weights. A loss says how wrong it is, and gradient descent lowers the loss.
# - PyTorch finds the gradient. A training step is always the same four lines.
# - A convolution slides a few weights along a signal. A batch has the shape examples x channels x frames.
# - With many examples, a step reads a random batch of them. An epoch is one pass through all.
# - A low training loss proves nothing. Held-out people reveal overfitting; more people and a penalty lessen it.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** All weights and the bias of a logistic regression are 0. What is its cross-entropy?
#
# <details><summary>Answer</summary>
#
# 0.69, whatever the data. Every probability is one half, and minus its logarithm is 0.69.
#
# </details>
#
# **2.** A loop has `backward` and `step`, but no `zero_grad`. What goes wrong?
#
# <details><summary>Answer</summary>
#
# PyTorch adds each new gradient to the old ones. So every step follows the sum of all earlier
# gradients, and overshoots.
#
# </details>
#
# **3.** A batch of shape (8, 1, 101) goes through `nn.Conv1d(1, 4, kernel_size=9)`. What shape comes
# out?
#
# <details><summary>Answer</summary>
#
# (8, 4, 93). There is a channel for each filter, and nine weights fit in 101 - 8 places.
#
# </details>
#
# **4.** You remove every ReLU from a network of three linear layers. What can it still learn?
#
# <details><summary>Answer</summary>
#
# Only what one linear layer can. A weighted sum of weighted sums is a weighted sum.
#
# </details>
#
# **5.** The training loss falls to 0.001. What does that say about new people?
#
# <details><summary>Answer</summary>
#
# Nothing. A large network reaches that by memorising, even if the labels are random. Only held-out
# people can tell.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#How-a-model-learns), which
# `gaitnb assign primer --out .` writes as a notebook. These go further, in this one:
#
# 1. **Too bold** (5 minutes). In the NumPy loop, set `learning_rate` to 0.003 and then to 30. Where
#    does the loss end each time?
# 2. **Too strict** (5 minutes). Try `train(100, penalty=1)`. What are both losses now, and what has
#    become of the weights?
# 3. **Other batches** (10 minutes). Train the CNN with batches of 2, and then of 100. How many steps
#    does each take in its 60 epochs, and how do the curves differ?
# 4. **Think** (10 minutes). We could stop at the step where the held-out loss is lowest. Why would that
#    loss then be too good? [Chapter 2](02_honest_evaluation.ipynb#What-does-a-peek-buy?) has the answer.
