/** A stand-in for a hardware GPU that runs nothing. It counts pipelines, and lists each dispatch's kernel and width. */
export function idleDevice() {
  const counts = { pipelines: 0, dispatches: [] };
  const nothing = () => {};
  let kernel = '';
  const pass = {
    setPipeline({ label }) {
      kernel = label;
    },
    setBindGroup: nothing,
    dispatchWorkgroups: (workgroups) => counts.dispatches.push({ kernel, workgroups }),
    end: nothing,
  };
  const device = {
    limits: { maxBufferSize: 2 ** 28, maxStorageBufferBindingSize: 2 ** 27 },
    queue: { writeBuffer: nothing, submit: nothing, onSubmittedWorkDone: async () => {} },
    pushErrorScope: nothing,
    popErrorScope: async () => null,
    createBindGroupLayout: nothing,
    createPipelineLayout: nothing,
    createShaderModule: nothing,
    createBindGroup: () => ({}),
    createCommandEncoder: () => ({ beginComputePass: () => pass, copyBufferToBuffer: nothing, finish: nothing }),
    async createComputePipelineAsync({ label }) {
      counts.pipelines++;
      return { label };
    },
    createBuffer: ({ size }) => ({
      destroy: nothing,
      unmap: nothing,
      mapAsync: async () => {},
      getMappedRange: () => new ArrayBuffer(size),
    }),
  };
  return { device, counts };
}
