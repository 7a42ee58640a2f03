// What the command writes into a page; see ../audit_page.c, ../scene_data.c and ../batch_page.c.

export type Vec3 = [number, number, number];

/** How a kind of joint or knot is named and drawn. */
export interface Grade {
  key: string;
  label: string;
  meaning: string;
  colour: string;
  width: number;
  defect: boolean;
}

export interface Part {
  name: string;
  /** A packed coordinate q stands for origin + step * q. */
  origin: Vec3;
  step: number;
  /** Vertices, then triangles, of each face. */
  faces: number[];
}

/** A joint, a knot, a free edge or a curve: a row of the table and a line in the view. */
export interface Item {
  kind: "joint" | "knot" | "edge" | "curve";
  title: string;
  grade: number;
  part: number;
  /** Places in the part's list of faces. */
  faces: number[];
  point: Vec3;
  gap: number | null;
  angle: number | null;
  curvature: number | null;
  length: number | null;
  note: string;
  /** Left out until smooth knots are asked for. */
  quiet: boolean;
  /** How many packed points each of its strokes has. */
  strokes: number[];
  /** How many packed stations its plots have. */
  stations: number;
  /** Its place in the list of combs, or -1. */
  comb: number;
}

export interface Comb {
  part: number;
  teeth: number;
  /** Millimetres of tooth for each 1/mm of curvature. */
  scale: number;
  /** A tooth is cut short at this. */
  longest: number;
  /** The axes of the plane that the curve is drawn flat in. */
  plane: [Vec3, Vec3];
  knots: { point: Vec3; grade: number }[];
}

export interface Report {
  file: string;
  summary: string;
  verdict: string;
  status: "pass" | "fail" | "error";
  record: [string, string][];
  notes: string[];
  tolerances: { gap: number; angle: number; crease: number };
  grades: Grade[];
  ramps: { diverging: string[]; sequential: string[] };
  scales: { gaussian: number; mean: number; radius: [number, number] };
  stripes: number;
  box: [Vec3, Vec3];
  chord: number;
  parts: Part[];
  /** Each is a part's place in its list, then the x, y and z axes and the origin that it is given. */
  placements: number[][];
  items: Item[];
  combs: Comb[];
}

export interface PartGeometry {
  points: Float32Array;
  normals: Float32Array;
  curvatures: Float32Array;
  /** The face of each vertex. */
  faces: Float32Array;
  corners: Uint32Array;
}

/** Points are relative to their part's origin. */
export interface Geometry {
  parts: PartGeometry[];
  /** For each item. */
  strokes: Float32Array[][];
  /** For each item: distance along, gap, angle, curvature jump and its tolerance at each station. */
  stations: Float32Array[];
  /** For each comb: a point and a curvature vector at each tooth. */
  teeth: { points: Float32Array; curvatures: Float32Array }[];
}

export interface Shading {
  style: string;
  /** Of the stripes, in degrees. */
  direction: number;
  stripes: number;
  /** Multiplies the scale of a curvature map. */
  range: number;
  isolate: boolean;
}

export interface Finding {
  rule: string;
  /** Or "accepted", by a baseline. */
  severity: string;
  value: number | null;
  size: string;
  where: string;
}

export interface FileResult {
  file: string;
  status: "pass" | "fail" | "error";
  error: string | null;
  errors: number;
  warnings: number;
  /** Of its findings, listed or not. */
  total: number;
  findings: Finding[];
}

export interface RuleTotal {
  rule: string;
  meaning: string;
  severity: string;
  files: number;
  findings: number;
  worst: string;
}

/** The last line of a batch; each line before it is a FileResult. */
export interface BatchTotals {
  rules: RuleTotal[];
  record: [string, string][];
}
