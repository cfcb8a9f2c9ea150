declare module '*.wgsl?raw' {
  const source: string;
  export default source;
}

declare module '*?wasm' {
  const base64: string;
  export default base64;
}

// The package's main file is CommonJS marked as a module, which Node cannot load.
declare module 'wgsl_reflect/wgsl_reflect.module.js' {
  export * from 'wgsl_reflect';
}

declare module '*?script' {
  const source: string;
  export default source;
}
