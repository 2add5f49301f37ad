"""The front page's scoreboard: each paper's claim beside our recorded runs."""

from dataclasses import dataclass, field
from html import escape
from statistics import mean

from IPython.display import HTML, display

from gaitnb.course.runs import recorded
from gaitnb.course.verdicts import published
from gaitnb.viz.display import NOT_MATHS
from gaitnb.viz.tables import percent

__all__ = ["show_scoreboard"]

HEADINGS = ("Ours (%)", "Baseline (%)", "Data", "Protocol")
STYLE = """<style>
.scoreboard table { width: 100%; font-size: 0.9rem; border-collapse: collapse; }
.scoreboard table :is(th, td) { text-align: left; padding: 0.15em 0.5em; }
.scoreboard tbody th { font-weight: normal; padding-top: 0.9em; border-top: 1px solid #888; }
.scoreboard .command { font: 0.72rem monospace; padding-bottom: 0.7em; overflow-wrap: anywhere; }
</style>"""


@dataclass(frozen=True)
class Entry:
    """A ``claim``, and the recorded ``runs`` in which ``method`` tests it."""

    who: str
    claim: str
    method: str
    runs: tuple[str, ...]
    metric: str = "accuracy"
    baseline: str = "linear"
    tags: dict[str, str] = field(default_factory=dict)

    def rows(self) -> list[dict[str, str]]:
        """For each run, the text under each of ``HEADINGS``, and its ``command``."""
        rows = []
        for run in map(recorded, self.runs):
            data, trained = run.content["dataset"], run.content.get("train_on")
            real = f"real: {data['name']}{' (a sample)' if data['partial'] else ''}"
            protocol = run.content["parameters"]["protocol"]
            ours, plain = (
                percent(run.value(name, self.metric, **self.tags))
                for name in (self.method, self.baseline)
            )
            cells = [
                ours,
                f"{plain} {self.baseline}",
                "simulated" if data["simulated"] else real,
                f"{protocol}, trained on {trained['name']}" if trained else protocol,
            ]
            rows.append(dict(zip(HEADINGS, cells, strict=True), command=run.content["command"]))
        return rows


def _both(chapter: str, real: str, protocol: str = "subject") -> tuple[str, ...]:
    return tuple(f"{chapter}_{data}_{protocol}" for data in ("simulated", real))


def entries() -> list[Entry]:
    """The five papers, of which one makes two claims, and the book's own model."""
    fused = published("barbiero_zane")["table_5"]["hybrid-3step"]["accuracy"]
    features = mean(published("jeon")["agfv"]["balanced_accuracy"])
    gu = published("gu")["accuracy"]
    f1 = 100 * mean(scores[2] for scores in published("mu")["patterns"]["ms-dann"].values())
    return [
        Entry(
            "Barbiero and Zane",
            f"{fused}% accuracy on six gaits, from a skeleton and footprints, on jun-azure",
            "hybrid-3step",
            ("skeleton_pressure_jun-azure_paper", "skeleton_pressure_jun-azure_subject"),
        ),
        Entry(
            "Jeon, Lee and Koo",
            f"{features:.1f}% balanced accuracy on five features of a stride, on their own data",
            "agfv",
            _both("anomalous_features", "jun-azure"),
            metric="balanced_accuracy",
        ),
        Entry(
            "Gu et al.",
            f"{gu['mocap']['proposed']:.1f}% accuracy on new people, on their own motion capture",
            "proposed",
            _both("cross_subject", "jun-azure"),
        ),
        Entry(
            "Gu et al.",
            f"{gu['rgbd']['proposed-cs']:.1f}% accuracy from their own depth camera, when motion "
            "capture teaches it",
            "proposed-cs",
            ("cross_modal_simulated_subject",),
            tags={"modality": "rgbd"},
        ),
        Entry(
            "Mu et al.",
            f"an F1 of {f1:.0f}% with the sensor in a new position, on their own data",
            "ms-dann",
            _both("imu_position_pattern", "dsads", "paper"),
            metric="f1",
            baseline="source-only",
        ),
        Entry(
            "Bonetto et al.",
            f"{published('bonetto')['accuracy']['seq2seq-cnn']:.0f}% accuracy on one person's "
            "strides, of which half are unusual, on their own data",
            "seq2seq-cnn",
            _both("phone_anomaly", "dsads"),
            metric="balanced_accuracy",
            baseline="svm",
        ),
        Entry(
            "This book",
            "the accuracy of our own bone-net on the six gaits, for new people and a new camera",
            "bone-net",
            ("benchmark_jun-azure_subject", "benchmark_jun-kinect2_subject"),
        ),
    ]


def show_scoreboard() -> None:
    """Show each claim with our figures for it, and the commands that make those again."""
    wide = f'colspan="{len(HEADINGS)}"'
    lines = ["<thead><tr>", *(f"<th>{heading}</th>" for heading in HEADINGS), "</tr></thead>"]
    for entry in entries():
        lines.append(f"<tbody><tr><th {wide}><b>{entry.who}:</b> {escape(entry.claim)}.</th></tr>")
        for row in entry.rows():
            ours, *others = (escape(row[heading]) for heading in HEADINGS)
            lines += [f"<tr><td><b>{ours}</b></td>", *(f"<td>{c}</td>" for c in others), "</tr>"]
            lines.append(f'<tr><td {wide} class="command">{escape(row["command"])}</td></tr>')
        lines.append("</tbody>")
    display(
        HTML(f'{STYLE}<div class="scoreboard {NOT_MATHS}"><table>{"".join(lines)}</table></div>')
    )
