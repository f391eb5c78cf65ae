import { check } from '../commands/check';
import { checkAsCoreutils } from '../commands/coreutils';
import { programOf } from '../program';

export const run = programOf([check, checkAsCoreutils]);
