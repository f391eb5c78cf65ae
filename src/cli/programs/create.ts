import { create } from '../commands/create';
import { programOf } from '../program';

export const run = programOf([create]);
