// Mouse, touch and keyboard on the view.
import { STANDARD_VIEWS } from "./camera.js";

/** A press that moves no further than this many pixels is a pick. */
const SLIP = 5;
const KEY_STEP = 20;

/** @typedef {import("./camera.js").Camera} Camera */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} x from the left of the window
 * @param {number} y
 * @returns {[number, number]}
 */
function fromMiddle(canvas, x, y) {
  const box = canvas.getBoundingClientRect();
  return [x - box.left - box.width / 2, y - box.top - box.height / 2];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {(x: number, y: number) => void} onPick
 */
function followPointers(canvas, camera, onPick) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let travel = 0;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    travel = pressed.size || event.button ? Infinity : 0;
    pressed.set(event.pointerId, [event.clientX, event.clientY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return;
    const [x, y] = [event.clientX - last[0], event.clientY - last[1]];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, [event.clientX, event.clientY]);
    travel += Math.hypot(x, y);
    if (other) {
      const spread = Math.hypot(event.clientX - other[0], event.clientY - other[1]);
      camera.pan(x / 2, y / 2);
      camera.zoom(
        Math.max(1, spread) / Math.max(1, Math.hypot(last[0] - other[0], last[1] - other[1])),
        ...fromMiddle(canvas, (event.clientX + other[0]) / 2, (event.clientY + other[1]) / 2),
      );
    } else if (event.shiftKey || event.buttons > 1) {
      camera.pan(x, y);
    } else if (travel > SLIP) {
      camera.orbit(x, y);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travel <= SLIP) onPick(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}

/**
 * @param {Camera} camera
 * @param {KeyboardEvent} event
 * @returns {boolean} whether the key means anything
 */
function followKey(camera, { key, shiftKey }) {
  const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[
    key
  ];
  const zoom = { "+": 1.25, "=": 1.25, "-": 0.8 }[key];
  const view = Object.keys(STANDARD_VIEWS)[Number(key) - 1];
  if (arrow) camera[shiftKey ? "pan" : "orbit"](KEY_STEP * arrow[0], KEY_STEP * arrow[1]);
  else if (zoom) camera.zoom(zoom);
  else if (view || key.toLowerCase() === "f") camera.fit(view);
  else return false;
  return true;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {(x: number, y: number) => void} onPick
 */
export function attachControls(canvas, camera, onPick) {
  followPointers(canvas, camera, onPick);
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      camera.zoom(Math.exp(-pixels / 500), ...fromMiddle(canvas, event.clientX, event.clientY));
    },
    { passive: false },
  );
  canvas.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && followKey(camera, event))
      event.preventDefault();
  });
}
