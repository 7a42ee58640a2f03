// The shading here and in ../../render/shade.c is the same, so that a PNG shows what the page does.

export const STYLES = ["plain", "zebra", "gaussian", "mean", "radius"];

const PLACING = `#version 300 es
layout(location = 0) in vec3 placeX;
layout(location = 1) in vec3 placeY;
layout(location = 2) in vec3 placeZ;
layout(location = 3) in vec3 placeOrigin;
uniform mat3 view;
uniform vec3 target;
uniform vec3 toClip;

vec3 clipped(vec3 point) {
  return toClip * ((mat3(placeX, placeY, placeZ) * point + placeOrigin - target) * view);
}
`;

export const FACE_SHADERS = [
  `${PLACING}
layout(location = 4) in vec3 point;
layout(location = 5) in vec3 normal;
layout(location = 6) in vec2 curvatures;
layout(location = 7) in float face;
uniform vec2 chosen;
out vec3 seenNormal;
out vec2 principal;
flat out int highlight;

void main() {
  gl_Position = vec4(clipped(point), 1);
  mat3 place = mat3(placeX, placeY, placeZ);
  seenNormal = (transpose(inverse(place)) * normal * length(placeX)) * view;
  principal = curvatures / length(placeX);
  highlight = face == chosen.x ? 1 : face == chosen.y ? 2 : 0;
}`,
  `#version 300 es
precision highp float;
in vec3 seenNormal;
in vec2 principal;
flat in int highlight;
uniform float style;
uniform float isolate;
uniform vec3 stripes; // the axis in the view's plane, and how many dark ones there are about it
uniform vec2 scale;
uniform vec3 ramp[5];
out vec4 colour;

float light(vec3 n) {
  return 0.5 + 0.28 * n.z + 0.27 * max(dot(n, vec3(-0.42, 0.66, 0.62)), 0.0);
}

vec3 zebra(vec3 n) {
  float phase = stripes.z * acos(clamp(2.0 * n.z * dot(n.xy, stripes.xy), -1.0, 1.0)) / 3.14159265;
  float blur = max(fwidth(phase), 1e-5);
  float white = clamp((abs(fract(phase) - 0.5) - 0.25) / blur + 0.5, 0.0, 1.0);
  return vec3(mix(0.1, 0.97, mix(white, 0.5, smoothstep(0.25, 0.6, blur))));
}

// Curvature counts as positive where the surface bulges towards the eye.
vec3 mapped(vec2 k) {
  float share = style == 2.0 ? 0.5 + 0.5 * sign(k.x * k.y) * sqrt(abs(k.x * k.y) / scale.x)
              : style == 3.0 ? 0.5 + 0.25 * (k.x + k.y) / scale.x
              : log(1.0 / max(max(abs(k.x), abs(k.y)), 1e-20) / scale.x) / log(scale.y / scale.x);
  if (isnan(k.x + k.y)) return vec3(0.6);
  float at = 4.0 * clamp(share, 0.0, 1.0);
  int stop = min(int(at), 3);
  return mix(ramp[stop], ramp[stop + 1], at - float(stop));
}

void main() {
  float facing = seenNormal.z < 0.0 ? -1.0 : 1.0;
  vec3 n = dot(seenNormal, seenNormal) > 0.0 ? facing * normalize(seenNormal) : vec3(0, 0, 1);
  vec3 tint = highlight == 1 ? vec3(1, 0.9, 0.62) : vec3(0.68, 0.87, 0.98);
  vec3 shade = style == 0.0 ? light(n) * (highlight > 0 ? tint : vec3(0.84, 0.86, 0.89))
             : style == 1.0 ? zebra(n) * (highlight > 0 ? mix(tint, vec3(1), 0.4) : vec3(1))
             : mapped(-facing * principal) * (0.7 + 0.3 * light(n));
  if (isolate > 0.0 && highlight == 0) discard;
  colour = style < 0.0 ? vec4(0) : vec4(shade, 1);
}`,
];

// A segment is a rectangle about its two ends, rounded in the fragment shader; one with no length
// is a dot, or a ring if it is hollow.
export const LINE_SHADERS = [
  `${PLACING}
layout(location = 4) in vec3 start;
layout(location = 5) in vec3 end;
layout(location = 6) in vec4 traits; // item, grade, size, hollow
uniform vec2 halfCanvas;
uniform float lift;
uniform vec4 grades[16]; // colour and width
uniform float swell;
uniform float picking;
uniform vec4 override;
out vec2 offset;
flat out vec3 shape; // length, radius, hollow
flat out vec4 paint;

void main() {
  vec4 grade = grades[int(traits.y)];
  vec3 a = clipped(start), b = clipped(end);
  vec2 along = (b.xy - a.xy) * halfCanvas;
  float radius = 0.5 * (grade.a * traits.z + swell), span = length(along);
  along = span > 1e-4 ? along / span : vec2(1, 0);
  vec2 corner = (radius + 1.0) * vec2((gl_VertexID & 1) * 2 - 1, (gl_VertexID & 2) - 1);
  gl_Position = vec4(corner.x < 0.0 ? a : b, 1);
  gl_Position.xy += (corner.x * along + corner.y * vec2(-along.y, along.x)) / halfCanvas;
  gl_Position.z += toClip.z * lift * (1.0 + radius * (traits.w > 0.0 ? 2.0 : 0.7));
  offset = corner + vec2(corner.x < 0.0 ? 0.0 : span, 0);
  shape = vec3(span, radius, traits.w);
  int code = int(traits.x) + 1;
  paint = picking > 0.0 ? vec4(vec3(code & 255, (code >> 8) & 255, code >> 16) / 255.0, 1)
        : override.a > 0.0 ? override : vec4(grade.rgb, 1);
}`,
  `#version 300 es
precision highp float;
in vec2 offset;
flat in vec3 shape;
flat in vec4 paint;
uniform float picking;
out vec4 colour;

void main() {
  float away = length(vec2(offset.x - clamp(offset.x, 0.0, shape.x), offset.y));
  float inside = shape.z > 0.0 ? min(shape.y - away, away - shape.y + 2.0) : shape.y - away;
  float cover = clamp(inside / length(dFdx(offset)) + 0.5, 0.0, 1.0);
  if (cover <= 0.0) discard;
  colour = vec4(paint.rgb, picking > 0.0 ? 1.0 : paint.a * cover);
}`,
];
