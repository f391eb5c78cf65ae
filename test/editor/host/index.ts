// The suite that runs inside the extension host, under code-server and the desktop editor alike.
import { writeFileSync } from 'node:fs';
import Mocha from 'mocha';

export async function run() {
  const mocha = new Mocha({ timeout: 90_000, grep: process.env.HASHWRIGHT_GREP });
  mocha.suite.emit('pre-require', globalThis, 'index', mocha);
  await import('./inline');
  await import('./embedded');
  await import('./commands');

  const lines = [];
  const runner = mocha.run();
  runner.on('pass', (test) => lines.push(`  ✔ ${test.fullTitle()}`));
  runner.on('fail', (test, error) => lines.push(`  ✘ ${test.fullTitle()}\n${error.stack}`));
  await new Promise((resolve) => runner.on('end', resolve));
  const { passes: passed, failures: failed } = runner.stats;
  // Under code-server, nothing that this process prints reaches the terminal.
  if (process.env.HASHWRIGHT_RESULTS)
    writeFileSync(process.env.HASHWRIGHT_RESULTS, JSON.stringify({ lines, passed, failed }));
  if (failed > 0) throw new Error(`${failed} tests failed`);
}
