"""Look through a data set's walks: with widgets when there is a kernel, with a menu when not."""

import ipywidgets as widgets

from gaitnb.datasets import Dataset
from gaitnb.viz.controls import explore
from gaitnb.viz.display import draw_in
from gaitnb.viz.skeleton import walk_figure


def browse_gaits(data: Dataset, caption: str) -> None:
    """Show animated walks. A page with no kernel gets the first walk of each label."""
    firsts = data.index.drop_duplicates("label")
    walks = {
        f"{first.label}, person {first.subject}": data[row] for row, first in firsts.iterrows()
    }
    explore(lambda: gait_widget(data), lambda: walk_figure(walks), caption, data.source)


def gait_widget(data: Dataset) -> widgets.VBox:
    """Menus for the gait, the person and the walk. Each offers only what the data set has."""
    gait, person, walk = (
        widgets.Dropdown(description=name, layout={"width": "17em"})
        for name in ("Gait", "Person", "Walk")
    )
    picture = widgets.Output()
    updating = False

    def offer(menu: widgets.Dropdown, options: list) -> None:
        chosen, menu.options = menu.value, options
        menu.value = chosen if chosen in options else options[0]

    def update(_: object = None) -> None:
        nonlocal updating
        if updating:  # filling one menu must not count as the reader's choice
            return
        updating = True
        try:
            offer(gait, sorted(set(data.index["label"])))
            offer(person, data.where(label=gait.value).subjects)
            walks = data.where(label=gait.value, subject=person.value)
            offer(walk, list(range(1, len(walks) + 1)))
            draw_in(picture, walk_figure({gait.value: walks[walk.value - 1]}))
        finally:
            updating = False

    update()
    for menu in (gait, person, walk):
        menu.observe(update, "value")
    return widgets.VBox([widgets.HBox([gait, person, walk]), picture])
