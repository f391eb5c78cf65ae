// The suite that runs inside the extension host, under code-server and the desktop editor alike.
import { writeFileSync } from 'node:fs';
import { format } from 'node:util';
import Mocha from 'mocha';
import { untilWorkspaceIsWatched } from './helpers';

const FILES = {
  'test/editor/host/inline.ts': () => import('./inline'),
  'test/editor/host/embedded.ts': () => import('./embedded'),
  'test/editor/host/commands.ts': () => import('./commands'),
};

export async function run() {
  const { HASHWRIGHT_GREP: grep, HASHWRIGHT_FILES: chosen, HASHWRIGHT_RESULTS: results } = process.env;
  const mocha = new Mocha({ timeout: 90_000, slow: 20_000, grep, failZero: true, color: false });
  mocha.suite.emit('pre-require', globalThis, 'index', mocha);
  before(untilWorkspaceIsWatched);
  for (const [name, load] of Object.entries(FILES)) if (!chosen || chosen.includes(name)) await load();

  // Under code-server, nothing that this process prints reaches the terminal.
  const report: string[] = [];
  if (results) Mocha.reporters.Base.consoleLog = (...args: unknown[]) => report.push(format(...args));
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (results) writeFileSync(results, JSON.stringify({ report, failures }));
  if (failures > 0) throw new Error(`${failures} tests failed`);
}
