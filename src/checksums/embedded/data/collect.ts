// Finds file digests in a document that has no known schema, in maps from names to digests and in records.
import { t } from '@vscode/l10n';
import { Pacer } from '../../../common/pace';
import { explainInvalidDigest } from '../../../digests/candidates';
import { unsupportedAlgorithmMessage } from '../../../digests/catalogue';
import { noDigestMessage, noNameMessage } from '../../reading/raw-entry';
import { defaultAlgorithmHint } from '../../reading/file-name';
import { containsDigest } from '../../reading/free-form/digests';
import type { Entry } from '../../reading/entry';
import type { Problem } from '../../reading/list';
import { hasExtension } from '../../reading/heuristics';
import { parseAlgorithmHint, type AlgorithmHint } from '../../reading/algorithm-hint';
import { entryFor, hasTemplateMarks, templateSkip, isUrl } from '../entries';
import type { EmbeddedContext } from '../format';
import type { SourceText, SourceValue } from '../source';
import { digestsOf, isOfInstalledFile } from './fields';
import { RecordTargets, type RecordTarget } from './record-targets';
import { textField, type MappingNode, type DataNode, type KeyValuePair, type SequenceNode } from './tree';

/** A value in a position where a digest is expected. */
interface DigestField {
  readonly value: SourceValue;
  readonly algorithmHint: AlgorithmHint | undefined;
}

type Child = readonly [key: SourceValue | undefined, value: DataNode];

/** Matches the key that holds the digest in an object such as `{"algorithm": "SHA-256", "value": "…"}`. */
const VALUE_KEY = /^(?:value|content|checksumvalue|hash|digest|checksum|hex)$/i;

export async function collectEntries(
  source: SourceText,
  root: DataNode,
  context: EmbeddedContext,
): Promise<{ entries: Entry[]; problems: Problem[]; notes: string[] }> {
  const { algorithm, fileName } = context;
  const collector = new EntryCollector(source, context);
  await collector.visit(root, undefined, defaultAlgorithmHint(fileName, algorithm));
  return { entries: collector.entries, problems: collector.problems, notes: [...collector.notes] };
}

class EntryCollector {
  readonly entries: Entry[] = [];
  readonly problems: Problem[] = [];
  readonly notes = new Set<string>();
  private readonly owners: RecordTargets;
  private readonly pacer: Pacer;

  constructor(
    private readonly source: SourceText,
    context: EmbeddedContext,
  ) {
    this.owners = new RecordTargets(context);
    this.pacer = new Pacer(context.signal);
  }

  async visit(node: DataNode, key: SourceValue | undefined, implied: AlgorithmHint | undefined): Promise<void> {
    if (this.pacer.isDue()) await this.pacer.pause();
    if (node.kind === 'text') this.addUnnamedDigest(node, key);
    else if (node.kind === 'map') await this.visitMap(node, key, this.algorithmIn(node) ?? implied);
    else if (!this.readNameDigestPair(node, implied)) await this.visitAll(childrenOf(node), implied);
  }

  /**
   * Visits sibling nodes. If some of them are records with digests, a record that names a file but has no digest is
   * reported as a problem.
   */
  private async visitAll(children: Iterable<Child>, implied: AlgorithmHint | undefined): Promise<void> {
    const bare: SourceValue[][] = [];
    let hasRecords = false;
    for (const [key, node] of children) {
      const before = this.entries.length + this.problems.length;
      const role = key && this.owners.roleOf(key.text);
      await this.visit(node, key, (role?.kind === 'digest' ? role.algorithmHint : undefined) ?? implied);
      if (node.kind !== 'map') continue;
      const names = this.owners.fieldsOf(node, 'name').map(({ value }) => value);
      if (this.entries.length + this.problems.length === before) bare.push([...names, key ?? []].flat());
      else hasRecords ||= names.length > 0 || this.entries.at(-1)?.name === key?.text;
    }
    if (hasRecords)
      for (const names of bare) {
        for (const name of names) {
          if (isUrl(name.text) || !(await this.owners.looksLikeFile(name.text))) continue;
          this.addProblem(name, noDigestMessage());
          break;
        }
      }
  }

