/** @typedef {import("./types").Vec3} Vec3 */

/**
 * @param {ArrayLike<number>} numbers
 * @param {number} index
 * @returns {Vec3}
 */
export function vectorAt(numbers, index) {
  return [numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]];
}

/**
 * @param {Vec3} a
 * @param {number} s
 * @param {Vec3} b
 * @returns {Vec3} a + s b
 */
export function addScaled(a, s, b) {
  return [a[0] + s * b[0], a[1] + s * b[1], a[2] + s * b[2]];
}

/**
 * @param {Vec3} a
 * @param {Vec3} b
 * @returns {number}
 */
export function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/**
 * @param {Vec3} a
 * @param {Vec3} b
 * @returns {number}
 */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/**
 * @param {ArrayLike<number>} placements twelve numbers for each
 * @param {number} index
 * @param {Vec3} a
 * @param {number} weight 1 for a point, 0 for a direction
 * @returns {Vec3}
 */
export function placed(placements, index, a, weight) {
  /** @type {Vec3} */
  let sum = [0, 0, 0];
  [...a, weight].forEach((factor, column) => {
    sum = addScaled(sum, factor, vectorAt(placements, 4 * index + column));
  });
  return sum;
}

/**
 * @param {import("./types").Comb} comb
 * @param {import("./types").Geometry["teeth"][number]} teeth
 * @param {number} index
 * @returns {Vec3}
 */
export function toothTip({ scale, longest }, { points, curvatures }, index) {
  const curvature = vectorAt(curvatures, index);
  return addScaled(
    vectorAt(points, index),
    -Math.min(scale, longest / Math.hypot(...curvature)) || 0,
    curvature,
  );
}
