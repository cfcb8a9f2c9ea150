import { softwareGpuEnvironment } from '../../tools/chrome.js';

/** The packaged Chromium unpacks to one place, so that must be done before two files ask for it. */
export async function setup() {
  await softwareGpuEnvironment();
}
