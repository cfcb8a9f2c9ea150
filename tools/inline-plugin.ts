import asc from 'assemblyscript/asc';
import { build, type Plugin, type Rolldown } from 'vite';

const WASM_FLAGS = '-O3 --enable simd,threads --runtime stub --use abort= --importMemory --noExportMemory';
const MEMORY_FLAGS = '--sharedMemory --maximumMemory 65536';

/**
 * Turns imports into strings, so that no side file reaches a bundler: `./file.ts?wasm` into the base64 of what
 * AssemblyScript makes of it, and `./file.ts?script` into a whole program for a worker.
 */
export function inlineSources(): Plugin {
  const binaries = new Map<string, Promise<string>>();
  const plugin = (inWorker: boolean): Plugin => ({
    name: 'inline-sources',
    enforce: 'pre',
    async load(id: string): Promise<string | undefined> {
      const [path, query] = id.split('?');
      const exporting = (text: string | undefined): string => `export default ${JSON.stringify(text)};`;
      // A worker starts no workers of its own.
      if (query === 'script') return exporting(inWorker ? '' : await bundle(path, plugin(true)));
      if (query !== 'wasm') return undefined;
      if (!binaries.has(path)) binaries.set(path, compile(path));
      return exporting(await binaries.get(path));
    },
  });
  return plugin(false);
}

async function compile(path: string): Promise<string> {
  let binary: Uint8Array = new Uint8Array();
  const flags = `--outFile out.wasm ${WASM_FLAGS} ${MEMORY_FLAGS}`.split(' ');
  const { error, stderr } = await asc.main([path, ...flags], {
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

async function bundle(entry: string, plugin: Plugin): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [plugin],
    build: { write: false, target: 'es2022', lib: { entry, formats: ['iife'], name: 'worker' } },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}
