import { runTests } from '@vscode/test-electron';
import { folderWith } from '../support/files';
import { inProject } from '../support/product';

await runTests({
  version: process.env.HASHWRIGHT_EDITOR === 'newest' ? 'stable' : '1.100.3',
  extensionDevelopmentPath: inProject(),
  extensionTestsPath: inProject('out/editor/host/index.js'),
  launchArgs: [folderWith(), '--disable-extensions', '--disable-workspace-trust', `--user-data-dir=${folderWith()}`],
});
