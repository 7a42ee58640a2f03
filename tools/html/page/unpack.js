// Reads back what ../pack.c wrote: base64 of a zlib stream, holding JSON or rows of integers.
import { byId } from "./dom.js";

const NORMAL_STEPS = 32767;
const DROPPED_FLOAT_BITS = 12;
const DROPPED_STATION_BITS = 6;

/**
 * @param {string} id
 * @returns {Promise<Uint8Array>}
 */
async function inflate(id) {
  const text = atob((byId(id).textContent ?? "").trim());
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Each integer is a signed varint: its difference from the same column of the row before. */
class Rows {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  /**
   * @param {number} count
   * @param {number} columns
   * @returns {Int32Array}
   */
  integers(count, columns) {
    const values = new Int32Array(count * columns);
    for (let i = 0; i < values.length; i++) {
      let code = 0;
      for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
        byte = this.bytes[this.at++];
        code |= (byte & 127) << shift;
      }
      values[i] = (i >= columns ? values[i - columns] : 0) + ((code >>> 1) ^ -(code & 1));
    }
    return values;
  }

  /**
   * @param {number} count
   * @param {number} step
   * @returns {Float32Array}
   */
  vectors(count, step) {
    return new Float32Array(this.integers(count, 3)).map((value) => value * step);
  }

  /**
   * @param {number} count
   * @param {number} columns
   * @param {number} dropped low bits that were left off each float
   * @returns {Float32Array}
   */
  floats(count, columns, dropped = DROPPED_FLOAT_BITS) {
    return new Float32Array(this.integers(count, columns).map((bits) => bits << dropped).buffer);
  }
}

/**
 * @param {Rows} rows
 * @param {import("./types").Part} part
 * @returns {import("./types").PartGeometry}
 */
function unpackPart(rows, part) {
  const total = (/** @type {number} */ column) =>
    part.faces.reduce((sum, count, i) => sum + (i % 2 === column ? count : 0), 0);
  const [vertices, triangles] = [total(0), total(1)];
  const geometry = {
    points: new Float32Array(3 * vertices),
    normals: new Float32Array(3 * vertices),
    curvatures: new Float32Array(2 * vertices),
    faces: new Float32Array(vertices),
    corners: new Uint32Array(3 * triangles),
  };
  for (let face = 0, vertex = 0, corner = 0; 2 * face < part.faces.length; face++) {
    const count = part.faces[2 * face];
    geometry.points.set(rows.vectors(count, part.step), 3 * vertex);
    geometry.normals.set(rows.vectors(count, 1 / NORMAL_STEPS), 3 * vertex);
    geometry.curvatures.set(rows.floats(count, 2), 2 * vertex);
    geometry.faces.fill(face, vertex, vertex + count);
    for (const index of rows.integers(3 * part.faces[2 * face + 1], 1))
      geometry.corners[corner++] = vertex + index;
    vertex += count;
  }
  return geometry;
}

/** @returns {Promise<{report: import("./types").Report, geometry: import("./types").Geometry}>} */
export async function unpackReport() {
  const [text, bytes] = await Promise.all([inflate("packed-report"), inflate("packed-geometry")]);
  /** @type {import("./types").Report} */
  const report = JSON.parse(new TextDecoder().decode(text));
  const rows = new Rows(bytes);
  const parts = report.parts.map((part) => unpackPart(rows, part));
  const strokes = [];
  const stations = [];
  for (const item of report.items) {
    strokes.push(item.strokes.map((count) => rows.vectors(count, report.parts[item.part].step)));
    stations.push(rows.floats(item.stations, 5, DROPPED_STATION_BITS));
  }
  const teeth = report.combs.map((comb) => ({
    points: rows.vectors(comb.teeth, report.parts[comb.part].step),
    curvatures: rows.floats(comb.teeth, 3),
  }));
  return { report, geometry: { parts, strokes, stations, teeth } };
}
