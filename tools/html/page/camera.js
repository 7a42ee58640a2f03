// An orthographic camera that turns about the model's z axis. Its space is the model's, with the
// middle of the box at the origin.
import { addScaled, dot } from "./vector.js";

/**
 * @typedef {object} Pose
 * @property {number} yaw in radians, of the eye about z from +x
 * @property {number} pitch of the eye above the xy plane
 * @property {Vec3} target
 * @property {number} reach millimetres from the middle of the view to its nearer side
 */
/** @typedef {import("./types").Vec3} Vec3 */

const QUARTER = Math.PI / 2;
const FLIGHT_MS = 450;
const MARGIN = 1.12;

/** @type {Record<string, [number, number]>} */
export const STANDARD_VIEWS = {
  iso: [-QUARTER * (2 / 3), QUARTER / 3],
  front: [-QUARTER, 0],
  back: [QUARTER, 0],
  left: [2 * QUARTER, 0],
  right: [0, 0],
  top: [-QUARTER, QUARTER],
  bottom: [-QUARTER, -QUARTER],
};

/**
 * @param {{yaw: number, pitch: number}} pose
 * @returns {[Vec3, Vec3, Vec3]} right, up, and towards the eye
 */
export function axesOf({ yaw, pitch }) {
  const [c, s, level, rise] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  return [
    [-s, c, 0],
    [-c * rise, -s * rise, level],
    [c * level, s * level, rise],
  ];
}

export class Camera {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Vec3[]} outline points that a fitted view must show
   * @param {number} radius of a ball about the origin that holds the model
   * @param {() => void} onChange
   */
  constructor(canvas, outline, radius, onChange) {
    this.canvas = canvas;
    this.outline = outline;
    this.radius = radius;
    this.onChange = onChange;
    this.flight = 0;
    this.pose = this.fitted(...STANDARD_VIEWS.iso);
  }

  /** @returns {number} millimetres in a CSS pixel */
  pixel() {
    return (
      (2 * this.pose.reach) /
      Math.max(1, Math.min(this.canvas.clientWidth, this.canvas.clientHeight))
    );
  }

  /**
   * @param {number} yaw
   * @param {number} pitch
   * @returns {Pose}
   */
  fitted(yaw, pitch) {
    const sides = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    /** @type {Pose} */
    const pose = { yaw, pitch, target: [0, 0, 0], reach: 1e-3 * this.radius };
    axesOf(pose).forEach((axis, i) => {
      const along = this.outline.map((point) => dot(point, axis));
      const low = along.reduce((a, b) => Math.min(a, b));
      const high = along.reduce((a, b) => Math.max(a, b));
      pose.target = addScaled(pose.target, (low + high) / 2, axis);
      if (i < 2)
        pose.reach = Math.max(
          pose.reach,
          (MARGIN * (high - low) * Math.min(...sides)) / (2 * sides[i]),
        );
    });
    return pose;
  }

  /** @param {Partial<Pose>} change */
  move(change) {
    cancelAnimationFrame(this.flight);
    this.pose = { ...this.pose, ...change };
    this.onChange();
  }

  /**
   * @param {number} x pixels to the right
   * @param {number} y pixels down
   */
  orbit(x, y) {
    this.move({
      yaw: this.pose.yaw - x / 150,
      pitch: Math.max(-QUARTER, Math.min(QUARTER, this.pose.pitch + y / 150)),
    });
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  pan(x, y) {
    const [right, up] = axesOf(this.pose);
    this.move({
      target: addScaled(
        addScaled(this.pose.target, -x * this.pixel(), right),
        y * this.pixel(),
        up,
      ),
    });
  }

  /**
   * Keeps the place that is x and y pixels from the middle still.
   * @param {number} factor
   * @param {number} x
   * @param {number} y
   */
  zoom(factor, x = 0, y = 0) {
    this.pan(-x, -y);
    this.move({
      reach: Math.max(1e-5 * this.radius, Math.min(20 * this.radius, this.pose.reach / factor)),
    });
    this.pan(x, y);
  }

  /** @param {string} [view] a standard view; by default the present direction */
  fit(view) {
    const [yaw, pitch] = view ? STANDARD_VIEWS[view] : [this.pose.yaw, this.pose.pitch];
    this.flyTo(this.fitted(yaw, pitch));
  }

  /** @param {Pose} to */
  flyTo(to) {
    const from = this.pose;
    const turn = Math.atan2(Math.sin(to.yaw - from.yaw), Math.cos(to.yaw - from.yaw));
    const start = performance.now();
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const step = () => {
      const time = still ? 1 : Math.min(1, (performance.now() - start) / FLIGHT_MS);
      const share = time * time * (3 - 2 * time);
      this.move({
        yaw: from.yaw + share * turn,
        pitch: from.pitch + share * (to.pitch - from.pitch),
        target: addScaled(from.target, share, addScaled(to.target, -1, from.target)),
        reach: from.reach * (to.reach / from.reach) ** share,
      });
      if (time < 1) this.flight = requestAnimationFrame(step);
    };
    step();
  }
}
