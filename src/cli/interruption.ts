import type { RunFlags } from './flags.js';
import { isCsvName } from './saved-result.js';

export type StopSignal = 'SIGINT' | 'SIGTERM' | 'SIGHUP';

/** Aborts, with the signal's name as its reason, when the user or the system stops the command. */
export function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  // These handlers fire once, so a second Ctrl-C ends the process at once.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort(signal));
  // A closing terminal and its shell may each send one, and the second must not cut the save short.
  process.on('SIGHUP', () => stop.abort('SIGHUP'));
  return stop.signal;
}

/** Says what became of the best point, and how to go on from it. `savedAs` is where --output ended up. */
export function interruptionMessage(signal: StopSignal, savedAs: string | undefined, { json }: RunFlags): string {
  const stopped = `Stopped by ${signal === 'SIGINT' ? 'Ctrl-C' : signal}.`;
  const saved = savedAs === undefined ? 'The best point was not saved.' : `The best point was saved in ${savedAs}.`;
  if (savedAs !== undefined && !isCsvName(savedAs)) {
    const word = /^[\w./:\\-]+$/.test(savedAs) ? savedAs : JSON.stringify(savedAs);
    return `${stopped} ${saved} To resume, run the command again with --start ${word}`;
  }
  if (json) return `${stopped} To resume, give the printed JSON to --start as a file.`;
  return `${stopped} ${saved} A run with --output result.json can be resumed with --start result.json.`;
}
