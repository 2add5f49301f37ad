// Draws a page's figures as they come into view, laid out for a phone or for paper if need be.
(() => {
  const NARROW_PX = 560, PAPER_PX = 680, LEAST_FONT_PX = 10;
  const figures = new Map(); // by the element that each is drawn in
  const nameOf = (letter, id) => `${letter}axis${(id ?? letter).slice(1)}`;

  // The panels that have something in them, a walker's first and then from the top left.
  // Each knows the box that it fills.
  function panelsOf({data, layout}) {
    const panels = new Map();
    for (const trace of data.filter(trace => trace.mode !== "text")) {
      const whole = trace.type?.endsWith("3d") ? "scene" : trace.type === "scatterpolar" && "polar";
      const keys = whole ? [whole] : [nameOf("x", trace.xaxis), nameOf("y", trace.yaxis)];
      const [first, second] = keys.map(key => (layout[key] ??= {}));
      const [x, y] = whole ? [first.domain?.x, first.domain?.y] : [first.domain, second.domain];
      const isStage = whole === "scene" || (keys[1] === "yaxis" && !!second.scaleanchor);
      const hasRows = trace.type === "heatmap" && !isStage;
      panels.set(`${keys}`, {keys, whole, isStage, hasRows, x: x ?? [0, 1], y: y ?? [0, 1]});
    }
    const order = (a, b) => b.isStage - a.isStage || b.y[1] - a.y[1] || a.x[0] - b.x[0];
    return [...panels.values()].sort(order);
  }

  const isTitleOf = (panel, x, y) =>
    x >= panel.x[0] && x <= panel.x[1] && y >= panel.y[1] - 0.01 && y <= panel.y[1] + 0.07;

  // Put the panels under one another, each with its own axes, and move their titles with them.
  function stack({data, layout, frames}, panels, width) {
    const tall = layout.height - 150, plays = layout.sliders?.length && panels[0].isStage;
    const heightOf = panel => {
      if (panel.whole) return Math.min(width, 340);
      return panel.isStage ? 0.7 * width : panel.hasRows ? Math.min(tall, 270) : 135;
    };
    // Under a panel come its ticks and its title; and under a walker, Play.
    const gapUnder = panel => (plays && panel === panels[0] ? 150 : panel.hasRows ? 140 : 85);
    const total = panels.reduce((sum, panel) => sum + heightOf(panel) + gapUnder(panel), -gapUnder(panels.at(-1)));
    const titles = [
      ...(layout.annotations ?? []).filter(note => note.xref === "paper" && note.yref === "paper"),
      ...data.filter(trace => trace.name === "words" && trace.xaxis === "x4"),
    ].map(title => ({title, x: [title.x].flat()[0], y: [title.y].flat()[0]}));
    const titleOf = (letter, panel) => // only the outer panels of a grid have one
      panels.filter(other => !other.whole && `${other[letter]}` === `${panel[letter]}`)
        .map(other => layout[other.keys[+(letter === "y")]].title).find(title => title?.text);
    const named = panels.map(panel => panel.whole || [titleOf("x", panel), titleOf("y", panel)]);
    const ofEmptyPanels = titles.filter(({x, y}) => !panels.some(panel => isTitleOf(panel, x, y)));
    for (const {title} of ofEmptyPanels) if (title.yanchor === "bottom") title.visible = false;
    if (plays) { // the line that marks the time stays out of the walker
      const shapes = [layout, ...(frames ?? []).map(frame => frame.layout)].flatMap(each => each?.shapes ?? []);
      const under = 1 - (heightOf(panels[0]) + gapUnder(panels[0])) / total;
      for (const shape of shapes) if (shape.yref === "paper") shape.y1 = under;
    }
    let top = total;
    panels.forEach((panel, number) => {
      const domain = [Math.max(top - heightOf(panel), 0) / total, top / total];
      top -= heightOf(panel) + gapUnder(panel);
      if (plays && !number) placePlayer(layout, domain[0]);
      if (panel.whole) {
        layout[panel.whole].domain = {x: panel.whole === "polar" ? [0.15, 0.85] : [0, 1], y: domain};
        return;
      }
      const [x, y] = panel.keys.map(key => layout[key]), [xId, yId] = panel.keys.map(key => key.replace("axis", ""));
      const isShared = index => panels.filter(other => other.keys[index] === panel.keys[index]).length > 1;
      if (isShared(1) && !isShared(0)) { // panels that share a y axis cannot be parted without a copy
        const copy = `${number + 10}`;
        layout[`yaxis${copy}`] = {...y, domain, anchor: xId};
        Object.assign(x, {domain: [0, 1], anchor: `y${copy}`});
        data.filter(t => (t.xaxis ?? "x") === xId).forEach(t => (t.yaxis = `y${copy}`));
        return;
      }
      Object.assign(x, {domain: [0, 1], anchor: yId, showticklabels: !x.showline || x.showticklabels});
      Object.assign(y, {domain, anchor: xId, showticklabels: true});
      if (!x.title?.text) x.title = named[number][0];
      if (!y.title?.text) y.title = named[number][1];
      if (x.title?.text && !x.title.text.startsWith("t-SNE")) x.showticklabels = true;
      else if (x.title?.text) x.showticklabels = y.showticklabels = false;
      const ofTheColumn = titles.filter(({x}) => x >= panel.x[0] && x <= panel.x[1]);
      const own = titles.filter(({x, y}) => isTitleOf(panel, x, y));
      for (const {title} of own) {
        Object.assign(title, title.mode ? {x: [0.5], y: [domain[1] + 16 / total]} : {x: 0.5, y: domain[1]});
      }
      if (!own.length && ofTheColumn.length === 1 && !panel.isStage) { // one title served the whole column
        layout.annotations?.push({...ofTheColumn[0].title, x: 0.5, y: domain[1]});
      }
    });
    layout.height = total + 150;
    return total;
  }

  function placePlayer({updatemenus, sliders}, y) {
    Object.assign(updatemenus[0], {y, pad: {t: 30}});
    Object.assign(sliders[0], {y, pad: {...sliders[0].pad, t: 10}});
  }

  // Flat walkers keep their proportions, so a narrow row of them needs less height.
  function shrinkStage(layout, width) {
    const [wide, tall] = [layout.xaxis.range, layout.yaxis.range].map(ends => ends && ends[1] - ends[0]);
    if (wide && tall) layout.height = Math.min(layout.height, 190 + ((width - 56) * tall) / wide);
  }

  function forAPhone(figure, width) {
    const {data, layout} = figure;
    for (const trace of data) if (trace.type === "scatter" && trace.line?.width > 5) trace.line.width /= 2;
    for (const trace of data) if (trace.marker?.size?.[1] > 20) trace.marker.size[1] *= 0.8;
    for (const slider of layout.sliders ?? []) { // leave room for Play and Pause
      if (slider.x) Object.assign(slider, {x: 0, len: 1, pad: {...slider.pad, l: 125}});
    }
    if (layout.meta?.narrow) {
      Object.assign(layout, layout.meta.narrow, {font: {size: 11}});
      if (layout.sliders) [layout.margin.b, layout.height] = [135, layout.height + 90];
      return;
    }
    const panels = panelsOf(figure), hasColumns = new Set(panels.map(p => p.x[0])).size > 1;
    if (!hasColumns && panels[0]?.isStage && !panels[0].whole && layout.sliders) shrinkStage(layout, width);
    const plotted = hasColumns ? stack(figure, panels, width) : layout.height - 150;
    const above = pixels => 1 + pixels / plotted;
    layout.font = {size: 11};
    layout.margin = {...layout.margin, l: 48, r: Math.min(layout.margin?.r ?? 8, 70)};
    for (const [key, axis] of Object.entries(layout).filter(([key]) => /^[xy]axis/.test(key))) {
      if (axis.tickangle === 0) delete axis.tickangle;
      if (key[0] === "y" && axis.ticktext) axis.tickfont = {size: LEAST_FONT_PX};
      if (axis.title?.text) axis.title = {text: wrapped(axis.title.text, 48), font: {size: 11}};
    }
    if (layout.title?.text) layout.title.font = {size: 12};
    for (const trace of data) {
      if (trace.mode === "text" && !(trace.textfont?.size > 20)) trace.textfont = {size: LEAST_FONT_PX};
      if (trace.name === "sentence") trace.text = [`${wrapped(trace.text[0].replaceAll("<br>", " "), 62)}<br> `];
    }
    // Above the panels, from the bottom up: their titles or a sentence, the legend, and the menus.
    let used = data.some(trace => trace.name === "sentence") ? 55 : 34;
    if (!layout.legend2 && layout.showlegend !== false && !(layout.legend?.y < 0)) {
      const names = new Set(data.filter(t => t.showlegend !== false && t.name).map(t => t.name));
      layout.legend = {...layout.legend, x: 0, xanchor: "left", y: above(used), yanchor: "bottom"};
      used += names.size > 1 ? 10 + 19 * Math.ceil(names.size / 2) : 0;
    } else if (layout.legend?.y < 0) {
      Object.assign(layout.legend, {y: -55 / plotted, yanchor: "top"});
    }
    for (const menu of layout.updatemenus ?? []) {
      if (menu.buttons?.[0]?.label === "Play") continue;
      Object.assign(menu, {type: "dropdown", direction: "down", x: 0, xanchor: "left", y: above(used)});
      used += 38;
    }
    layout.height += Math.max(0, used - (layout.margin.t ?? 45));
    layout.margin.t = Math.max(used, layout.title?.text ? layout.margin.t : 0);
  }

  function wrapped(text, letters) {
    const lines = new RegExp(`(.{1,${letters}})( |$)`, "g");
    return text.includes("<br>") ? text : text.trim().replace(lines, "$1<br>").replace(/<br>$/, "");
  }

  // No controls; and since a browser prints no WebGL, a walker in 3-D is seen flat from the side.
  function forPaper({data, layout}) {
    for (const [key, values] of Object.entries(layout.meta?.printed ?? {})) {
      data.forEach((trace, number) => (trace[key] = values[number]));
    }
    if (layout.sliders?.length) layout.height -= 90;
    Object.assign(layout, {updatemenus: [], sliders: [], shapes: layout.scene ? [] : layout.shapes});
    if (!layout.scene) return;
    const {xaxis, zaxis, domain} = layout.scene, fixed = {constrain: "domain", showgrid: false};
    layout.xaxis9 = {...fixed, range: xaxis.range, domain: domain?.x, anchor: "y9", visible: false};
    layout.yaxis9 = {...fixed, range: zaxis.range, anchor: "x9", scaleanchor: "x9", ticksuffix: zaxis.ticksuffix};
    layout.margin.l = 50;
    delete layout.scene;
    data.forEach((trace, number) => {
      if (!trace.type.endsWith("3d")) return;
      const count = trace.type === "mesh3d" ? 4 : undefined; // a trunk's outline
      const solid = count && {mode: "lines", fill: "toself", fillcolor: trace.color, line: {color: trace.color}};
      const [x, y] = [trace.x, trace.z].map(values => Array.from(values).slice(0, count));
      const line = {...trace.line, width: trace.line?.width / 2.5};
      data[number] = {...trace, type: "scatter", x, y, xaxis: "x9", yaxis: "y9", line, ...solid};
      if (count) data[number].showlegend = false;
    });
  }

  // A figure takes its height at once, so that nothing moves under a reader who comes back to the page.
  function layOut(plot) {
    const width = plot.parentElement.clientWidth, figure = JSON.parse(figures.get(plot).text);
    const isNarrow = width > 0 && width < NARROW_PX;
    if (isNarrow) forAPhone(figure, width);
    if (isNarrow || matchMedia("(pointer: coarse)").matches) figure.layout.dragmode = false;
    if (figure.layout.scene) figure.layout.scene.dragmode = "turntable";
    plot.style.height = `${figure.layout.height ?? 450}px`;
    return figure;
  }

  async function draw(plot) {
    const own = figures.get(plot), width = plot.parentElement.clientWidth;
    if (!width || own.isNarrow === width < NARROW_PX) return;
    own.isNarrow = width < NARROW_PX;
    const figure = layOut(plot);
    await Plotly.newPlot(plot, figure);
    window.gaitnbOfferMenus?.(plot);
    plot.on("plotly_afterplot", () => window.gaitnbOfferMenus?.(plot));
    own.wantsToPlay = figure.play && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    plot.on("plotly_buttonclicked", ({button}) => button.method === "animate" && (own.wantsToPlay = false));
    plot.on("plotly_sliderstart", () => (own.wantsToPlay = false));
    playWhileSeen(plot);
  }

  function playWhileSeen(plot) {
    const own = figures.get(plot);
    if (!own.wantsToPlay) return;
    const timing = {...plot.layout.updatemenus[0].buttons[0].args[1], fromcurrent: false};
    Plotly.animate(plot, own.isSeen ? null : [null], timing).then(() => own.isSeen && playWhileSeen(plot), () => {});
  }

  function drawStills() {
    const root = document.documentElement.dataset;
    if (root.theme === "dark") Object.assign(root, {theme: "light", themeOnScreen: "dark"});
    for (const [plot, {text}] of figures) {
      const figure = JSON.parse(text), still = document.createElement("div");
      plot.parentElement.querySelector(".gaitnb-still")?.remove();
      forPaper(figure);
      still.className = "gaitnb-still";
      plot.after(still);
      Plotly.newPlot(still, figure.data, {...figure.layout, width: PAPER_PX}, {staticPlot: true});
    }
  }

  function removeStills() {
    const root = document.documentElement.dataset;
    if (root.themeOnScreen) root.theme = root.themeOnScreen;
    delete root.themeOnScreen;
    document.querySelectorAll(".gaitnb-still").forEach(still => still.remove());
  }

  // Say so under whatever runs off the edge.
  function markWideParts() {
    const parts = ".gaitnb-table, .wide, .pst-scrollable-table-container, div.math, mjx-container[display], pre";
    for (const part of document.querySelectorAll(parts)) {
      const sign = part.nextElementSibling?.matches(".gaitnb-more") ? part.nextElementSibling : null;
      const isWide = part.scrollWidth > part.clientWidth + 2 && getComputedStyle(part).overflowX !== "visible";
      if (isWide && !sign) part.insertAdjacentHTML("afterend", '<div class="gaitnb-more">Scroll for more →</div>');
      if (!isWide) sign?.remove();
    }
  }

  // A browser will not download a file of a site that is opened from disk, but it will run a script.
  window.gaitnbSave = (download, text) => {
    const href = URL.createObjectURL(new Blob([text], {type: "application/x-ipynb+json"}));
    Object.assign(document.createElement("a"), {href, download}).click();
  };
  addEventListener("click", event => {
    const link = event.target.closest?.('a[href$=".ipynb"]');
    if (link?.protocol !== "file:") return;
    event.preventDefault();
    document.head.append(Object.assign(document.createElement("script"), {src: `${link.href}.js`}));
  });

  window.gaitnbDraw = (id, figure) => {
    const plot = document.getElementById(id);
    figures.set(plot, {text: JSON.stringify(figure)});
    if (innerWidth < 2 * NARROW_PX) layOut(plot);
  };

  addEventListener("DOMContentLoaded", () => {
    const near = new IntersectionObserver(
      entries => entries.filter(entry => entry.isIntersecting).forEach(entry => draw(entry.target)),
      {rootMargin: "100% 0px"});
    const seen = new IntersectionObserver(entries => entries.forEach(({target, isIntersecting}) => {
      figures.get(target).isSeen = isIntersecting;
      playWhileSeen(target);
    }));
    for (const plot of figures.keys()) {
      near.observe(plot);
      seen.observe(plot);
      for (const touch of ["touchstart", "touchmove"]) { // so that an upright swipe scrolls the page
        plot.addEventListener(touch, event => (event.preventDefault = () => {}), {capture: true, passive: true});
      }
    }
    new ResizeObserver(markWideParts).observe(document.body);
  });
  addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(markWideParts));
  addEventListener("resize", () => figures.forEach((own, plot) => "isNarrow" in own && draw(plot)));
  addEventListener("beforeprint", drawStills);
  addEventListener("afterprint", removeStills);
  matchMedia("print").addEventListener("change", ({matches}) => (matches ? drawStills : removeStills)());

  document.head.insertAdjacentHTML("beforeend", `<style>
    .gaitnb-figure, .gaitnb-figure * { touch-action: pan-y pinch-zoom; }
    .gaitnb-figure [role="button"]:focus-visible { outline: 2px solid #0072B2; }
    .gaitnb-more { font: 0.75rem system-ui, sans-serif; text-align: right; opacity: 0.75; }
    @media screen { .gaitnb-still { position: fixed; left: -9999px; } }
    @media print {
      .gaitnb-figure { break-inside: avoid; }
      .gaitnb-more, .plotly-graph-div:has(+ .gaitnb-still) { display: none; }
    }
  </style>`);
})();
