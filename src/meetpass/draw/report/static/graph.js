// An interactive train graph. It knows nothing of the page around it.

import { AXIS_ROOM, headroom, paintBackdrop } from "./backdrop.js";
import { Frame } from "./frame.js";
import { listenToKeys, listenToPointer } from "./gestures.js";
import { freshContext, make } from "./helpers.js";
import { Lettering } from "./lettering.js";
import { Overview } from "./overview.js";
import { buildScene, findAt, withSpans } from "./scene.js";
import { StationColumn } from "./stations.js";
import { Tip } from "./tip.js";
import { paintMarks, paintTrains } from "./trains.js";

const KEYS_HELP = "Train graph. Left and right pan, plus and minus zoom, 0 shows all, N and P step through the trains.";
const MOST_IDLE_TRACKS = 12; // a larger station shows only the tracks that are used
const MOST_TO_HOLD = 40;

export class TrainGraph {
  options = { hidden: [], spacing: "distance", earlier: false };
  selected = [];
  hovered = null;
  dragged = null;
  lettering = new Lettering();
  #canvas = Object.assign(make("canvas"), { tabIndex: 0, role: "application", ariaLabel: KEYS_HELP });
  #tip = new Tip();
  #plot = make("div", "graph-plot", this.#canvas, this.#tip.element);
  #open = new Set(); // names of the stations that show their tracks
  #resizing = new ResizeObserver(() => this.#arrange());
  #spot = null;
  #request = 0;
  #hooks;
  #column;
  #overview;
  #scene;

