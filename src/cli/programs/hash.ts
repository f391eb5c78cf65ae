import { hash } from '../commands/hash';
import { programOf } from '../program';

export const run = programOf([hash]);
