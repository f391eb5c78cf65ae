import { algorithms } from '../commands/algorithms';
import { baoCommands } from '../commands/bao';
import { check } from '../commands/check';
import { compareCommand } from '../commands/compare';
import { checkAsCoreutils } from '../commands/coreutils';
import { create } from '../commands/create';
import { duplicates, folderHash } from '../commands/folders';
import { hash } from '../commands/hash';
import { pbkdf2 } from '../commands/pbkdf2';
import { sequenceCommands } from '../commands/sequence';
import { treeCommands } from '../commands/tree';
import { update } from '../commands/update';
import { verify } from '../commands/verify';
import { createProgram } from '../program';

export const run = createProgram([
  hash,
  check,
  verify,
  create,
  update,
  compareCommand,
  checkAsCoreutils,
  duplicates,
  algorithms,
  ...treeCommands,
  folderHash,
  ...baoCommands,
  ...sequenceCommands,
  pbkdf2,
]);
