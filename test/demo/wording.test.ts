import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { inPageTerms } from '../../demo/ui/wording.js';
import { mention, message } from '../../src/base/message.js';

const shown = ({ message: text, mentions }, control) => inPageTerms(text, mentions, control);

it('leaves out advice about an option that the page lacks, and keeps the cause', () => {
  expect(shown(message`It stopped at 1.5e-9. Raise ${mention('tolerance')}.`)).toBe('It stopped at 1.5e-9.');
  expect(shown(message`It reached ${mention('maxSeconds')} (20).`)).toBe(
    'It reached the page’s limit of seconds (20).',
  );
  expect(shown(message`Set ${mention('sheet')}.`, () => '“Sheet”')).toBe('Set “Sheet”.');
});

it('names a view in place of a command', () => {
  expect(inPageTerms('For win rates, use saddlepoint solve --equilibrium max-entropy.', [])).toBe(
    'For win rates, use “Solve a game”, above.',
  );
});

it('gives the install commands that the README does', () => {
  const commands = [...readFileSync('demo/index.html', 'utf8').matchAll(/>(npm [^<]+)</g)];
  expect(commands.length).toBeGreaterThan(0);
  for (const [, command] of commands)
    expect(readFileSync('README.md', 'utf8')).toContain(command.replace('%PACKED_FILE%', 'saddlepoint-*.tgz'));
});
