// TypeScript has WebGPU's types from version 6 on, and @webgpu/types clashes with them. These merge with either, or
// stand alone, so that the package's declarations need neither.
declare global {
  interface GPUDevice {
    destroy(): undefined;
  }
  interface GPUBuffer {
    destroy(): undefined;
  }
}

export {};
