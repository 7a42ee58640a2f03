// The controls above the view.
import { STANDARD_VIEWS } from "./camera.js";
import { attachControls } from "./controls.js";
import { byId, find, html } from "./dom.js";
import { scaleBar, scaleOf } from "./scale.js";
import { Viewer } from "./viewer.js";

/**
 * @param {Viewer} viewer
 */
function applyShading(viewer) {
  const number = (/** @type {string} */ id) => find(id, HTMLInputElement).valueAsNumber;
  const { shading, report } = viewer;
  shading.style = find("style", HTMLSelectElement).value;
  shading.direction = number("direction");
  shading.stripes = report.stripes / 2 ** number("width");
  shading.range = 10 ** number("range");
  shading.isolate = find("isolate", HTMLInputElement).checked;
  const mapped = !["plain", "zebra"].includes(shading.style);
  byId("zebra-controls").hidden = shading.style !== "zebra";
  byId("map-controls").hidden = byId("scale").hidden = !mapped;
  if (mapped) byId("scale").replaceChildren(...scaleBar(scaleOf(report, shading)));
  viewer.redraw();
}

/** @param {string} cause */
function giveUpView(cause) {
  document.body.classList.add("no-view");
  byId("view-problem").textContent = `${cause} The table and the plots still work.`;
  byId("view-problem").hidden = false;
}

/**
 * @param {import("./types").Report} report
 * @param {import("./types").Geometry} geometry
 * @param {(index: number) => void} onPick
 * @returns {Viewer | null}
 */
export function openView(report, geometry, onPick) {
  const canvas = find("canvas", HTMLCanvasElement);
  // Printing and saving the picture both read it after it has been shown.
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
  if (!gl) {
    giveUpView("This browser has no WebGL 2, so there is no 3D view.");
    return null;
  }
  canvas.addEventListener("webglcontextlost", () =>
    giveUpView("The browser took the 3D view away; reload to get it back."),
  );
  const shading = {
    style: "plain",
    direction: 0,
    stripes: report.stripes,
    range: 1,
    isolate: false,
  };
  const viewer = new Viewer(canvas, gl, report, geometry, shading);
  attachControls(canvas, viewer.camera, (x, y) => onPick(viewer.itemAt(x, y)));
  const views = find("views", HTMLSelectElement);
  views.append(
    ...Object.keys(STANDARD_VIEWS).map((name) =>
      html("option", { value: name }, name[0].toUpperCase() + name.slice(1)),
    ),
  );
  views.addEventListener("change", () => {
    viewer.camera.fit(views.value);
    views.value = "";
  });
  byId("fit").addEventListener("click", () => viewer.camera.fit());
  byId("toolbar").addEventListener("input", () => applyShading(viewer));
  applyShading(viewer);
  return viewer;
}
