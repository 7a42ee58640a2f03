// The model in 3D.
import { Camera, axesOf } from "./camera.js";
import { Drawable, compile, drawAside } from "./gl.js";
import { Lines } from "./lines.js";
import { Places } from "./places.js";
import { FACE_SHADERS, LINE_SHADERS, STYLES } from "./shaders.js";
import { scaleOf } from "./scale.js";

/** A pick finds a line within this many pixels. */
const PICK_REACH = 10;
/** More rings than this would hide the model; the worst defects get them. */
const MOST_RINGS = 12;
const BACKGROUND = [0.965, 0.972, 0.98, 1];

/**
 * @param {string} colour as #rrggbb
 * @returns {number[]}
 */
function channels(colour) {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) / 255);
}

export class Viewer {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   * @param {import("./types").Report} report
   * @param {import("./types").Geometry} geometry
   * @param {import("./types").Shading} shading read at each drawing
   */
  constructor(canvas, gl, report, geometry, shading) {
    this.canvas = canvas;
    this.gl = gl;
    this.report = report;
    this.geometry = geometry;
    this.shading = shading;
    this.places = new Places(report, geometry);
    this.camera = new Camera(canvas, this.places.outline(), this.places.radius, () =>
      this.redraw(),
    );
    this.useFaces = compile(gl, FACE_SHADERS);
    this.useLines = compile(gl, LINE_SHADERS);
    this.faces = geometry.parts.map(
      (part, i) =>
        new Drawable(
          gl,
          this.places.placements[i],
          [
            [part.points, [3]],
            [part.normals, [3]],
            [part.curvatures, [2]],
            [part.faces, [1]],
          ],
          part.corners,
        ),
    );
    /** @type {Drawable[]} */
    this.lines = [];
    /** @type {{item: import("./types").Item, line: Drawable, extras: Drawable} | null} */
    this.chosen = null;
    this.pending = false;
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.BLEND);
    gl.depthFunc(gl.LEQUAL);
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @param {number[]} indices of the items to draw, the worst first */
  show(indices) {
    const { items, grades } = this.report;
    const byPart = this.report.parts.map(() => new Lines(this.report, this.geometry));
    for (const i of [...indices].reverse()) byPart[items[i].part].addItem(i);
    for (const i of indices.filter((at) => grades[items[at].grade].defect).slice(0, MOST_RINGS))
      byPart[items[i].part].addRing(i);
    for (const old of this.lines) old.free();
    this.lines = byPart.map((lines, part) => lines.upload(this.gl, this.places.placements[part]));
    this.redraw();
  }

  /** @param {number} index of an item, or -1 */
  choose(index) {
    this.chosen?.line.free();
    this.chosen?.extras.free();
    this.chosen = null;
    const item = this.report.items[index];
    if (item) {
      const [line, extras] = [
        new Lines(this.report, this.geometry),
        new Lines(this.report, this.geometry),
      ];
      line.addItem(index);
      if (item.comb >= 0) extras.addComb(index);
      if (item.kind !== "curve") extras.addRing(index);
      const placements = this.places.placements[item.part];
      this.chosen = {
        item,
        line: line.upload(this.gl, placements),
        extras: extras.upload(this.gl, placements),
      };
    }
    this.redraw();
  }

  /** Flies to the chosen item, from a side on which no other face covers it if there is one. */
  flyToChosen() {
    const { chosen, camera, canvas } = this;
    if (!chosen) return;
    const from = camera.pose;
    const poses = this.places.posesFor(chosen.item, from);
    const clear = poses.find((pose) => {
      camera.pose = pose;
      return this.itemAt(canvas.clientWidth / 2, canvas.clientHeight / 2, [chosen.line]) >= 0;
    });
    camera.pose = from;
    camera.flyTo(clear ?? poses[0]);
  }

