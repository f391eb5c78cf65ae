// Parses SSH's wire format, and the public keys in `.pub` and `allowed_signers` files.
import { t } from '@vscode/l10n';
import { damagedError, fromBase64, SignatureError, toBase64, toBinaryString } from '../content';
import type { PublicKey } from '../signature';

const KEY = /(?:^|\s)((?:sk-)?(?:ssh|ecdsa)-[\w@.-]{1,60})[ \t]+(AAAA[A-Za-z0-9+/]+={0,2})(?:[ \t]+(.*))?$/;
const MAX_KEYS = 2000;

/** Splits all of `bytes` into length-prefixed fields. */
export function readWireFields(bytes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer>[] {
  const fields: Uint8Array<ArrayBuffer>[] = [];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length;) {
    const end = at + 4 > bytes.length ? Infinity : at + 4 + view.getUint32(at);
    if (end > bytes.length || fields.length > 32) throw damagedError();
    fields.push(bytes.subarray(at + 4, (at = end)));
  }
  return fields;
}

export function typeOf(blob: Uint8Array): string {
  return toBinaryString(blob.subarray(4, 4 + (blob[3] ?? 0)));
}

export async function sshKey(blob: Uint8Array<ArrayBuffer>): Promise<PublicKey> {
  const digest = toBase64(new Uint8Array(await crypto.subtle.digest('SHA-256', blob)));
  return { kind: 'ssh', fingerprint: `SHA256:${digest.slice(0, 43)}`, material: toBase64(blob) };
}

export async function readSshKeys(text: string): Promise<PublicKey[]> {
  const keys: PublicKey[] = [];
  const revoked = new Set<string>();
  for (const line of text.split('\n').map((line) => line.trim())) {
    const match = line.startsWith('#') || line.length > 16384 ? null : KEY.exec(line);
    if (!match) continue;
    const [, type, encoded = '', comment] = match;
    const blob = fromBase64(encoded);
    const [, principals, options = ''] = /^("[^"]*"|\S+)\s*(.*)/.exec(line.slice(0, match.index)) ?? [];
    if (principals === '@revoked') revoked.add(toBase64(blob));
    // Skip certificate authorities, which sign certificates and not files.
    if (typeOf(blob) !== type || /(?:^|,)cert-authority/i.test(options) || principals?.startsWith('@')) continue;
    if (principals !== undefined && allowsNobody(principals)) continue;
    if (!type.includes('-cert-') && readWireFields(blob).length < 2) throw damagedError();
    const name = principals?.replaceAll('"', '') ?? comment;
    if (keys.push({ ...(await sshKey(blob)), name, limits: parseKeyOptions(options) }) > MAX_KEYS)
      throw new SignatureError(t('The file contains more than {0} keys.', MAX_KEYS));
  }
  return keys.filter(({ material }) => !revoked.has(material));
}

/**
 * Checks whether a line's principals allow nobody. `!name` only excludes a principal, so a line needs another pattern
 * that is not excluded.
 */
function allowsNobody(principals: string): boolean {
  const patterns = principals.replaceAll('"', '').split(',');
  return (
    patterns.includes('!*') || patterns.every((pattern) => pattern.startsWith('!') || patterns.includes(`!${pattern}`))
  );
}

function parseKeyOptions(options: string): PublicKey['limits'] {
  if (options === '') return undefined;
  const limits: { namespaces?: string; from?: number; until?: number } = {};
  const rest = options.replace(/([\w-]+)=(?:"([^"]*)"|([^,"]*))(?:,|$)/gy, (all, name: string, ...values: string[]) => {
    const value = values[0] ?? values[1] ?? '';
    if (/^namespaces$/i.test(name)) limits.namespaces = value;
    else if (/^valid-(?:after|before)$/i.test(name)) limits[/after/i.test(name) ? 'from' : 'until'] = parseTime(value);
    else return all;
    return '';
  });
  // Reject an unknown option, because it may restrict the key.
  if (rest !== '') throw new SignatureError(t('The key has an unknown option: {0}', rest.slice(0, 80)));
  return limits;
}

/** Parses `YYYYMMDD[HHMM[SS]]`, which is local time unless it ends in `Z` or `UTC`. */
function parseTime(text: string): number {
  const [, year, month, day, hour = '00', minute = '00', second = '00', zone = ''] =
    /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?(Z|UTC)?$/i.exec(text) ?? [];
  const time = Date.parse(`${[year, month, day].join('-')}T${hour}:${minute}:${second}${zone && 'Z'}`);
  if (Number.isNaN(time)) throw new SignatureError(t('The key has an unknown option: {0}', text.slice(0, 80)));
  return time;
}
