/** The view of an explorer, below its controls: the plots, the readout and the buttons. */

/** @import { Model } from "./frame.js" */
import { add, addButton, label, write } from "./dom.js";
import { curvesOf } from "./figure.js";
import { unpack } from "./frame.js";
import { assistKeyboard } from "./keyboard.js";
import { Listen } from "./listen.js";
import { Plots } from "./plots.js";

/** @param {{model: Model, el: HTMLElement}} view */
function render({ model, el }) {
  const life = new AbortController();
  let moves = 0;
  const plots = new Plots(
    el,
    (panel, move) => {
      // As a trait, because ipywidgets merges those while the kernel is busy. Messages would queue stale frames.
      model.set("move", { panel, ...move, serial: ++moves });
      model.save_changes();
    },
    life.signal,
  );
  const readout = add("div", "readout", el);
  const problem = add("div", "problem", el);
  [readout.role, problem.role] = ["status", "alert"];

  const toolbar = add("div", "toolbar", el);
  addButton("Reset", toolbar, () => {
    for (const figure of plots.figures) figure.zoom = {};
    setHold(false);
    model.send({ reset: true });
  });
  const hold = addButton("Hold", toolbar, () => setHold(hold.ariaPressed !== "true"));
  hold.title = "Keep the present curves as ghosts, to compare with another setting";
  /** @param {boolean} on */
  function setHold(on) {
    label(hold, "aria-pressed", String(on));
    for (const figure of plots.figures) figure.hold(on);
  }
  setHold(false);
  const save = addButton("Save picture", toolbar, () => plots.save());
  const listen = new Listen(model, toolbar, el, life.signal);
  const advice = add("span", "advice", toolbar);
  advice.textContent = "Hover to read, drag to zoom, double-click to zoom out.";

  function show() {
    if (!model.get("frame").byteLength) return model.send({ redraw: true }); // a busy page can miss the first frame
    const frame = unpack(model.get("frame"));
    plots.show(frame); // first, since drawing text makes the browser catch up with any change to the page
    write(readout, frame.readouts.join("\n"));
    write(problem, frame.problem);
    save.hidden = !frame.panels.length;
    hold.hidden = !frame.panels.some((panel) => curvesOf(panel).length);
    advice.hidden = !frame.panels.some(({ axes }) => axes);
    listen.show(frame.sounds);
  }
  model.on("change:frame", show);
  show();
  assistKeyboard(el, life.signal);
  return () => life.abort();
}

export default { render };
