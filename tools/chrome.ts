import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import puppeteer, { type Browser } from 'puppeteer-core';

interface Chrome {
  readonly path: string;
  /** The npm package's Chromium is the headless shell, which has no hardware GPU. */
  readonly shell: boolean;
  /** A folder of shared libraries that it needs. */
  readonly libraries?: string;
}

function installPlaces(): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  if (process.platform === 'win32') {
    const roots = [PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA];
    const programs = [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ];
    return programs.flatMap((program: string): string[] =>
      roots.flatMap((root?: string): string[] => (root ? [join(root, program)] : [])),
    );
  }
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Chromium', 'Microsoft Edge'].flatMap((name: string): string[] =>
      ['/', homedir()].map((root: string): string => join(root, `Applications/${name}.app/Contents/MacOS/${name}`)),
    );
  }
  const folders = [...PATH.split(delimiter), '/usr/bin', '/opt/google/chrome', '/snap/bin'].filter(Boolean);
  return ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'].flatMap((name: string): string[] =>
    folders.map((folder: string): string => join(folder, name)),
  );
}

/** `CHROME_PATH`, then the usual install places, then the Chromium that npm ships for Linux. */
async function findChrome(): Promise<Chrome> {
  const given = process.env.CHROME_PATH;
  if (given && !existsSync(given)) throw new Error(`CHROME_PATH is ${given}, which does not exist.`);
  const path = given || installPlaces().find(existsSync);
  if (path) return { path, shell: false };
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('No Chrome was found. Install it or set CHROME_PATH.');
  return packagedChrome();
}

async function packagedChrome(): Promise<Chrome> {
  const { default: chromium } = await import('@sparticuz/chromium');
  const path = await chromium.executablePath();
  return { path, shell: true, libraries: spawnSync(path, ['--version']).status === 0 ? undefined : unpackLibraries() };
}

/** The package's own copies of libnss3 and libnspr4, for a system without them. */
function unpackLibraries(): string {
  const archive = readFileSync(new URL('../node_modules/@sparticuz/chromium/bin/al2023.tar.br', import.meta.url));
  const folder = fileURLToPath(new URL('../node_modules/.cache/chromium', import.meta.url));
  if (existsSync(join(folder, 'lib'))) return join(folder, 'lib');
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], { input: brotliDecompressSync(archive) });
  return join(folder, 'lib');
}

function withLibraries(folder: string | undefined): NodeJS.ProcessEnv {
  if (!folder) return process.env;
  return { ...process.env, LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter) };
}

/** An environment in which Node's WebGPU finds SwiftShader, the software driver that ships beside Chrome on Linux. */
export async function softwareGpuEnvironment(): Promise<NodeJS.ProcessEnv> {
  if (process.platform !== 'linux') return process.env;
  const manifestIn = (folder: string): string => join(folder, 'vk_swiftshader_icd.json');
  const folders = [dirname((await findChrome()).path), '/usr/lib/chromium', '/opt/google/chrome'];
  const manifest = folders.map(manifestIn).find(existsSync) ?? manifestIn(dirname((await packagedChrome()).path));
  return { ...withLibraries(dirname(manifest)), VK_ICD_FILENAMES: manifest };
}

/** Headless Chrome with WebGPU: on a real GPU where there is one, else on SwiftShader. */
export async function launchChrome(extraArguments: readonly string[] = []): Promise<Browser> {
  const { path, shell, libraries } = await findChrome();
  // On Linux, Chrome reaches a real GPU only through Vulkan.
  const hardware = !shell && process.platform === 'linux' && existsSync('/dev/dri');
  return puppeteer.launch({
    executablePath: path,
    env: withLibraries(libraries),
    headless: shell ? 'shell' : true,
    protocolTimeout: 1_800_000,
    args: [
      '--enable-unsafe-webgpu',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      ...(hardware ? ['--enable-features=Vulkan', '--use-angle=vulkan', '--disable-vulkan-surface'] : []),
      ...(shell ? ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'] : []),
      // A software GPU takes up to a minute over the demo's drawings, and the next page waits for it.
      ...(hardware ? [] : ['--disable-accelerated-2d-canvas']),
      // Chrome will not start its sandbox as root.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...extraArguments,
    ],
  });
}