  /**
   * @param {number} x in CSS pixels from the canvas's left
   * @param {number} y from its top
   * @param {Drawable[]} lines
   * @returns {number} the index of the nearest item that can be seen there, or -1
   */
  itemAt(x, y, lines = this.lines) {
    const { clientWidth, clientHeight } = this.canvas;
    const side = 2 * PICK_REACH + 1;
    const pixels = drawAside(
      this.gl,
      [clientWidth, clientHeight],
      [Math.round(x) - PICK_REACH, Math.round(clientHeight - y) - PICK_REACH, side, side],
      () => this.drawScene(lines, true),
    );
    let best = { away: Infinity, index: -1 };
    for (let i = 0; i < side * side; i++) {
      const index = pixels[4 * i] + 256 * pixels[4 * i + 1] + 65536 * pixels[4 * i + 2] - 1;
      const away = Math.hypot((i % side) - PICK_REACH, Math.floor(i / side) - PICK_REACH);
      if (index >= 0 && away < best.away) best = { away, index };
    }
    return best.index;
  }

  redraw() {
    if (this.pending) return;
    this.pending = true;
    requestAnimationFrame(() => this.draw());
  }

  draw() {
    const { canvas, gl, chosen } = this;
    this.pending = false;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * Math.min(devicePixelRatio, 2)),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    this.drawScene(chosen && this.shading.isolate ? [] : this.lines, false);
    if (!chosen) return;
    // The chosen item shows through whatever is in front of it; on stripes, only its ring does.
    gl.disable(gl.DEPTH_TEST);
    if (this.shading.style !== "zebra") {
      this.useLines({ swell: 5, override: [1, 1, 1, 1] });
      chosen.line.draw();
      this.useLines({ swell: 1.5, override: [0, 0, 0, 0] });
      chosen.line.draw();
    }
    this.useLines({ swell: 0.5 });
    chosen.extras.draw();
  }

  /**
   * @param {Drawable[]} lines
   * @param {boolean} picking paints each line its item's number, and faces none
   */
  drawScene(lines, picking) {
    const { gl, camera, canvas, report, shading, chosen } = this;
    const halfCanvas = [canvas.clientWidth / 2, canvas.clientHeight / 2];
    const depth = 3 * this.places.radius + Math.hypot(...camera.pose.target) + camera.pose.reach;
    const toClip = [...halfCanvas.map((half) => 1 / (half * camera.pixel())), -1 / depth];
    const placing = { view: axesOf(camera.pose).flat(), target: camera.pose.target, toClip };
    const [red, green, blue, alpha] = picking ? [0, 0, 0, 0] : BACKGROUND;
    gl.clearColor(red, green, blue, alpha);
    gl.depthMask(true);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);

    const turn = (shading.direction * Math.PI) / 180;
    const { ends, ramp } = scaleOf(report, shading);
    this.useFaces({
      ...placing,
      style: picking ? -1 : STYLES.indexOf(shading.style),
      scale: ends,
      ramp: ramp.flatMap(channels),
      stripes: [-Math.sin(turn), Math.cos(turn), shading.stripes],
      isolate: Number(shading.isolate && chosen !== null),
    });
    this.faces.forEach((faces, part) => {
      const [first = -1, second = -1] = chosen?.item.part === part ? chosen.item.faces : [];
      this.useFaces({ chosen: [first, second] });
      faces.draw();
    });

    // On stripes a line is a hair, so that it does not cover the break that it marks.
    const thin = shading.style === "zebra" && !picking;
    gl.depthMask(false);
    this.useLines({
      ...placing,
      halfCanvas,
      lift: camera.pixel() + report.chord,
      swell: 0,
      picking: Number(picking),
      override: [0, 0, 0, 0],
      grades: report.grades.flatMap((grade) => [
        ...channels(grade.colour),
        thin ? Math.min(grade.width, 1) : grade.width,
      ]),
    });
    for (const drawable of lines) drawable.draw();
  }
}
