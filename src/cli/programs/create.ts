import { create } from '../commands/create';
import { createProgram } from '../program';

export const run = createProgram([create]);
