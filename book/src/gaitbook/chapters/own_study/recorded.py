"""The recorded runs on ``truong``, as one table."""

from gaitbook import viz
from gaitbook.reporting.verdicts import source_of
from gaitbook.run.headline import figure_of
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import by_row
from gaitnb.evaluation import Results

QUESTIONS = {
    "label": "Healthy, orthopaedic or neurological? (%)",
    "sensor": "Which make of sensor? (%)",
    "one-make": "Healthy or orthopaedic, on one make? (%)",
    "age": "How old? (years off)",
}


def runs() -> dict[str, Results]:
    return {
        words: recorded(f"own_study_{name}_truong_subject") for name, words in QUESTIONS.items()
    }


def show_truong(methods: tuple[str, ...] = ("linear", "chosen")) -> None:
    """These methods beside the best single column, and beside knowing nothing."""
    table = {}
    for question, results in runs().items():
        rows = results.rows("balanced_accuracy") + results.rows("mae")
        scores = {row["method"]: figure_of(row) for row in rows}
        column = max(
            (scores[row["method"]] for row in rows if "task" in row), key=lambda f: f.merit
        )
        blind = scores.get("mean") or scores["commonest"]
        table[question] = {name: scores[name].text for name in methods} | {
            "the best column alone": f"{column.method.removesuffix('-only')}: {column.text}",
            "knowing nothing": blind.numbers(blind.value)[0],
        }
    viz.show(
        by_row(table),
        "Five folds of people, with 95% intervals. A percentage is a balanced accuracy, and "
        "given_label is the diagnosis.",
        source=source_of("truong") + "s",
        wrap=True,
    )
