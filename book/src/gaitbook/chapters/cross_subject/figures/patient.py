"""Plotly's figure widget, made to wait for a busy browser."""

from copy import deepcopy
from typing import Any

import plotly.graph_objects as go
from traitlets import Unicode

LOADER = """export default () => {
  let loading;
  return {
    initialize(context) {
      const script = new Blob([context.model.get("_plotly_esm")], {type: "text/javascript"});
      loading = import(URL.createObjectURL(script)).then(async ({default: given}) => {
        const widget = typeof given === "function" ? await given() : given;
        await widget.initialize?.(context);
        return widget;
      });
    },
    async render({model, el, ...more}) {
      const remove = await (await loading).render({model, el, ...more});
      el.style.height = `${model.get("_widget_layout").height}px`;
      const cell = new ResizeObserver(() => dispatchEvent(new Event("resize")));
      cell.observe(el);
      return () => (cell.disconnect(), remove?.());
    },
  };
};"""


class PatientFigure(go.FigureWidget):
    """anywidget gives a script two seconds to load, and otherwise leaves the widget blank.

    Plotly's is several megabytes, so anywidget gets a small one that loads it with no deadline.
    That also tells Plotly when the cell's width changes, since it watches only the window's.
    """

    _esm = LOADER
    _plotly_esm = Unicode(str(go.FigureWidget._esm)).tag(sync=True)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        """A page that is reloaded asks for the whole state, and gets the figure as it is now."""
        if key is None and self._trait_values.get("_widget_data"):
            self._trait_values["_widget_data"] = deepcopy(self._data)  # without sending it twice
        return super().get_state(key, drop_defaults)

    def send_whole(self) -> None:
        """Call this after changing a new figure: a script that is still loading misses changes."""
        self._widget_data = deepcopy(self._data)
