// Turns the mouse, touch and keys on the canvas into calls on a TrainGraph.

const SLOP = 4; // pixels that a press may wander and still be a click
const DRAG_STEP = 60; // seconds

export function listenToPointer(graph, canvas) {
  const fingers = new Map();
  let press = null;
  const apart = () => Math.abs([...fingers.values()].reduce((a, b) => a - b)) + 20;

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, event.offsetX);
    const hit = graph.hitAt(event.offsetX, event.offsetY);
    const pinching = fingers.size > 1;
    if (pinching) graph.cancelDrag();
    press = { x: event.offsetX, hit, moved: pinching, id: graph.canHold(hit?.train?.id) && !pinching ? hit?.train?.id : undefined };
  });

  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    if (!fingers.has(pointerId)) return graph.hover(x, y);
    if (!press.moved && Math.abs(x - press.x) < SLOP) return;
    press.moved = true;
    const [last, before] = [fingers.get(pointerId), apart()];
    fingers.set(pointerId, x);
    if (press.id !== undefined) {
      graph.drag(press.id, Math.round((x - press.x) / graph.frame.scale / DRAG_STEP) * DRAG_STEP);
    } else if (fingers.size === 2) {
      const [, still] = [...fingers].find(([id]) => id !== pointerId);
      graph.zoom(apart() / before, still);
    } else {
      graph.pan(last - x);
    }
  });

  canvas.addEventListener("pointerup", (event) => {
    if (!fingers.delete(event.pointerId)) return;
    if (press.moved) return graph.drop();
    graph.choose(press.hit?.train ? [press.hit.train.id] : (press.hit?.trains ?? []));
    graph.hover(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", ({ pointerId }) => fingers.delete(pointerId) && graph.cancelDrag());
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && graph.hover());
  canvas.addEventListener("dblclick", ({ offsetX }) => graph.zoom(2, offsetX));
  canvas.addEventListener("wheel", (event) => turnWheel(graph, event), { passive: false });
}

function turnWheel(graph, event) {
  const { frame } = graph;
  if (event.offsetX < frame.left) return;
  const [dx, dy] = [event.deltaX, event.deltaY].map((delta) => delta * (event.deltaMode ? 16 : 1));
  if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) graph.pan(dx || dy);
  // With everything on show there is no further out to go, so the page scrolls.
  else if (dy > 0 && !event.ctrlKey && frame.end - frame.start >= frame.allowed(Infinity) - 1) return;
  else graph.zoom(Math.exp(-Math.max(-200, Math.min(200, dy * (event.ctrlKey ? 4 : 1))) / 450), event.offsetX);
  event.preventDefault();
}

export function listenToKeys(graph, canvas) {
  const sideways = (direction, { shiftKey }) => {
    if (!shiftKey || !graph.draggable || graph.selected.length !== 1) return graph.pan(direction * 80);
    graph.drag(graph.selected[0], direction * DRAG_STEP);
    graph.drop();
  };
  const keys = {
    ArrowLeft: (event) => sideways(-1, event),
    ArrowRight: (event) => sideways(1, event),
    "+": () => graph.zoom(1.5),
    "=": () => graph.zoom(1.5),
    "-": () => graph.zoom(1 / 1.5),
    0: () => graph.fit(),
    n: () => graph.step(1),
    p: () => graph.step(-1),
    Escape: () => {
      graph.cancelDrag();
      graph.choose([]);
    },
  };
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    keys[event.key](event);
    event.preventDefault();
  });
}
