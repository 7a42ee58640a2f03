// The little of WebGL 2 that the view needs.

/** @typedef {Record<string, number[] | number>} Uniforms */

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string[]} sources of the vertex and the fragment shader
 * @returns {(uniforms: Uniforms) => void} makes the program current and sets these uniforms
 */
export function compile(gl, sources) {
  const program = gl.createProgram();
  [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((type, i) => {
    const shader = gl.createShader(type);
    if (!shader) throw new Error("WebGL made no shader");
    gl.shaderSource(shader, sources[i]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(String(gl.getProgramInfoLog(program)));

  /** @type {Record<number, (at: WebGLUniformLocation | null, values: number[]) => void>} */
  const senders = {
    [gl.FLOAT]: (at, values) => gl.uniform1fv(at, values),
    [gl.FLOAT_VEC2]: (at, values) => gl.uniform2fv(at, values),
    [gl.FLOAT_VEC3]: (at, values) => gl.uniform3fv(at, values),
    [gl.FLOAT_VEC4]: (at, values) => gl.uniform4fv(at, values),
    [gl.FLOAT_MAT3]: (at, values) => gl.uniformMatrix3fv(at, false, values),
  };
  /** @type {Record<string, (values: number[]) => void>} */
  const setters = {};
  for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
    const uniform = gl.getActiveUniform(program, i);
    if (!uniform) continue;
    const at = gl.getUniformLocation(program, uniform.name);
    setters[uniform.name.replace("[0]", "")] = (values) => senders[uniform.type](at, values);
  }
  return (uniforms) => {
    gl.useProgram(program);
    for (const [name, value] of Object.entries(uniforms)) setters[name]([value].flat());
  };
}

/** Triangles, drawn once for each placement. */
export class Drawable {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {Float32Array} placements
   * @param {[Float32Array, number[]][]} arrays each with the sizes of the attributes that it
   *     interleaves; these take the locations from 4 on
   * @param {Uint32Array} corners
   */
  constructor(gl, placements, arrays, corners) {
    this.gl = gl;
    this.corners = corners.length;
    this.placements = placements.length / 12;
    this.array = gl.createVertexArray();
    gl.bindVertexArray(this.array);
    /** @type {WebGLBuffer[]} */
    this.buffers = [];
    this.upload(gl.ELEMENT_ARRAY_BUFFER, corners);
    let location = 0;
    for (const [numbers, sizes] of /** @type {typeof arrays} */ ([
      [placements, [3, 3, 3, 3]],
      ...arrays,
    ])) {
      this.upload(gl.ARRAY_BUFFER, numbers);
      const stride = sizes.reduce((sum, size) => sum + 4 * size, 0);
      let offset = 0;
      for (const size of sizes) {
        gl.enableVertexAttribArray(location);
        gl.vertexAttribPointer(location, size, gl.FLOAT, false, stride, offset);
        gl.vertexAttribDivisor(location++, numbers === placements ? 1 : 0);
        offset += 4 * size;
      }
    }
  }

  /**
   * @param {number} target
   * @param {Float32Array | Uint32Array} numbers
   */
  upload(target, numbers) {
    const buffer = this.gl.createBuffer();
    this.buffers.push(buffer);
    this.gl.bindBuffer(target, buffer);
    this.gl.bufferData(target, numbers, this.gl.STATIC_DRAW);
  }

  draw() {
    const { gl } = this;
    if (!this.corners || !this.placements) return;
    gl.bindVertexArray(this.array);
    gl.drawElementsInstanced(gl.TRIANGLES, this.corners, gl.UNSIGNED_INT, 0, this.placements);
  }

  free() {
    for (const buffer of this.buffers) this.gl.deleteBuffer(buffer);
    this.gl.deleteVertexArray(this.array);
  }
}

/**
 * Runs `draw` on a scratch picture of this size, and reads one square of it back.
 * @param {WebGL2RenderingContext} gl
 * @param {[number, number]} size
 * @param {[number, number, number, number]} square left, bottom, width and height
 * @param {() => void} draw
 * @returns {Uint8Array}
 */
export function drawAside(gl, size, square, draw) {
  const frame = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, frame);
  const stores = [
    [gl.RGBA8, gl.COLOR_ATTACHMENT0],
    [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
  ].map(([format, use]) => {
    const store = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, store);
    gl.renderbufferStorage(gl.RENDERBUFFER, format, ...size);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, use, gl.RENDERBUFFER, store);
    return store;
  });
  gl.viewport(0, 0, ...size);
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(...square);
  draw();
  const pixels = new Uint8Array(4 * square[2] * square[3]);
  gl.readPixels(...square, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  gl.disable(gl.SCISSOR_TEST);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  for (const store of stores) gl.deleteRenderbuffer(store);
  gl.deleteFramebuffer(frame);
  return pixels;
}
