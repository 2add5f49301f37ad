"""The ``gaitnb`` command. It uses argparse because typer cannot repeat a two-value option.

Each command imports what it needs when it runs, which keeps ``--help`` fast.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gaitnb import GaitnbError, __version__


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        return arguments.run(arguments) or 0
    except GaitnbError as error:
        print(f"gaitnb: {error}", file=sys.stderr)
        return arguments.refused
    except OSError as error:
        print(f"gaitnb: {error}. Check the path, its permissions and free space.", file=sys.stderr)
        return arguments.refused
    except KeyboardInterrupt:
        print("gaitnb: Interrupted. Run the same command to try again.", file=sys.stderr)
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gaitnb", description="Machine learning for gait analysis.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"gaitnb {__version__}")
    parser.set_defaults(refused=1)  # the status after an error
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    data = commands.add_parser("data", help="list and fetch public data sets")
    actions = data.add_subparsers(required=True, metavar="ACTION")
    listing = actions.add_parser("list", help="show each data set, its terms and its state")
    listing.set_defaults(run=_list)
    fetch = actions.add_parser("fetch", help="download or copy a data set", allow_abbrev=False)
    fetch.add_argument("names", nargs="+", metavar="NAME", help="from `gaitnb data list`")
    fetch.add_argument(
        "--from", dest="source", metavar="ARCHIVE_OR_FOLDER", help="use this copy, whole or partial"
    )
    fetch.set_defaults(run=_fetch)

    inspect = commands.add_parser(
        "inspect", help="show what a file holds, its events and gait parameters", allow_abbrev=False
    )
    inspect.add_argument("file", metavar="FILE", help="a recording, or a phone's folder or zip")
    inspect.add_argument("--json", action="store_true", help="print all of it as JSON")
    _add_reading(inspect)
    inspect.set_defaults(run=_inspect)

    predict = commands.add_parser(
        "predict", help="ask a saved model about new recordings", allow_abbrev=False
    )
    predict.add_argument("model", metavar="MODEL", help="its folder, such as a report's model/")
    predict.add_argument("place", metavar="FILE_OR_FOLDER", help="with or without a manifest")
    predict.add_argument("--out", metavar="FILE.csv", help="where to write; else it prints them")
    _add_reading(predict)
    predict.set_defaults(run=_predict)

    report = commands.add_parser("report", help="run a chapter as a report", allow_abbrev=False)
    report.add_argument(
        "chapter", metavar="CHAPTER", help="a name such as skeleton_pressure, or your own .ipynb"
    )
    report.add_argument(
        "-p",
        dest="parameters",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter, such as dataset, profile, methods, protocol, folds or seed",
    )
    report.add_argument(
        "--out", required=True, metavar="DIR", help="for the notebook, HTML and metrics.json"
    )
    report.add_argument("--lesson", action="store_true", help="also write the whole chapter")
    report.add_argument("--grid", metavar="FILE.yml", help="run every combination of its values")
    report.add_argument("--jobs", type=int, metavar="N", help="how many of a grid's runs at once")
    report.add_argument("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")
    report.set_defaults(run=_report)

    compare = commands.add_parser(
        "compare",
        help="say whether any method has got worse",
        description="The status is 1 if one has, 2 if the runs cannot be compared, and else 0.",
        allow_abbrev=False,
    )
    compare.add_argument("old", metavar="OLD", help="a report's folder, or a batch's")
    compare.add_argument("new", metavar="NEW", help="another, on the same data")
    compare.add_argument(
        "--tolerance", type=float, default=0, metavar="LOSS", help="such as 0.02 of accuracy (0)"
    )
    compare.add_argument("--json", action="store_true", help="print all of it as JSON")
    compare.set_defaults(run=_compare, refused=2)

    manifest = commands.add_parser("manifest", help="draft a study's manifest.csv from its names")
    manifest.add_argument("folder", metavar="FOLDER", help="with the recordings anywhere in it")
    manifest.set_defaults(run=_manifest)

    init = commands.add_parser("init", help="copy the chapters into a folder of your own")
    init.add_argument("folder", metavar="DIR", help="files that are already there are kept")
    init.set_defaults(run=_init)

    doctor = commands.add_parser(
        "doctor", help="check the installation, and try every network here", allow_abbrev=False
    )
    doctor.add_argument("--device", help="cuda, cuda:1, mps or cpu; by default the GPU, if any")
    doctor.set_defaults(run=_doctor)
    _add_teaching(commands)
    return parser


def _add_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument("--rate-hz", "--rate", metavar="HZ", help="frames per second")
    command.add_argument("--units", help="the file's units, as mm, or ms,g,deg/s")
    command.add_argument("--up", metavar="AXIS", help="the file's upward axis, as y or --up=-y")
    command.add_argument("--marker-map", metavar="FILE.yml", help="more marker names")
    command.add_argument("--person", metavar="N", help="which of several people, from 1")
    command.add_argument("--height-m", "--height", metavar="M", help="for lengths from a picture")
    command.add_argument("--cycle", action="store_true", help="the table is one normalised cycle")


def _options(given: argparse.Namespace) -> dict[str, Any]:
    from gaitnb.io.options import OPTIONS

    return {name: getattr(given, name) for name in (*OPTIONS, "cycle")}


def _add_teaching(commands: Any) -> None:
    assign = commands.add_parser("assign", help="write a student's notebook", allow_abbrev=False)
    grade = commands.add_parser(
        "grade",
        help="run and grade submitted notebooks",
        description="This runs students' code as you. The teacher's guide says how to isolate it.",
        allow_abbrev=False,
    )
    for command in (assign, grade):
        command.add_argument(
            "chapter", metavar="CHAPTER", help="a name, week1 to week5, project, or a notebook"
        )
        command.add_argument("--out", required=True, metavar="DIR", help="where to write")
        command.add_argument("--tasks", metavar="A,B", help="only these tasks and questions")
        command.add_argument("--roster", metavar="CSV", help="the platform's list of the class")
        command.add_argument(
            "--secret", metavar="TEXT", help="seeds each student's study; else you are asked"
        )
    assign.add_argument("--solutions", action="store_true", help="write the teacher's copy")
    assign.set_defaults(run=_assign)
    grade.add_argument("submissions", metavar="SUBMISSIONS", help="a folder or a zip")
    grade.add_argument("--timeout", type=float, default=20, metavar="S", help="for a cell (20)")
    grade.add_argument("--memory", type=float, default=2, metavar="GB", help="for a student (2)")
    grade.add_argument("--jobs", type=int, metavar="N", help="students to grade at once")
    grade.add_argument("--seed", type=int, metavar="N", help="for the checks' inputs")
    grade.add_argument("--attempt", default="latest", help="latest, or best")
    grade.add_argument("--due", metavar="TIME", help="the deadline, as in '2027-01-15 17:00'")
    grade.add_argument("--column", metavar="TITLE", help="the assignment in Canvas's gradebook")
    grade.set_defaults(run=_grade)


def _list(_: argparse.Namespace) -> None:
    from gaitnb.datasets.registry import registry
    from gaitnb.datasets.store import state_of
    from gaitnb.files import data_home

    print(f"Data sets are kept in {data_home()}")
    for name, entry in registry().items():
        print(f"\n{entry.notice}\n  Size:  {entry.download_mb} MB or more")
        print(f"  State: {state_of(name)}")


def _fetch(arguments: argparse.Namespace) -> None:
    from gaitnb.datasets import fetch
    from gaitnb.datasets.registry import entry_of
    from gaitnb.datasets.store import receipt_of, state_of

    entries = [entry_of(name) for name in dict.fromkeys(arguments.names)]
    failures = []
    needed = [e for e in entries if (receipt := receipt_of(e.name)) is None or receipt.partial]
    if len(needed) > 1 and arguments.source is None:
        sizes = ", ".join(f"{entry.name} {entry.download_mb}" for entry in needed)
        print(f"To download: {sum(e.download_mb for e in needed)} MB or more ({sizes}).")
    for entry in entries:
        try:
            folder = fetch(entry.name, source=arguments.source)
        except GaitnbError as error:  # one dead address must not keep back the other sets
            failures.append(str(error))
        else:
            print(f"  Saved: {folder}\n  State: {state_of(entry.name)}")
    if failures:
        raise GaitnbError("\n".join(failures))


def _inspect(arguments: argparse.Namespace) -> None:
    from gaitbook.inspection import as_text, summarise
    from gaitnb.io.detect import read_with
    from gaitnb.io.options import Reading

    reading = Reading.with_options(**_options(arguments))
    summary = summarise(read_with(Path(arguments.file), reading))
    _print(json.dumps(summary, indent=1, allow_nan=False) if arguments.json else as_text(summary))


def _predict(given: argparse.Namespace) -> None:
    from gaitbook.reporting.answers import write_answers

    _print(write_answers(given.model, given.place, given.out, _options(given)))


def _print(text: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"  # a console may lack the letters of a name
    print(text.encode(encoding, errors="replace").decode(encoding))


def _report(arguments: argparse.Namespace) -> None:
    import gaitbook
    from gaitbook.run.catalogue import check_name

    check_name(arguments.chapter)
    parameters: dict[str, str] = {}
    for name, value in arguments.parameters:
        if parameters.setdefault(name, value) != value:
            raise GaitnbError(f"The parameter {name} is given twice. Keep one of its values.")
    where = {
        "out": Path(arguments.out),
        "scheduler": arguments.scheduler,
        "lesson": arguments.lesson,
    }
    if arguments.grid is not None:
        paths = gaitbook.batch(
            arguments.chapter, arguments.grid, parameters, jobs=arguments.jobs, **where
        )
    elif arguments.jobs is not None:
        raise GaitnbError("--jobs is for a --grid. For one report's folds, give -p jobs N.")
    else:
        paths = gaitbook.report(arguments.chapter, parameters, **where)
    print(*paths, sep="\n")


def _compare(given: argparse.Namespace) -> int:
    from gaitbook import compare

    comparison = compare(given.old, given.new, tolerance=given.tolerance)
    _print(comparison.as_json() if given.json else comparison.as_text())
    return comparison.status


def _manifest(given: argparse.Namespace) -> None:
    from gaitnb.datasets.drafting import draft_manifest

    _print(draft_manifest(Path(given.folder).expanduser()))


def _init(given: argparse.Namespace) -> None:
    from gaitbook import init

    for path in init(given.folder):
        print(f"Kept your own {path}")
    print(f"The chapters are in {given.folder}. Go there, and run: jupyter lab")


def _doctor(given: argparse.Namespace) -> None:
    from gaitbook.run.doctor import examine

    examine(given.device)


def _assign(given: argparse.Namespace) -> None:
    from gaitbook import assign
    from gaitbook.teaching.exercise import read_exercise

    choices = {name: getattr(given, name) for name in ("tasks", "solutions", "roster")}
    secret = given.secret if given.solutions else _secret(given)
    path = assign(given.chapter, out=given.out, secret=secret, **choices)
    print(path)
    for name in read_exercise(given.chapter).only(given.tasks).files(secrets=given.solutions):
        print(path.parent / name)


def _secret(given: argparse.Namespace) -> str | None:
    from gaitbook.teaching.exercise import personal_exercises
    from gaitbook.teaching.secrecy import asked_secret

    if given.secret is None and given.roster and given.chapter in personal_exercises():
        return asked_secret()
    return given.secret


def _grade(given: argparse.Namespace) -> None:
    from gaitbook import grade
    from gaitbook.teaching.returning import record_of
    from gaitbook.teaching.secrecy import hide_command

    hide_command(given.secret)
    paths = grade(
        given.chapter,
        given.submissions,
        out=given.out,
        tasks=given.tasks,
        timeout_s=given.timeout,
        memory_gb=given.memory,
        jobs=given.jobs,
        seed=given.seed,
        secret=_secret(given),
        **{name: getattr(given, name) for name in ("roster", "attempt", "due", "column")},
    )
    print(*paths, sep="\n")
    print(*record_of(paths[0].parent)["summary"], sep="\n", file=sys.stderr)
