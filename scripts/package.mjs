// npm run package -- [--target T] [--binary FILE] [--release]
import { parseArgs } from 'node:util';
import { packageVsix } from './lib/vsix.mjs';

const { values } = parseArgs({
  options: { target: { type: 'string' }, binary: { type: 'string' }, release: { type: 'boolean' } },
});
await packageVsix(values);
