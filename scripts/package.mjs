// npm run package -- [--target T… | --all] [--binary FILE] [--release]
import { parseArgs } from 'node:util';
import { ALL_TARGETS } from './lib/targets.mjs';
import { packageVsix } from './lib/vsix.mjs';

const { values } = parseArgs({
  options: {
    target: { type: 'string', multiple: true },
    all: { type: 'boolean' },
    binary: { type: 'string' },
    release: { type: 'boolean' },
  },
});
for (const target of values.all ? ALL_TARGETS : (values.target ?? [undefined]))
  await packageVsix({ ...values, target });
