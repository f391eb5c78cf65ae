import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { inspect } from '../../../scripts/lib/inspection.mjs';
import { hostTarget } from '../../../scripts/lib/targets.mjs';
import { withoutRelativeLinks } from '../../../scripts/lib/vsix.mjs';
import { inDist, inProject, SIDECAR } from '../../support/product';
import { needs, tool } from '../../support/programs';

describe('packaging', () => {
  it('knows a sidecar of another system or CPU', function () {
    needs(this, 'rustup');
    const isRefused = (target: string) => inspect(target, SIDECAR).faults.includes(`is not a program for ${target}`);
    const [system, cpu] = hostTarget.split('-');
    const others = [
      `${system === 'darwin' ? 'win32' : 'darwin'}-${cpu}`,
      `${system}-${cpu === 'x64' ? 'arm64' : 'x64'}`,
    ];
    assert.deepEqual([hostTarget, ...others].map(isRefused), [false, true, true]);
  });

  it('puts every library that the command line loads on demand into the npm package', function () {
    needs(this, 'npm');
    const [{ files }] = JSON.parse(
      tool(inProject(), 'npm', 'pack', '--dry-run', '--json', '--ignore-scripts').replace(/^[^[]*/, ''),
    );
    const packed = files.map(({ path }) => path);
    const forEditorOnly = /^(?:extension|language-client|worker|web|terminal)/;
    const scripts = readdirSync(inDist('.'), { recursive: true, encoding: 'utf8' }).filter((name) =>
      name.endsWith('.js'),
    );
    assert.deepEqual(
      scripts.filter((name) => !forEditorOnly.test(name) && !packed.includes(`dist/${name}`)),
      [],
    );
  });

  it('leaves no picture or link that the editor cannot load', () =>
    assert.equal(
      withoutRelativeLinks('![A](media/a.png)\n\n[Docs](docs/a.md), [top](#top) and ![B](https://example.org/b.png)'),
      'Docs, [top](#top) and ![B](https://example.org/b.png)',
    ));
});