  /**
   * Draw `data`, as graph_data makes it, in `element`. Every hook is optional:
   *   onSelect(ids)        the reader has picked trains out, or none;
   *   onDrag(id, seconds)  a train is being held that much later than it runs;
   *   onDrop(id, seconds)  it was let go there. Trains can be dragged only if this is given,
   *                        and the line springs back unless setData brings new times.
   *   onCancel()           the drag ended without a move.
   */
  constructor(element, data, hooks = {}) {
    this.#hooks = hooks;
    this.frame = new Frame(data.whole, data.opening);
    this.#overview = new Overview(this.frame, (time) => this.#centre(time, this.frame.end - this.frame.start));
    element.classList.add("graph");
    element.replaceChildren(this.#plot, this.#overview.element);
    listenToPointer(this, this.#canvas);
    listenToKeys(this, this.#canvas);
    this.setData(data);
    this.#resizing.observe(this.#plot);
  }

  get draggable() { return Boolean(this.#hooks.onDrop); }

  /** Show new data, keeping the zoom, the selection and the open stations. */
  setData(data) {
    const [trains, earlier] = [withSpans(data.trains), withSpans(data.earlier)];
    const byId = new Map(trains.map((train) => [train.id, train]).reverse()); // a train before its clock-face copies
    this.data = { ...data, trains, earlier, byId, planned: trains.some((train) => !train.wished) };
    this.selected = this.selected.filter((id) => byId.has(id));
    this.#spot = null;
    const widen = ([first, last], { start, end }) => [Math.min(first, start), Math.max(last, end)];
    this.frame.whole = earlier.reduce(widen, data.whole);
    this.frame.show(this.frame.start, this.frame.end - this.frame.start);
    this.#overview.setData(this.data);
    this.#column?.element.remove();
    this.#column = new StationColumn(this.data, (station) => this.toggleStation(station));
    this.#plot.append(this.#column.element);
    this.#arrange();
  }

  /** Show another line. The hours on show stay only if the reader has chosen them. */
  setLine(data) {
    const { frame } = this;
    const [first, last] = this.data.opening;
    const span = frame.end - frame.start;
    const isChosen = span < frame.allowed(Infinity) - 1 && Math.abs(frame.start - first) + Math.abs(frame.end - last) > 1;
    this.setData(data);
    if (!isChosen) this.#show(data.opening[0], data.opening[1] - data.opening[0]);
  }

  /** Any of `hidden` (positions of groups), `spacing` ("distance" or "time") and `earlier`. */
  setOptions(options) {
    Object.assign(this.options, options);
    this.#arrange();
  }

  toggleStation(station) {
    const { name } = this.data.stations[station];
    if (!this.#open.delete(name)) this.#open.add(name);
    this.#arrange();
  }

  /** Pick trains out, without calling onSelect. */
  select(ids) {
    this.selected = ids;
    this.#spot = null;
    this.#changed();
  }

  /** Move to a time, close enough to see, and ring the place: a station or a point between two. */
  goTo(time, place, ids = []) {
    this.select(ids);
    this.#spot = { time, place };
    const lengths = ids.map((id) => this.data.byId.get(id)).map(({ start, end }) => end - start);
    this.#centre(time, Math.min(this.frame.end - this.frame.start, 3 * 3600, 3 * Math.max(600, ...lengths)));
  }

  /** Pick a train out and bring all of it into view. */
  showTrain(id, part = this.data.byId.get(id)) {
    const { start, end } = part;
    const { frame } = this;
    this.select([id]);
    if (start < frame.start || end > frame.end) {
      this.#centre((start + end) / 2, Math.max(frame.end - frame.start, 1.2 * (end - start)));
    }
  }

  pan(pixels) {
    this.#show(this.frame.start + pixels / this.frame.scale, this.frame.end - this.frame.start);
  }

  /** Zoom in by `factor`, holding the time at `x` still. */
  zoom(factor, x = (this.frame.left + this.frame.right) / 2) {
    const { frame } = this;
    const span = frame.allowed((frame.end - frame.start) / factor);
    this.#show(frame.time(x) - (span * (x - frame.left)) / (frame.right - frame.left), span);
  }

  fit() { this.#show(0, Infinity); }

  destroy() {
    this.#resizing.disconnect();
    cancelAnimationFrame(this.#request);
    this.#plot.parentElement.replaceChildren();
  }

  // What the gestures call.

  hitAt(x, y) { return findAt(this.#scene, x, y); }

  /** In a crowd every press is on some train, so only one that is picked out can be held. */
  canHold(id) { return this.draggable && (this.selected.includes(id) || this.#scene.traces.length <= MOST_TO_HOLD); }

  hover(x, y) {
    const hit = x === undefined ? null : this.hitAt(x, y);
    if (hit) this.#tip.show(hit, this.#scene, x, y);
    else this.#tip.hide();
    this.#canvas.classList.toggle("pointing", Boolean(hit?.train));
    if (this.hovered !== (this.hovered = hit?.train?.id ?? null)) this.#repaint();
  }

  choose(ids) {
    this.select(ids);
    this.#hooks.onSelect?.(ids);
  }

  /** Choose the next train to start, or the previous one, and tell of it. */
  step(direction) {
    const shown = [...this.data.byId.values()].filter(({ group }) => !this.options.hidden.includes(group));
    shown.sort((a, b) => a.start - b.start);
    const current = shown.findIndex(({ id }) => id === this.selected[0]);
    const train = current < 0 ? shown.find(({ end }) => end >= this.frame.start) : shown[current + direction];
    if (!train) return;
    this.showTrain(train.id);
    this.#hooks.onSelect?.([train.id]);
    this.#tip.show({ train }, this.#scene, this.frame.x(train.end), this.frame.y(train.calls[0][0]));
  }

  drag(id, seconds) {
    const shift = Math.max(seconds, -this.data.byId.get(id).calls[0][1]); // not before 00:00
    if (this.dragged?.shift === shift) return;
    this.dragged = { id, shift };
    this.#changed();
    this.#hooks.onDrag?.(id, shift);
  }

  drop() {
    const { dragged } = this;
    if (!dragged?.shift) return this.cancelDrag();
    this.dragged = null;
    this.#changed();
    this.#hooks.onDrop(dragged.id, dragged.shift);
  }

  cancelDrag() {
    const { dragged } = this;
    this.dragged = null;
    this.#changed();
    if (dragged) this.#hooks.onCancel?.();
  }

  #centre(time, span) { this.#show(time - this.frame.allowed(span) / 2, span); }

  #show(start, span) {
    this.frame.show(start, span);
    this.#changed();
  }

  #changed() {
    this.#tip.hide();
    this.#repaint();
  }

  #repaint() { this.#request ||= requestAnimationFrame(() => this.#paint()); }

  /** For each open station its tracks, and a last lane, null, for trains that have none. */
  #lanes() {
    const lanes = new Map();
    this.data.stations.forEach(({ name, tracks }, station) => {
      if (!this.#open.has(name)) return;
      const used = new Set(this.data.trains.map(({ calls }) => calls.find(([at]) => at === station)?.[3]));
      const shown = [...tracks.keys()].filter((track) => tracks.length <= MOST_IDLE_TRACKS || used.has(track));
      lanes.set(station, used.has(null) ? [...shown, null] : shown);
    });
    return lanes;
  }

  #arrange() {
    const { data, frame } = this;
    const [lanes, top] = [this.#lanes(), headroom(data)];
    const opened = [...lanes.values()].reduce((sum, each) => sum + Frame.depth(each), 0);
    const names = (data.look.namePitch + 1) * data.stations.length;
    this.#plot.style.minHeight = `${top + Math.max(200, names) + opened + AXIS_ROOM}px`;
    const { clientWidth: width, clientHeight: height } = this.#plot;
    frame.left = this.#column.measure(this.#canvas.getContext("2d"), width);
    frame.right = Math.max(frame.left + 1, width - 24);
    const shares = data.spacings[this.options.spacing] ?? data.spacings.time;
    frame.arrange(shares, lanes, data.look.rowPitch, top, Math.max(top + 1, height - AXIS_ROOM - 2));
    this.#column.arrange(frame);
    this.lettering.forget();
    this.#tip.hide();
    this.#paint();
  }

  #paint() {
    cancelAnimationFrame(this.#request);
    this.#request = 0;
    const context = freshContext(this.#canvas);
    const scene = (this.#scene = buildScene(this.data, this.frame, this));
    paintBackdrop(context, scene);
    this.#column.paint(context, this.frame);
    paintTrains(context, scene);
    this.lettering.paint(context, scene);
    paintMarks(context, scene, this.#spot);
    this.#overview.paint();
  }
}
