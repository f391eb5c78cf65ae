import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, folderWith } from '../support/files';
import { inProject } from '../support/product';
import { inExtensionHost, openWorkbench } from '../support/workbench';

const results = path.join(folderWith(), 'results.json');
const workbench = await openWorkbench(folderWith(), {
  ...inExtensionHost(inProject('out/editor/host/index.js')),
  env: { HASHWRIGHT_RESULTS: results },
});
try {
  const { report, failures } = await eventually(() => JSON.parse(readFileSync(results, 'utf8')), 600_000);
  console.log(report.join('\n'));
  process.exitCode = failures > 0 ? 1 : 0;
} finally {
  if (!existsSync(results)) await workbench.screenshot('failed in the extension host');
  await workbench.close();
}
