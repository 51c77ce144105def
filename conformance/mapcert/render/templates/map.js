// Pans and zooms each map. Shapes scale with it; symbols, labels and pins keep their size.
document.querySelectorAll(".map").forEach(figure => {
  const one = selector => figure.querySelector(selector), all = selector => [...figure.querySelectorAll(selector)];
  const svg = one(".picture");
  const { width, height } = svg.viewBox.baseVal, FINE = 1000, schematic = !svg.dataset.metres;
  const home = { x: width / 2, y: height / 2, zoom: 1 }, widen = one(".widen");
  const symbols = all("marker path");
  const labels = all(".labels text").map(element => (
    { element, x: +element.getAttribute("x"), y: +element.getAttribute("y"), zoom: +element.dataset.zoom }));
  const pins = new Map(all(".pins a").map(element => {
    const [x, y] = element.getAttribute("transform").slice("translate(".length, -1).split(" ").map(Number);
    return [element.id, { element, x, y }];
  }));
  let view = { ...home }, drag = null, dragged = false;

  // A schematic spreads only along the line.
  const across = () => schematic ? 1 : view.zoom * (widen?.checked ? +widen.value : 1);
  const onScreen = ({ x, y }) => [width / 2 + (x - view.x) * view.zoom, height / 2 + (y - view.y) * across()];
  const inFrame = event => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

  function redraw() {
    const [left, top] = onScreen({ x: 0, y: 0 });
    one(".world").setAttribute("transform", `matrix(${view.zoom / FINE} 0 0 ${across() / FINE} ${left} ${top})`);
    for (const symbol of symbols) symbol.setAttribute("transform", `scale(${FINE / view.zoom} ${FINE / across()})`);
    for (const label of labels) {
      const [x, y] = onScreen(label);
      const shown = label.zoom <= view.zoom && x > -99 && x < width + 99 && y > -20 && y < height + 20;
      label.element.classList.toggle("far", !shown);
      if (shown) { label.element.setAttribute("x", x); label.element.setAttribute("y", y); }
    }
    for (const pin of pins.values()) pin.element.setAttribute("transform", `translate(${onScreen(pin).join(" ")})`);
    if (!schematic) redrawScale();
  }

  function redrawScale() {
    const metres = svg.dataset.metres / view.zoom, most = 140 * metres, power = 10 ** Math.floor(Math.log10(most));
    const length = +(power * ([5, 2].find(factor => factor * power <= most) ?? 1)).toPrecision(1);
    const [bar, text] = one(".scale").children;
    bar.setAttribute("d", `M0-5v5h${length / metres}v-5`);
    text.textContent = length >= 1000 ? `${length / 1000} km` : `${length} m`;
    one(".north").classList.toggle("off", Boolean(widen?.checked));
  }

  function shift(dx, dy) {
    view.x -= dx / view.zoom;
    view.y -= dy / across();
  }

  function zoom(factor, about = home) {
    const dx = about.x - home.x, dy = about.y - home.y;
    shift(-dx, -dy);
    view.zoom = Math.min(4096, Math.max(1 / 64, view.zoom * factor));
    shift(dx, dy);
    redraw();
  }

  function reset() {
    view = { ...home };
    redraw();
  }

  function locate(id) {
    const pin = pins.get(id);
    for (const mark of all("[data-finding]")) {
      mark.classList.toggle("chosen", mark.dataset.finding === pin.element.dataset.finding);
    }
    pin.element.parentNode.append(pin.element);
    view = { x: pin.x, y: schematic ? home.y : pin.y, zoom: Math.max(view.zoom, schematic ? 2 : 4) };
    redraw();
    figure.scrollIntoView({ block: "center" });
    svg.focus({ preventScroll: true });
  }

  svg.addEventListener("pointerdown", event => { drag = event.button ? null : inFrame(event); dragged = false; });
  svg.addEventListener("pointermove", event => {
    if (!drag || !event.buttons) return;
    const at = inFrame(event);
    // A click on a pin may tremble a little.
    if (!dragged && Math.hypot(at.x - drag.x, at.y - drag.y) < 4) return;
    svg.setPointerCapture(event.pointerId);
    shift(at.x - drag.x, at.y - drag.y);
    [drag, dragged] = [at, true];
    redraw();
  });
  svg.addEventListener("pointerup", () => { drag = null; });
  svg.addEventListener("dragstart", event => event.preventDefault());
  svg.addEventListener("dblclick", event => zoom(event.shiftKey ? 1 / 2 : 2, inFrame(event)));
  svg.addEventListener("wheel", event => {
    // Otherwise the map would trap whoever scrolls down the page.
    if (document.activeElement !== svg && !event.ctrlKey) return;
    event.preventDefault();
    zoom(2 ** (-event.deltaY / (event.deltaMode ? 8 : 250)), inFrame(event));
  }, { passive: false });
  svg.addEventListener("keydown", event => {
    const move = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] }[event.key];
    const factor = { "+": 2, "=": 2, "-": 1 / 2 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(move || factor)) return;
    event.preventDefault();
    if (move) shift(...move);
    zoom(factor ?? 1);
  });
  one(".zoom-in").addEventListener("click", () => zoom(2));
  one(".zoom-out").addEventListener("click", () => zoom(1 / 2));
  one(".zoom-reset").addEventListener("click", reset);
  widen?.addEventListener("change", redraw);
  for (const link of document.querySelectorAll(`a[href^="#${figure.id}-pin"]`)) link.addEventListener("click", event => {
    event.preventDefault();
    locate(link.getAttribute("href").slice(1));
  });
  for (const box of all(".legend input")) {
    box.hidden = false;
    box.addEventListener("change", () => {
      for (const element of all(`[data-layer="${box.value}"]`)) element.classList.toggle("off", !box.checked);
    });
  }

  // Paper gets the whole map, true in aspect.
  let onHold = null;
  addEventListener("beforeprint", () => {
    onHold = [view, widen?.checked];
    if (widen) widen.checked = false;
    reset();
  });
  addEventListener("afterprint", () => {
    view = onHold[0];
    if (widen) widen.checked = onHold[1];
    redraw();
  });
  svg.classList.add("live");
  one(".tools").hidden = false;
});
