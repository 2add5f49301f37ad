"""Figures and tables, in one look, that work in JupyterLab, in the book and in a report."""

from gaitnb.viz.browser import browse_gaits
from gaitnb.viz.codes import box_figure, code_maps, lines_figure
from gaitnb.viz.cycles import cycles_figure, errors_figure
from gaitnb.viz.diagram import flow_diagram
from gaitnb.viz.display import literal, say, show, show_source
from gaitnb.viz.faults import features_figure, limps_figure
from gaitnb.viz.generation import explore_generation, generation_figure, views_figure
from gaitnb.viz.inputs import cleaning_figure, inputs_figure, window_figure
from gaitnb.viz.learning import LiveCurve, curves_figure, learning_curve, rebuilt_figure
from gaitnb.viz.mounting import examples_figure, explore_mounting, mounting_figure, people_figure
from gaitnb.viz.patients import force_figure
from gaitnb.viz.phone import explore_stages, rotation_figure, stages_figure
from gaitnb.viz.retargeting import RetargetingWidget, explore_retargeting, retargeting_figure
from gaitnb.viz.saliency import crops_figure, saliency_figure
from gaitnb.viz.scores import (
    accuracy_figure,
    confusion_figure,
    intervals_figure,
    protocol_figure,
    scoreboard_figure,
    shares_figure,
)
from gaitnb.viz.shapes import print_shapes
from gaitnb.viz.signals import (
    events_figure,
    moving_figure,
    phases_figure,
    signal_table,
    signals_figure,
)
from gaitnb.viz.simulation import explore_simulator, simulation_figure
from gaitnb.viz.skeleton import walk_figure
from gaitnb.viz.sticks import (
    explore_latent,
    explore_people,
    gait_vector_figure,
    latent_figure,
    radar_figure,
)
from gaitnb.viz.tables import class_table, score_table
from gaitnb.viz.thresholds import explore_threshold, roc_figure, score_histograms, threshold_figure

__all__ = [
    "LiveCurve",
    "RetargetingWidget",
    "accuracy_figure",
    "box_figure",
    "browse_gaits",
    "class_table",
    "cleaning_figure",
    "code_maps",
    "confusion_figure",
    "crops_figure",
    "curves_figure",
    "cycles_figure",
    "errors_figure",
    "events_figure",
    "examples_figure",
    "explore_generation",
    "explore_latent",
    "explore_mounting",
    "explore_people",
    "explore_retargeting",
    "explore_simulator",
    "explore_stages",
    "explore_threshold",
    "features_figure",
    "flow_diagram",
    "force_figure",
    "gait_vector_figure",
    "generation_figure",
    "inputs_figure",
    "intervals_figure",
    "latent_figure",
    "learning_curve",
    "limps_figure",
    "lines_figure",
    "literal",
    "mounting_figure",
    "moving_figure",
    "people_figure",
    "phases_figure",
    "print_shapes",
    "protocol_figure",
    "radar_figure",
    "rebuilt_figure",
    "retargeting_figure",
    "roc_figure",
    "rotation_figure",
    "saliency_figure",
    "say",
    "score_histograms",
    "score_table",
    "scoreboard_figure",
    "shares_figure",
    "show",
    "show_source",
    "signal_table",
    "signals_figure",
    "simulation_figure",
    "stages_figure",
    "threshold_figure",
    "views_figure",
    "walk_figure",
    "window_figure",
]
