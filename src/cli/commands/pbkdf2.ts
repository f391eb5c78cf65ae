import { UsageError } from '../../common/errors';
import { BYTE_ENCODINGS, readBytes, toHex } from '../../digests/bytes';
import { requireAlgorithm } from '../../digests/catalogue';
import { defineCommand, JSON_FLAG, oneOf, parseWholeNumber } from '../command';
import { KEY_FLAGS, readKey } from '../keys';
import { printResult } from '../terminal';

export const pbkdf2 = defineCommand({
  name: 'pbkdf2',
  summary: 'Derive a key from a password',
  section: 'advanced',
  operands: '',
  arity: [0, 0],
  flags: {
    algorithm: { short: 'a', value: 'ID', help: 'the algorithm (default: sha256)' },
    ...KEY_FLAGS,
    salt: { value: 'SALT', help: 'required' },
    'salt-encoding': { value: 'ENC', help: 'utf8 (the default), hex or base64' },
    iterations: { value: 'COUNT', help: 'required' },
    length: { value: 'BYTES', help: "the length of the key (default: the algorithm's hash length)" },
    ...JSON_FLAG,
  },
  async run(flags, _, { engine }) {
    const algorithm = requireAlgorithm(flags.algorithm ?? 'sha256');
    const password = await readKey(flags);
    if (password === undefined) throw new UsageError('specify the password with --key-file or --key-env');
    if (flags.salt === undefined) throw new UsageError('--salt is required');
    const salt = toHex(readBytes(flags.salt, oneOf('salt-encoding', flags['salt-encoding'] ?? 'utf8', BYTE_ENCODINGS)));
    const iterations = parseWholeNumber('--iterations', flags.iterations);
    const length = parseWholeNumber('--length', flags.length ?? String(algorithm.length));
    const key = await engine.pbkdf2({ algorithm: algorithm.id, password, salt, iterations, length });
    await printResult(flags.json, { key }, [key]);
    return 0;
  },
});
