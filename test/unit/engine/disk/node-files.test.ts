import assert from 'node:assert/strict';
import { folderWith, sha256 } from '../../../support/files';
import { preloaded } from '../../../support/tampering';

describe('an .asar file', () => {
  const ARCHIVES_AS_FOLDERS = `
    const fs = require('fs'), Module = require('module');
    const original = { ...fs, promises: { ...fs.promises } };
    for (const owner of [fs, fs.promises])
      for (const name of ['stat', 'lstat', 'statSync', 'lstatSync', 'open', 'openSync', 'readFile', 'readFileSync']) {
        const real = owner[name];
        if (real) owner[name] = (file, ...rest) => real(String(file).endsWith('.asar') ? __dirname : file, ...rest);
      }
    const load = Module._load;
    Module._load = (name, ...rest) => (name === 'original-fs' ? original : load(name, ...rest));`;

  it("is the file that it is, though Electron's fs takes it for a folder", () => {
    const folder = folderWith({ 'app.asar': 'abc', 'b.asar': 'abd' });
    const run = (script: string) => preloaded(folder, script, ['compare', 'app.asar', 'b.asar']);
    const inElectron = `${ARCHIVES_AS_FOLDERS}; process.versions.electron = '34.5.1';`;
    assert.equal(preloaded(folder, inElectron, ['hash', 'app.asar']).stdout, `${sha256('abc')}  app.asar\n`);
    assert.deepEqual(run(inElectron), run(''));
    assert.notDeepEqual(run(ARCHIVES_AS_FOLDERS), run(''));
  });
});
