import { execa } from 'execa';
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CLI } from '../support/command-line';
import { eventually, folderWith, sha256 } from '../support/files';
import { shows } from '../support/gestures';
import { inProject } from '../support/product';
import { inExtensionHost, openWorkbench } from '../support/workbench';
import { listedFolder } from './data';
import { header, median, ms, row, timed } from './measure';

export async function editor() {
  const folder = listedFolder(100_000);
  header('in the editor, with 100,000 files', 'measured', 'target');
  await asAUser(folder);
  rmSync(path.join(folder, 'million.sha256'));

  const results = path.join(folderWith(), 'results.json');
  const code = await openWorkbench(folder, {
    ...inExtensionHost(inProject('out/bench/host/index.js')),
    env: { HASHWRIGHT_RESULTS: results },
    // Each of these goes through a whole document at once, in the same process, with or without Hashwright.
    settings: {
      'editor.links': false,
      'merge-conflict.codeLens.enabled': false,
      'merge-conflict.decorators.enabled': false,
    },
  });
  const stalls = await eventually(() => JSON.parse(readFileSync(results, 'utf8')), 400_000).finally(code.close);
  for (const [work, { time, stall }] of Object.entries(stalls))
    row(`extension host's longest stall: ${work}`, `${ms(stall)} (in ${(time / 1000).toFixed(1)} s)`, '50 ms');
}

async function asAUser(folder: string) {
  const code = await openWorkbench(folder, { vsixes: [process.env.HASHWRIGHT_VSIX_NATIVE] });
  const { page, panel } = code;
  try {
    await code.file('SHA256SUMS').waitFor();
    // The editor's own start-up, which includes a walk of the folder to watch it, is not ours to time.
    await page.waitForTimeout(15_000);
    const activations = [];
    for (let round = 0; round < 3; round++) {
      await page.reload();
      await page.waitForTimeout(10_000);
      await code.command('Developer: Show Running Extensions');
      const time = page
        .locator('.runtime-extensions-editor .extension')
        .filter({ hasText: 'Hashwright' })
        .locator('.activation-time');
      activations.push(Number(/\d+/.exec(await time.innerText())[0]));
      await code.closeAll();
    }
    row('activation, as the editor reports it', ms(median(activations)), '30 ms');

    await code.file('SHA256SUMS').click();
    await page.locator('.view-line').first().waitFor();
    row(
      'from the text showing to the first verdicts',
      ms(await timed(() => eventually(async () => assert.equal((await code.verdicts())[0], 'matches')))),
      '500 ms',
    );
    await shows(page.locator('.codelens-decoration'), 'All 100,000');
    await code.closeAll();

    const onCommandLine = () =>
      timed(() => execa(process.execPath, [CLI, 'check', 'SHA256SUMS'], { cwd: folder, stdout: 'ignore' }));
    const intoPanel = async () => {
      await code.rightClick('SHA256SUMS', 'Hashwright', 'Verify Checksum File');
      const time = await timed(() => code.item('SHA256SUMS').getByText('All 100,000 files match').waitFor());
      // The finished table is then stored, which is no part of the wait.
      await page.waitForTimeout(3000);
      await code.button('Remove SHA256SUMS').click();
      return time;
    };
    const times = [];
    for (let round = 0; round < 3; round++) times.push([await onCommandLine(), await intoPanel()]);
    const [byCommand, byPanel] = [0, 1].map((column) => median(times.map((pair) => pair[column])));
    row(
      'Verify into the panel, against the command line',
      `${ms(byPanel)}, ${(byPanel / byCommand).toFixed(1)} times as long`,
      '2.5 times',
    );
    await code.closeAll();

    await code.rightClick('data', 'Hash Folder');
    const scroller = panel.locator('.scroller');
    await scroller.waitFor();
    const frames = () =>
      scroller.evaluate(async (element) => {
        const times = [];
        for (let frame = 0, last = performance.now(); frame < 200; frame++) {
          element.scrollTop += 120;
          await new Promise(requestAnimationFrame);
          times.push(-last + (last = performance.now()));
        }
        return times.sort((a, b) => a - b);
      });
    const describe = (times: number[]) => `${ms(median(times))} (95th percentile ${ms(times[190])})`;
    row('a frame of scrolling the table while rows stream in', describe(await frames()), '');
    await shows(code.item('data'), 'hashed: 100,000');
    await page.waitForTimeout(3000);
    row('the same, with all 100,000 rows', describe(await frames()), '');
    await code.closeAll();

    const gone = Array.from(
      { length: 900_000 },
      (_, index) => `${sha256(String(index))}  data/${index % 100}/gone-${index}.txt\n`,
    );
    writeFileSync(path.join(folder, 'million.sha256'), readFileSync(path.join(folder, 'SHA256SUMS')) + gone.join(''));
    const verify = async () => {
      await code.rightClick('million.sha256', 'Hashwright', 'Verify Checksum File');
      return timed(() => code.rows.first().waitFor({ timeout: 200_000 }));
    };
    row('a million entries into the panel: the first rows', ms(await verify()), '1,500 ms');
    await panel.getByLabel('Cancel million.sha256').click();
    row('cancelling that', ms(await timed(() => shows(code.item('million.sha256'), 'Cancelled'))), '');
    await code.button('Remove million.sha256').click();
    const whole =
      (await verify()) +
      (await timed(() =>
        code
          .item('million.sha256')
          .getByText(/900,000 \w+ are missing/)
          .waitFor({ timeout: 400_000 }),
      ));
    row('the whole million, of which 100,000 are there', ms(whole), '8,000 ms');
    await page.waitForTimeout(10_000);
    row('a frame of scrolling them', describe(await frames()), '');
    await code.screenshot('a million entries');
  } catch (error) {
    await code.screenshot('failed in the benchmark');
    throw error;
  } finally {
    await code.close();
  }
}
