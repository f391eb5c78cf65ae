import { execa } from 'execa';
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { requires } from '../../support/abilities';
import { CLI } from '../../support/command-line';
import { eventually } from '../../support/files';
import { sparseFile } from '../../support/sparse';

describe('--threads', () => {
  it('keeps the hashing to so many threads', async function () {
    requires(this, 'Linux', 'sparse files');
    const files = [sparseFile(), sparseFile(), sparseFile()];
    const child = execa(process.execPath, [CLI, 'hash', '-a', 'blake3', '--threads', '1', ...files], { reject: false });
    const busy = () => {
      const [sidecar] = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').split(' ');
      const ticks = readdirSync(`/proc/${sidecar}/task`)
        .map((task) => readFileSync(`/proc/${sidecar}/task/${task}/stat`, 'utf8').split(' '))
        .map((stat) => Number(stat[13]) + Number(stat[14]));
      assert.ok(Math.max(...ticks) > 50);
      return ticks.filter((count) => count > 10).length;
    };
    assert.equal(await eventually(busy).finally(() => child.kill()), 1);
  });
});
