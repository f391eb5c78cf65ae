import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { readBytes, readSeed, toHex } from '../../digests/bytes';
import type { Parameters } from '../../engine/engine';
import type { CardInput } from '../panel/card-item';
import { inputFor, type KeySettings } from '../panel/inputs';
import { ask, choose, pickAlgorithm, pickEncoding, selectedUris } from '../pickers';
import type { Services } from '../services';
import { pickInput } from './hash-text';

const MAX_OUTPUT_BYTES = 1 << 20;

export async function hashWithKey(services: Services, args: readonly unknown[]): Promise<void> {
  const title = t('Hash with a Key or Seed');
  const { askForKeying } = await choose(title, [
    { label: 'HMAC', description: t('A hash with a shared secret key'), askForKeying: hmac },
    { label: t('Keyed BLAKE3'), description: t('A key of 32 bytes'), askForKeying: keyedBlake3 },
    { label: t('BLAKE3 derive-key'), description: t('A key from key material and a context'), askForKeying: deriveKey },
    { label: t('BLAKE3 of any length'), askForKeying: longBlake3 },
    { label: t('A seed'), description: 'xxHash, Murmur', askForKeying: seeded },
    { label: t('XXH3 with a secret'), description: t('136 bytes or more'), askForKeying: withSecret },
    { label: 'PBKDF2', description: t('A key from a password'), askForKeying: undefined },
  ]);
  const keying = await askForKeying?.(title);
  const inputs = keying ? await inputsFor(services, selectedUris(args), title, keying) : [await pbkdf2(services)];
  await Promise.all(inputs.reverse().map((input) => services.panel.addCard(input).ensureHashes()));
}

async function inputsFor(
  services: Services,
  uris: readonly vscode.Uri[],
  title: string,
  keying: KeySettings,
): Promise<CardInput[]> {
  if (uris.length === 0) return [await pickInput(services, title, keying)];
  return Promise.all(uris.map((uri) => inputFor(services.fileSystems, uri, keying)));
}

function keying(algorithm: string, label: string, parameters: Parameters, isSecret: boolean): KeySettings {
  return { parameters, fixed: { label, algorithms: [algorithm] }, isSecret };
}

async function hmac(title: string): Promise<KeySettings> {
  const { id } = await pickAlgorithm(title, ({ takes }) => takes === 'key');
  return keying(id, 'HMAC-{0}', { hmacKey: await askForBytes(t('Key')) }, true);
}

async function keyedBlake3(): Promise<KeySettings> {
  const blake3Key = await askForBytes(t('Key'), (length) =>
    length === 32 ? undefined : t('A BLAKE3 key must be exactly 32 bytes long, not {0}.', length),
  );
  return keying('blake3', t('Keyed BLAKE3'), { blake3Key, outputLength: await askForLength(32) }, true);
}

async function deriveKey(title: string): Promise<KeySettings> {
  const blake3Context = await ask(
    { title, prompt: t('Enter the context string. You will enter the key material in the last step.') },
    String,
  );
  return keying('blake3', t('BLAKE3 derive-key'), { blake3Context, outputLength: await askForLength(32) }, true);
}

async function longBlake3(): Promise<KeySettings> {
  const outputLength = await askForLength(64);
  return keying('blake3', `{0}-${8 * outputLength}`, { outputLength }, false);
}

async function seeded(title: string): Promise<KeySettings> {
  const { id, label } = await pickAlgorithm(title, ({ takes }) => takes.startsWith('seed'));
  const seed = await ask({ title, prompt: t('The seed, in decimal or as 0x hex') }, (text) => {
    if (BigInt(readSeed(text)) >> 32n && /^(?:xxh32|murmur)/.test(id))
      throw new Error(t('A seed for {0} can have at most 32 bits.', label));
    return readSeed(text);
  });
  return keying(id, t('{0}, seed {1}', '{0}', seed), { seed }, false);
}

async function withSecret(title: string): Promise<KeySettings> {
  const { id } = await pickAlgorithm(title, ({ takes }) => takes === 'seedOrSecret');
  const secret = await askForBytes(t('Secret'), (length) =>
    length >= 136 ? undefined : t('An XXH3 secret must be at least 136 bytes long, not {0}.', length),
  );
  return keying(id, t('{0}, with a secret', '{0}'), { secret }, true);
}

async function pbkdf2({ fileSystems }: Services): Promise<CardInput> {
  const { engine } = fileSystems.defaultBackend();
  const { id, length: defaultLength } = await pickAlgorithm('PBKDF2', ({ takes }) => takes === 'key');
  const password = await askForBytes(t('Password'));
  const salt = await askForBytes(t('Salt'), undefined, false);
  const iterations = await askForNumber(t('Iterations'), 600_000, 2 ** 32 - 1);
  const length = await askForLength(defaultLength);
  return {
    title: t('Derived key'),
    subtitle: t('{0} iterations', iterations),
    source: 'text',
    isSecret: true,
    fixed: { label: 'PBKDF2-{0}', algorithms: [id] },
    hash: async (_, { signal }) => ({
      size: length,
      digests: { [id]: await engine.pbkdf2({ algorithm: id, password, salt, iterations, length }, { signal }) },
    }),
    lacks: (algorithms) => engine.lacks(algorithms),
  };
}

/** Asks for an encoding and then for a value in that encoding. Returns the bytes in hex. */
async function askForBytes(
  title: string,
  validateLength?: (length: number) => string | undefined,
  password = true,
): Promise<string> {
  const encoding = await pickEncoding(title);
  return ask({ title, password }, (text) => {
    const bytes = readBytes(text, encoding);
    const fault = validateLength?.(bytes.length);
    if (fault !== undefined) throw new Error(fault);
    return toHex(bytes);
  });
}

function askForLength(defaultValue: number): Promise<number> {
  return askForNumber(t('Output length in bytes'), defaultValue, MAX_OUTPUT_BYTES);
}

function askForNumber(title: string, defaultValue: number, max: number): Promise<number> {
  return ask({ title, value: String(defaultValue) }, (text) => {
    if (!/^\s*\d+\s*$/.test(text) || Number(text) < 1 || Number(text) > max)
      throw new Error(t('Enter a whole number from 1 to {0}.', max));
    return Number(text);
  });
}
