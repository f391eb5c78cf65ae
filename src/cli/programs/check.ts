import { check } from '../commands/check';
import { checkAsCoreutils } from '../commands/coreutils';
import { createProgram } from '../program';

export const run = createProgram([check, checkAsCoreutils]);
