"""Running the chapters: parameters, the record of a run, and reports."""

from gaitnb.course.checklist import show_checklist
from gaitnb.course.reports import report
from gaitnb.course.runs import Run, recorded, start

__all__ = ["Run", "recorded", "report", "show_checklist", "start"]