  private async visitMap(
    map: MappingNode,
    key: SourceValue | undefined,
    implied: AlgorithmHint | undefined,
  ): Promise<void> {
    const others: KeyValuePair[] = [];
    const before = this.entries.length + this.problems.length;
    const pairs = await this.readNameMap(map.pairs, implied);
    const hasInstalledHash = pairs.some(([own]) => isOfInstalledFile(this.owners.roleOf(own.text)));
    for (const pair of pairs) {
      const role = this.owners.roleOf(pair[0].text);
      if (hasInstalledHash && role.kind === 'digest' && role.subject === '') {
        this.notes.add(
          t(
            'Some files have a hash for the packaged version and one for the installed version. Only the installed version was checked.',
          ),
        );
        continue;
      }
      const slots =
        role.kind === 'digest' && !isGitObjectId(pair) && this.digestFieldsIn(pair[1], role.algorithmHint ?? implied);
      const owner = slots && (await this.owners.ofHash(map, key, role));
      if (slots && owner) for (const slot of slots) this.add(slot, owner, map);
      else if (!isGitObjectId(pair)) others.push(pair);
    }
    const hasHashes = this.entries.length + this.problems.length > before;
    await this.visitAll(hasHashes ? others : await this.readUnusualKeys(map, key, others), implied);
  }

  /**
   * Looks for a hash in fields such as `id`, in a file's record that has no hash field. Returns the pairs that contain
   * no hash.
   */
  private async readUnusualKeys(
    map: MappingNode,
    key: SourceValue | undefined,
    pairs: readonly KeyValuePair[],
  ): Promise<KeyValuePair[]> {
    const others: KeyValuePair[] = [];
    for (const pair of pairs) {
      const [{ text: label }, value] = pair;
      const mayHoldHash = /(?:^|_)o?id$/i.test(label) || this.owners.roleOf(label).kind === 'other';
      const [found] = (mayHoldHash && value.kind === 'text' && digestsOf(value, undefined)) || [];
      const owner = found && (await this.owners.ofRecord(map, key));
      if (value.kind !== 'text' || !owner || owner.skip || !(await this.owners.looksLikeFile(owner.name))) {
        others.push(pair);
        continue;
      }
      const type = textField(map, `${label}_type`) ?? textField(map, `${label}Type`);
      const algorithmHint = parseAlgorithmHint(type?.text ?? '');
      const doubt = t(
        'The field "{0}" does not match. If that field is a hash of this file, the file is not the expected one.',
        label,
      );
      this.add(
        { value, algorithmHint },
        (algorithmHint ?? found.isStated) ? owner : { ...owner, ifDiffers: doubt },
        map,
      );
    }
    return others;
  }

  /** Reads the pairs that map a file name to a digest, and returns the other pairs. */
  private async readNameMap(
    pairs: readonly KeyValuePair[],
    implied: AlgorithmHint | undefined,
  ): Promise<readonly KeyValuePair[]> {
    const taken = new Set<KeyValuePair>();
    const lengths = new Set<number>();
    const take = (pair: KeyValuePair, value: SourceValue): void => {
      this.add({ value, algorithmHint: implied }, this.owners.ofName(pair[0]), { from: pair[0].from, to: value.to });
      taken.add(pair);
    };
    const texts = pairs.flatMap((pair) =>
      pair[1].kind === 'text' && pair[0].text !== '' ? { pair, name: pair[0].text, value: pair[1] } : [],
    );
    for (const { pair, name, value } of texts) {
      if (this.pacer.isDue()) await this.pacer.pause();
      if (!digestsOf(value, implied) && !digestsOf(value, undefined)) continue;
      if (!isPath(name) && !(this.owners.roleOf(name).kind === 'other' && (await this.owners.exists(name)))) continue;
      take(pair, value);
      lengths.add(value.text.length);
    }
    // Once the map is known to hold file names, any other key may be a file name too, whatever it would mean in a
    // record.
    if (taken.size > 0)
      for (const { pair, name, value } of texts.filter(({ pair }) => !taken.has(pair))) {
        const { kind } = this.owners.roleOf(name);
        const isOwn =
          kind === 'digest' || kind === 'commit' || (kind === 'identifier' && !lengths.has(value.text.length));
        const isLikeDigest = lengths.has(value.text.length) || containsDigest(value.text.slice(0, 1024));
        if (
          isPath(name) ||
          (isLikeDigest && !isOwn && !/[\s:]/.test(value.text.slice(16))) ||
          (await this.owners.exists(name))
        )
          take(pair, value);
      }
    return pairs.filter((pair) => !taken.has(pair));
  }

