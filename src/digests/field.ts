// A hash that was copied together with the field that holds it, in a lock file, a manifest or a page.
import { familyNamed } from './candidates';
import { findAlgorithm, isUnsupportedAlgorithm } from './catalogue';

const KEY = String.raw`[a-z_][\w-]{0,40}`;
const VALUE = String.raw`[\w+/=:-]{8,300}`;
const FIELDS = [
  // `"integrity": "sha512-…",`, `checksum = "…"`, `--hash=sha256:… \`, `sha256 "…"` and `sha256sums=('…')`.
  String.raw`^(?:[-*{[]\s+|[{[]|--)?["']?(${KEY})["']?(?:\s*(?::=|=>|[:=])\s*|\s+)[([]?\s*["'\x60]?(${VALUE})["'\x60]?[\s,;)\]}\\]*$`,
  // `<sha256>…</sha256>` and `<hash type="sha-256">…</hash>`.
  String.raw`^<(${KEY})>\s*(${VALUE})\s*</${KEY}>$`,
  String.raw`^<${KEY}\s+${KEY}=["']([\w-]+)["']>\s*(${VALUE})\s*</${KEY}>$`,
].map((source) => new RegExp(source, 'i'));

/** Words in a key that mark its value as a hash, without naming the algorithm. */
const HASH_WORD = /^(?:hash(?:es)?|(?:check)?sums?|digests?|integrity|sri|oid|value)$/i;

/**
 * Removes the field around a hash. Returns the value alone, or `ALGORITHM:VALUE` if the key names an algorithm. Other
 * text is returned unchanged.
 */
export function withoutField(text: string): string {
  // pnpm writes `resolution: {integrity: …}`.
  const inner = /^\w+: (\{.*\})$/.exec(text)?.[1] ?? text;
  const [, key, value] = FIELDS.map((field) => field.exec(inner)).find(Boolean) ?? [];
  // In `HASH name`, the first word is not a key.
  if (key === undefined || value === undefined || /^[0-9a-f]+$/i.test(key)) return text;
  // `urn:sha1:…` and `sha512-256=…` are labels, which the caller reads.
  const isLabel = text.startsWith(key) && text.endsWith(value) && (isAlgorithm(key) || /^urn$/i.test(key));
  if (isLabel && !/^sha\d+-/i.test(value)) return text;
  const words = key.replace(/([a-z])([A-Z])/g, '$1_$2').split(/[_-]/);
  const label = [key, key.replace(/[_-]?(?:(?:check)?sums?|hash|digest)$/i, ''), ...words].find(isAlgorithm);
  const hasOwnLabel = isAlgorithm(/^([a-z][\w]+)[:=-]./i.exec(value)?.[1] ?? '');
  if (label !== undefined && !hasOwnLabel && !/^sha(?:sum)?$/i.test(key)) return `${label}:${value}`;
  return label !== undefined || hasOwnLabel || words.some((word) => HASH_WORD.test(word)) ? value : text;
}

function isAlgorithm(name: string): boolean {
  return findAlgorithm(name) !== undefined || familyNamed(name) !== undefined || isUnsupportedAlgorithm(name);
}
