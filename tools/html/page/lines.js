// Joints, knots, markers and combs as segments for the line shader.
import { Drawable } from "./gl.js";
import { addScaled, toothTip, vectorAt } from "./vector.js";

/** @typedef {import("./types").Vec3} Vec3 */

/** Multiples of a grade's width. */
const SIZES = { joint: 1, edge: 1, curve: 1, knot: 0.7, dot: 3, ring: 4.5, tooth: 0.4 };

export class Lines {
  /**
   * @param {import("./types").Report} report
   * @param {import("./types").Geometry} geometry
   */
  constructor(report, geometry) {
    this.report = report;
    this.geometry = geometry;
    /** @type {number[]} */
    this.numbers = [];
  }

  /**
   * @param {Vec3} start
   * @param {Vec3} end
   * @param {number[]} traits item, grade, size and whether it is hollow
   */
  addSegment(start, end, traits) {
    this.numbers.push(...start, ...end, ...traits);
  }

  /** @param {number} index of an item */
  addItem(index) {
    const { grade, kind } = this.report.items[index];
    for (const stroke of this.geometry.strokes[index]) {
      const last = stroke.length / 3 - 1;
      const traits = [index, grade, SIZES[last ? kind : "dot"], 0];
      for (let i = 0; i < Math.max(last, 1); i++)
        this.addSegment(vectorAt(stroke, i), vectorAt(stroke, Math.min(i + 1, last)), traits);
    }
  }

  /** @param {number} index of an item, whose worst place is ringed */
  addRing(index) {
    const { grade, part, point } = this.report.items[index];
    const local = addScaled(point, -1, this.report.parts[part].origin);
    this.addSegment(local, local, [
      index,
      grade,
      (SIZES.ring * 4) / this.report.grades[grade].width,
      1,
    ]);
  }

  /** @param {number} index of an item that has a comb */
  addComb(index) {
    const item = this.report.items[index];
    const comb = this.report.combs[item.comb];
    const { points } = this.geometry.teeth[item.comb];
    const curve = this.report.grades.findIndex((grade) => grade.key === "curve");
    const tip = (/** @type {number} */ i) => toothTip(comb, this.geometry.teeth[item.comb], i);
    for (let i = 0; i < comb.teeth; i++) {
      this.addSegment(vectorAt(points, i), tip(i), [index, curve, SIZES.tooth, 0]);
      if (i === 0) continue;
      this.addSegment(tip(i - 1), tip(i), [index, curve, SIZES.knot, 0]);
      this.addSegment(vectorAt(points, i - 1), vectorAt(points, i), [index, curve, SIZES.curve, 0]);
    }
    for (const knot of comb.knots) {
      const local = addScaled(knot.point, -1, this.report.parts[comb.part].origin);
      this.addSegment(local, local, [index, knot.grade, SIZES.dot, 0]);
    }
  }

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Float32Array} placements
   * @returns {Drawable}
   */
  upload(gl, placements) {
    const segments = new Float32Array(this.numbers);
    const count = segments.length / 10;
    const vertices = new Float32Array(4 * segments.length);
    const corners = new Uint32Array(6 * count);
    for (let i = 0; i < count; i++) {
      const segment = segments.subarray(10 * i, 10 * i + 10);
      for (let k = 0; k < 4; k++) vertices.set(segment, 10 * (4 * i + k));
      corners.set(
        [0, 1, 2, 2, 1, 3].map((k) => 4 * i + k),
        6 * i,
      );
    }
    return new Drawable(gl, placements, [[vertices, [3, 3, 4]]], corners);
  }
}
