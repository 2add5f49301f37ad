// How Plotly's figures behave, on a page and in JupyterLab alike.
window.gaitnbOfferMenus ??= (() => {
  const BUTTONS = ".updatemenu-button, .updatemenu-header, .updatemenu-dropdown-button";
  const offer = (within = document) => within.querySelectorAll(BUTTONS).forEach(button => {
    button.setAttribute("tabindex", 0);
    button.setAttribute("role", "button");
  });

  // Plotly's menus know only the mouse.
  addEventListener("keydown", event => {
    if (event.key === "Tab") offer();
    const button = event.target.closest?.(BUTTONS);
    if (!button || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    const plot = button.closest(".js-plotly-plot");
    button.dispatchEvent(new MouseEvent("click", {bubbles: true}));
    offer(plot);
    if (button.matches(".updatemenu-header")) {
      plot.gaitnbMenu = button;
      plot.querySelector(".updatemenu-dropdown-button")?.focus();
    } else if (button.matches(".updatemenu-dropdown-button")) {
      plot.gaitnbMenu?.focus();
    }
  }, true);

  // Over a 3-D walker, the wheel and a finger scroll the page. Only the mouse turns the walker.
  for (const kind of ["wheel", "touchstart", "touchmove", "touchend"]) {
    const keepFromPlotly = event => event.target.closest?.(".gl-container") && event.stopPropagation();
    addEventListener(kind, keepFromPlotly, {capture: true, passive: true});
  }

  // A browser has only 16 contexts for 3-D, so give one back when a widget replaces its walker.
  const release = plot => {
    const scene = plot._fullLayout?.scene?._scene, context = scene?.glplot?.gl;
    scene?.destroy();
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  };
  new MutationObserver(changes => changes.forEach(({target, removedNodes}) => {
    if (!removedNodes.length || !target.closest?.(".widget-output")) return;
    for (const node of removedNodes) {
      if (!node.isConnected) node.querySelectorAll?.(".js-plotly-plot").forEach(release);
    }
  })).observe(document.documentElement, {childList: true, subtree: true});
  return offer;
})();
