// What is said in two places must agree.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { ALGORITHMS } from '../../../src/digests/catalogue';
import { cli } from '../../support/command-line';
import { inProject, vectors } from '../../support/product';
import { commandNames } from '../../support/surface';

const read = (name: string) => readFileSync(inProject(name), 'utf8');
const { contributes, version } = JSON.parse(read('package.json'));
const settings = contributes.configuration.properties;
const english = JSON.parse(read('package.nls.json'));
const ids = ALGORITHMS.map(({ id }) => id);

/** The rows of a page's tables whose first cell is code. */
const tableRows = (page: string) =>
  [...read(page).matchAll(/^\| `.*\|$/gm)].map(([row]) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll('`', '')),
  );

function stringsToTranslate() {
  const found = new Set<string>();
  for (const name of readdirSync(inProject('src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.tsx?$/.test(name),
  )) {
    const visit = (node: ts.Node) => {
      if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 't') {
        assert.ok(ts.isStringLiteral(node.arguments[0]), `${name} gives t() something that cannot be looked up`);
        found.add(node.arguments[0].text);
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(name, read(`src/${name}`), ts.ScriptTarget.Latest));
  }
  return found;
}

describe('the catalogue of algorithms', () => {
  it('is what the settings offer, and covers the vectors', () => {
    assert.deepEqual(
      [settings['hashwright.algorithms'].items.enum, settings['hashwright.statusBar.algorithm'].enum],
      [ids, ids],
    );
    assert.deepEqual(new Set(vectors().map(({ id }) => id)), new Set(ids.filter((id) => !id.startsWith('blake2b-'))));
  });

  it('is the table of docs/algorithms.md', () => {
    const takes = { nothing: '', key: 'key', seed: 'seed', seedOrSecret: 'seed, secret' };
    const expected = ALGORITHMS.map((row) => [
      row.id,
      row.label,
      String(8 * row.length),
      row.form,
      row.strength,
      takes[row.takes],
      row.purpose(),
    ]);
    assert.deepEqual(
      tableRows('docs/algorithms.md').filter((row) => row.length === 7),
      expected,
    );
  });
});

describe('the reference', () => {
  const rows = tableRows('docs/reference.md');

  it('lists the commands and settings of package.json', () => {
    const commands = contributes.commands.map(({ command, title }) => [command, english[title.slice(1, -1)]]);
    const defaults = Object.entries(settings).map(([key, setting]) => [key, JSON.stringify(setting.default)]);
    assert.deepEqual(
      rows.filter(([name]) => name.startsWith('hashwright.')).map((row) => row.slice(0, 2)),
      [...commands, ...defaults],
    );
  });

  it('mentions every command and flag of the command line', async () => {
    const page = read('docs/command-line.md');
    for (const name of await commandNames()) {
      assert.ok(page.includes(`hashwright ${name}`), name);
      for (const [flag] of (await cli('.', [...name.split(' '), '--help'])).stdout.matchAll(/--[a-z-]+/g))
        assert.ok(page.includes(flag), `${name} ${flag}`);
    }
  });
});

describe('the Chinese translation', () => {
  it('has every string of the code, with its placeholders, and no other', () => {
    const chinese = JSON.parse(read('l10n/bundle.l10n.zh-cn.json'));
    assert.deepEqual(new Set(Object.keys(chinese)), stringsToTranslate());
    for (const [source, text] of Object.entries(chinese))
      assert.deepEqual(new Set(text.match(/\{\d\}/g)), new Set(source.match(/\{\d\}/g)), source);
  });

  it('has every string of package.json', () => {
    const used = new Set([...read('package.json').matchAll(/"%(.+?)%"/g)].map(([, key]) => key));
    for (const file of ['package.nls.json', 'package.nls.zh-cn.json'])
      assert.deepEqual(new Set(Object.keys(JSON.parse(read(file)))), used);
  });
});

describe('an exported type', () => {
  it('has a name that no other file of src uses for one', () => {
    // The public API declares its own copies of some of the sidecar's types, because it is shipped as one file.
    const files = readdirSync(inProject('src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
      /(?<!wire)\.tsx?$/.test(name),
    );
    const names = files.flatMap((file) =>
      Array.from(
        read(`src/${file}`).matchAll(/^export (?:abstract )?(?:interface|type|class) (\w+)/gm),
        ([, name]) => name,
      ),
    );
    assert.ok(names.includes('Verdict'));
    assert.deepEqual(
      names.filter((name, index) => names.indexOf(name) !== index),
      [],
    );
  });
});

describe('a file of tests', () => {
  const filesIn = (folder: string) =>
    readdirSync(inProject(folder), { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll('\\', '/'));
  const subjectOf = (name: string) => name.split('.')[0];

  it('has the path of a file or folder of src', () => {
    const subjects = new Set(filesIn('src').map(subjectOf));
    const strays = ['test/unit', 'test/ui']
      .flatMap(filesIn)
      .filter(
        (name) => name.endsWith('.ts') && !/^(project|screenshots)\b/.test(name) && !subjects.has(subjectOf(name)),
      );
    assert.deepEqual(strays, []);
  });
});

describe('a release', () => {
  it('has one version', () => {
    assert.ok(
      read('sidecar/Cargo.toml').includes(`version = "${version}"`) && read('CHANGELOG.md').includes(`## ${version}`),
    );
  });
});
