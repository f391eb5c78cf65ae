import { execa } from 'execa';
import assert from 'node:assert/strict';
import { appendFileSync, closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { requires } from '../../support/abilities';
import { CLI, spawnCli } from '../../support/command-line';
import { digest, folderWith, noise, sha256 } from '../../support/files';
import { needs, tool } from '../../support/programs';
import { sparseFile } from '../../support/sparse';

const WINDOW = 256 << 10;
const AROUND_WINDOWS = [0, 1, WINDOW - 1, WINDOW, WINDOW + 1, 4 * WINDOW, 16 * WINDOW, 32 * WINDOW + 5];

describe('standard input', () => {
  it('gives the digests of other tools at every edge of a window', function () {
    needs(this, 'b3sum');
    for (const length of AROUND_WINDOWS) {
      const input = noise(length);
      const folder = folderWith({ f: input });
      const expected = `${digest('sha512', input)} ${tool(folder, 'b3sum', '--no-names', 'f').trim()} ${length} -\n`;
      assert.equal(spawnCli(folder, ['hash', '-a', 'sha512,blake3', '--format', 'line'], { input }).stdout, expected);
    }
  });

  it('is read from where a file stands, and in its turn among the operands', () => {
    const folder = folderWith({ a: 'a', f: 'head-rest' });
    const file = openSync(path.join(folder, 'f'), 'r');
    readSync(file, Buffer.alloc(5));
    const { stdout } = spawnCli(folder, ['hash', 'a', '-', 'f'], { stdio: [file, 'pipe', 'pipe'] });
    closeSync(file);
    assert.equal(stdout, `${sha256('a')}  a\n${sha256('rest')}  -\n${sha256('head-rest')}  f\n`);
  });

  it('waits for a slow writer, even on a pipe that does not block', function () {
    requires(this, "Unix's shell and signals");
    needs(this, 'python3');
    const script = `import os,subprocess,sys,time
r,w=os.pipe(); os.set_blocking(r,False); p=subprocess.Popen(sys.argv[1:],stdin=r)
for part in (b'a',b'bc'): time.sleep(.4); os.write(w,part)
os.close(w); sys.exit(p.wait())`;
    assert.equal(tool('.', 'python3', '-c', script, process.execPath, CLI, 'hash'), `${sha256('abc')}  -\n`);
  });

  it("is not what a user's /dev/fd/N leads to", async function () {
    requires(this, "Unix's shell and signals");
    const folder = folderWith({ f: 'abc' });
    const file = openSync(path.join(folder, 'f'), 'r');
    const { status, stdout } = spawnCli(folder, ['hash', '/dev/fd/3'], { stdio: [file, 'pipe', 'pipe'] });
    closeSync(file);
    assert.deepEqual([status, stdout], [1, '']);
  });

  it("does not wait on one of Node's own pipes, named by a descriptor that the user never opened", async function () {
    requires(this, 'Linux');
    const names = Array.from({ length: 12 }, (_, at) => `/dev/fd/${at + 4}`);
    const { status, stdout, stderr } = spawnCli(folderWith(), ['hash', ...names]);
    assert.deepEqual([status, stdout], [1, '']);
    for (const name of names) assert.ok(stderr.includes(`hashwright: ${name}: `), stderr);
  });

  it('gives no digest if it is a file that changes', async function () {
    requires(this, 'sparse files');
    const file = sparseFile(1 << 30);
    const input = openSync(file, 'r');
    const child = execa(process.execPath, [CLI, 'hash', '-a', 'md5'], { stdin: input, reject: false });
    const writer = setInterval(() => appendFileSync(file, 'x'), 5);
    const { exitCode, stdout, stderr } = await child.finally(() => clearInterval(writer));
    closeSync(input);
    assert.deepEqual([exitCode, stdout, stderr], [1, '', 'hashwright: -: The file changed while it was being read.']);
  });
});
