import { expect } from 'chai';
import { differences } from '../../examples/images/total-variation.js';
import { InputError, matrixGame, quadraticGame } from '../../src/index.js';
import { operatorOf, scattered } from '../support/operators.js';
import { solve } from '../support/solve.js';
import { farthest } from '../support/twins.js';
import { GRAD_X, GRAD_Y, userGame } from '../support/user-game.js';
import { rejection } from '../support/watched.js';

const BOTH = `${GRAD_X}\n${GRAD_Y}`;

export const checks = {
  async "an operator's shader is refined to Float64, also in scaled variables"({ options }) {
    const units = (i) => 100 ** (i % 4);
    const uneven = scattered(6, 5, (entry, i) => entry * units(i));
    const P = { diagonal: uneven.map((_, i) => units(i) ** 2) };
    for (const problem of [
      matrixGame(operatorOf(scattered(6, 5))),
      quadraticGame({ A: operatorOf(uneven), P, Q: 1, c: [1, 2, 3, 4, 5] }),
    ]) {
      const settings = { method: 'pdhg', tolerance: 1e-11 };
      const [found, onCpu] = [await solve(problem, { ...options, ...settings }), await solve(problem, settings)];
      expect(found.status).equal('converged');
      expect(found.gpuGradients).above(found.gradients / 2);
      expect(found.value).closeTo(onCpu.value, 1e-10);
    }
  },

  async "mistakes in an operator's shader are named"({ options }) {
    const sound = differences(6);
    for (const [wgsl, message] of [
      [sound.wgsl.replace('pixel >= SIDE', 'pixel > SIDE'), /disagree on multiply\[6\]/],
      [sound.wgsl.replace('fn multiplyTransposed', 'fn transposed'), /must define fn multiplyTransposed/],
    ]) {
      const error = await rejection(solve(matrixGame({ ...sound, wgsl }), options));
      expect(error).instanceOf(InputError);
      expect(error.message).match(message);
    }
  },

  async "mistakes in a user's shader are named"({ options }) {
    const storage = '@group(1) @binding(0) var<storage, read> table: array<f32>;';
    const mistakes = [
      [`${GRAD_X}\n\nfn gradY(j: u32) -> f32 { return x[j] - why[j]; }`, /line 3, column \d+.*why/],
      [`${GRAD_X}\nfn gradY(j: u32) -> f32 { return x[j] - y[j] }`, /line 2/],
      [GRAD_X, /must define fn gradY\(i: u32\) -> f32/],
      [`${GRAD_X}\nfn gradY(j: u32) -> f32 { return x[j] + y[j]; }`, /disagree on gradY\[0\]/],
      [`${GRAD_X}\n${GRAD_Y}\n${storage}`, /wgsl.data.table is missing/],
      [
        { code: `${BOTH}\n${storage}\n${storage.replace('table', 'twin')}`, data: { table: [1], twin: [1] } },
        /table and twin the same @binding\(0\)/,
      ],
      [{ code: `${BOTH}\n${storage.replace('(0)', '(1+1)')}`, data: { table: [1] } }, /@binding\(1\+1\).*plain number/],
      [{ code: `${BOTH}\nconst B = 2;\n${storage.replace('(0)', '(B)')}`, data: { table: [1] } }, /@binding\(B\)/],
      [
        {
          code: `${BOTH}\n@group(1) @binding(0) var<uniform> big: array<vec4f, 4097>;`,
          data: { big: new Float32Array(16388) },
        },
        /65552 bytes.*uniform.*65536.*var<storage, read>/,
      ],
      [`override one: f32;\n${BOTH.replace('1.0', 'one')}`, /override with no value: one/],
      [{ code: `${GRAD_X}\n${GRAD_Y}`, data: { table: [1] } }, /wgsl.data.table has no binding/],
      [{ code: `${GRAD_X}\n${GRAD_Y}\n${storage.replace('(1)', '(2)')}`, data: { table: [1] } }, /@group\(1\)/],
    ];
    for (const [wgsl, message] of mistakes) {
      const error = await rejection(solve(userGame(wgsl), options));
      expect(error).instanceOf(InputError);
      expect(error.message).match(message);
    }
  },

  async "any valid expression or comment may stand in a user's shader"({ options }) {
    const code = `/* outer /* inner } */ fn */ const ONE = array(2.0)[0]-1.0; // {
      fn gradX(i:u32)->f32{ if (i < 9u) { return (x[i]+y[i])-1e-30*ONE+y[0]-1.0-y[0]; } return 0.0; }
      struct Unused { a: f32 }
      ${GRAD_Y}`;
    expect(farthest((await solve(userGame(code), options)).x, [0.5, 0.5])).below(1e-3);
  },

  async "a user's own buffer is read and not destroyed"({ options }) {
    const ones = options.device.createBuffer({ size: 8, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
    options.device.queue.writeBuffer(ones, 0, new Float32Array([1, 1]));
    const code = `@group(1) @binding(0) var<storage, read> ones: array<f32>;\n${GRAD_X.replace('1.0', 'ones[i]')}\n${GRAD_Y}`;
    for (let twice = 0; twice < 2; twice++) {
      expect(farthest((await solve(userGame({ code, data: { ones } }), options)).x, [0.5, 0.5])).below(1e-4);
    }
  },

  async 'an override with a value works, and so does an unused one without'({ options }) {
    const code = `override one: f32 = 1.0;\noverride unused: u32;\n${BOTH.replace('1.0', 'one')}`;
    expect(farthest((await solve(userGame(code), options)).x, [0.5, 0.5])).below(1e-3);
  },
};
