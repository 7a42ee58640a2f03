// Where things are in the camera's space, and where to stand to see one.
import { axesOf } from "./camera.js";
import { addScaled, distance, dot, placed, vectorAt } from "./vector.js";

/** @typedef {import("./types").Vec3} Vec3 */

const MOST_OUTLINE_POINTS = 20000;

export class Places {
  /**
   * @param {import("./types").Report} report
   * @param {import("./types").Geometry} geometry
   */
  constructor(report, geometry) {
    this.report = report;
    this.geometry = geometry;
    const [low, high] = report.box;
    const middle = addScaled(low, 0.5, addScaled(high, -1, low));
    this.radius = distance(low, high) / 2 || 1;
    /** @type {number[][]} */
    const byPart = report.parts.map(() => []);
    // The large offsets cancel here, in double precision, before WebGL sees them.
    for (const [part, ...matrix] of report.placements) {
      byPart[part].push(
        ...matrix.slice(0, 9),
        ...addScaled(placed(matrix, 0, report.parts[part].origin, 1), -1, middle),
      );
    }
    this.placements = byPart.map((numbers) => new Float32Array(numbers));
  }

  /** @returns {Vec3[]} a spread of the model's points */
  outline() {
    const clouds = this.geometry.parts.map(({ points }, part) => ({ points, part }));
    this.report.items.forEach(({ kind, part }, i) => {
      if (kind === "curve")
        clouds.push(...this.geometry.strokes[i].map((points) => ({ points, part })));
    });
    const sizes = clouds.map(
      ({ points, part }) => (points.length / 3) * (this.placements[part].length / 12),
    );
    const stride = Math.ceil(sizes.reduce((a, b) => a + b, 1) / MOST_OUTLINE_POINTS);
    /** @type {Vec3[]} */
    const outline = [];
    clouds.forEach(({ points, part }, c) => {
      const count = points.length / 3;
      for (let n = 0; n < sizes[c]; n += stride)
        outline.push(
          placed(this.placements[part], Math.floor(n / count), vectorAt(points, n % count), 1),
        );
    });
    return outline.length ? outline : [[0, 0, 0]];
  }

  /**
   * @param {import("./types").Item} item
   * @param {Vec3} local its worst place
   * @returns {Vec3} the sum of its faces' normals there
   */
  normalAt(item, local) {
    const { points, normals, faces } = this.geometry.parts[item.part];
    /** @type {Vec3} */
    let sum = [0, 0, 0];
    for (const face of item.faces) {
      let nearest = faces.indexOf(face);
      if (nearest < 0) continue;
      for (let i = nearest; faces[i] === face; i++) {
        if (distance(vectorAt(points, i), local) < distance(vectorAt(points, nearest), local))
          nearest = i;
      }
      const normal = vectorAt(normals, nearest);
      const flipped = dot(sum, normal) < 0 !== (item.angle ?? 0) > 90;
      sum = addScaled(sum, flipped ? -1 : 1, normal);
    }
    return sum;
  }

  /**
   * @param {import("./types").Item} item
   * @param {import("./camera.js").Pose} from
   * @returns {import("./camera.js").Pose[]} views of its worst place, the likeliest to be clear first
   */
  posesFor(item, from) {
    const placements = this.placements[item.part];
    if (!placements.length) return [from];
    const local = addScaled(item.point, -1, this.report.parts[item.part].origin);
    const target = placed(placements, 0, local, 1);
    const reach = Math.max(
      0.02 * this.radius,
      Math.min(0.9 * (item.length || this.radius / 3), 0.45 * this.radius),
    );
    const normal = placed(placements, 0, this.normalAt(item, local), 0);
    if (Math.hypot(...normal) < 1e-3) return [{ ...from, target, reach }];
    const outward =
      dot(normal, addScaled(target, 0.05 * this.radius, axesOf(from)[2])) < 0 ? -1 : 1;
    const poses = [outward, -outward].map((sign) => {
      const [x, y, z] = addScaled([0, 0, 0], sign, normal);
      const level = Math.hypot(x, y);
      return {
        yaw: level > 0.05 * Math.abs(z) ? Math.atan2(y, x) : from.yaw,
        pitch: Math.atan2(z, level),
        target,
        reach,
      };
    });
    return [...poses, { ...from, target, reach }];
  }
}
