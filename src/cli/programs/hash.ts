import { hash } from '../commands/hash';
import { createProgram } from '../program';

export const run = createProgram([hash]);
