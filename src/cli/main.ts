#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../base/errors.js';
import { EXIT } from './exit-codes.js';
import { buildProgram } from './program.js';
import { warn } from './terminal.js';

// A reader that leaves early, as `head` does, is no fault, and neither is a terminal that was closed.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || (error.code === 'EIO' && stream.isTTY)) return;
    process.exitCode = EXIT.failed;
    if (stream === process.stdout) warn('error', `Cannot print the result: ${error.message}.`);
  });
}

buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    } else if (error instanceof InputError) {
      warn('error', error.message);
      process.exitCode = EXIT.badInput;
    } else {
      console.error('saddlepoint failed through no fault of the input. Please report this:\n', error);
      process.exitCode = EXIT.failed;
    }
  });