  /** Reads an array such as `["a.zip", "9f86…"]`, in either order. Returns whether the array has that form. */
  private readNameDigestPair(list: SequenceNode, algorithmHint: AlgorithmHint | undefined): boolean {
    const [first, second] = list.items;
    if (list.items.length !== 2 || first?.kind !== 'text' || second?.kind !== 'text') return false;
    const [name, value] = hasExtension(first.text) ? [first, second] : [second, first];
    const isNameDigestPair = hasExtension(name.text) && digestsOf(value, algorithmHint) !== undefined;
    if (isNameDigestPair) this.add({ value, algorithmHint }, this.owners.ofName(name), list);
    return isNameDigestPair;
  }

  /**
   * Returns the digest values in a node: one value, an array of values, a map from algorithms to values, or an
   * algorithm with a value. Returns `undefined` if the node contains anything else.
   */
  private digestFieldsIn(node: DataNode, algorithmHint: AlgorithmHint | undefined): DigestField[] | undefined {
    if (node.kind === 'text') return [{ value: node, algorithmHint }];
    const own = node.kind === 'map' ? this.algorithmIn(node, true) : undefined;
    const slotsOf = ([key, value]: KeyValuePair): DigestField[] | undefined => {
      const stated = own ?? parseAlgorithmHint(key.text);
      if (!own || VALUE_KEY.test(key.text)) return stated && this.digestFieldsIn(value, stated);
      return value.kind === 'text' && !digestsOf(value, own) ? [] : undefined;
    };
    const parts =
      node.kind === 'list'
        ? node.items.map((item) => this.digestFieldsIn(item, algorithmHint))
        : node.pairs.map(slotsOf);
    return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
  }

  private add(
    { value, algorithmHint }: DigestField,
    owner: RecordTarget,
    { from, to }: Pick<DataNode, 'from' | 'to'>,
  ): void {
    const { name, size, ifDiffers } = owner;
    const found = digestsOf(value, algorithmHint);
    const skip = hasTemplateMarks(name) ? templateSkip() : owner.skip;
    const places = { nameSpan: owner.value.span, digestSpan: value.span, extent: this.source.span(from, to) };
    for (const { digest, isStated } of found ?? [])
      this.entries.push(entryFor(digest, { ...places, name, isStated, size, skip, ifDiffers }));
    if (found || skip) return;
    const { span } = value;
    if (algorithmHint && !algorithmHint.algorithms)
      this.problems.push({
        line: span.line,
        span,
        message: unsupportedAlgorithmMessage(algorithmHint.label),
        unsupportedHashOf: name,
      });
    else
      this.addProblem(
        value,
        /^(?:null|~|)$/.test(value.text)
          ? noDigestMessage()
          : explainInvalidDigest(value.text, algorithmHint?.algorithms),
      );
  }

  /** Records a digest that has no file name, as a skipped entry. */
  private addUnnamedDigest(value: SourceValue, key: SourceValue | undefined): void {
    const { kind } = this.owners.roleOf(key?.text ?? '');
    if (value.text.length < 20 || kind === 'identifier' || kind === 'commit') return;
    const name = `${key?.text ?? ''}:${value.span.line + 1}`;
    const skip = { kind: 'unnamed', reason: noNameMessage() } as const;
    // Use the stricter `containsDigest` test first, because many ordinary words are valid Base64.
    for (const { digest } of (containsDigest(value.text.slice(0, 1024)) && digestsOf(value, undefined)) || [])
      this.entries.push(entryFor(digest, { name, extent: value.span, skip }));
  }

  private addProblem({ span }: SourceValue, message: string): void {
    this.problems.push({ line: span.line, span, message });
  }

  private algorithmIn(map: MappingNode, mayBeType = false): AlgorithmHint | undefined {
    const [, type] = (mayBeType && map.pairs.find(([key]) => key.text === 'type')) || [];
    const label = this.owners.fieldsOf(map, 'algorithm')[0]?.value ?? type;
    return label?.kind === 'text' ? parseAlgorithmHint(label.text) : undefined;
  }
}

function* childrenOf({ items }: SequenceNode): Generator<Child> {
  for (const item of items) yield [undefined, item];
}

function isPath(name: string): boolean {
  return hasExtension(name) || name.includes('/');
}

/** Checks for a `sha` field of 40 characters, which is how Git hosting services give the id of a blob or a commit. */
function isGitObjectId([key, value]: KeyValuePair): boolean {
  return key.text === 'sha' && value.kind === 'text' && value.text.length === 40;
}
