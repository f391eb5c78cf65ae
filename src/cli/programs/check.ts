import { check } from '../commands/check';
import { programOf } from '../program';

export const run = programOf([check]);
