// Finds the digests of files in a document that follows no schema: maps from names to digests, and records.
import { t } from '@vscode/l10n';
import { Pacer } from '../../../common/pace';
import { explainMisfit } from '../../../digests/candidates';
import { notOfferedMessage } from '../../../digests/catalogue';
import { noDigest, noName } from '../../reading/claim';
import { isChecksumFileName, statementOfFileName } from '../../reading/file-name';
import type { Entry, Problem, Skip } from '../../reading/list';
import { hasExtension, lastPart } from '../../reading/looks';
import { URL_ENCODED } from '../../reading/spellings';
import { readStatement, type Statement } from '../../reading/statement';
import { entryFor, hasTemplateMarks, isAddress, remote } from '../entries';
import type { Context } from '../format';
import type { Source, Value } from '../source';
import { digestsOf, rolesOfKeys, wordsOf, type Role } from './fields';
import type { Mapping, Node, Pair } from './tree';

/** Whose a digest is. */
interface Owner {
  readonly name: string;
  readonly value: Value;
  readonly skip?: Skip;
}

/** A value that stands where a digest should. */
interface Slot {
  readonly value: Value;
  readonly statement: Statement | undefined;
}

/** The keys of the digest in `{ "algorithm": "SHA-256", "value": "…" }`. */
const VALUE_KEY = /^(?:value|content|checksumvalue|hash|digest|checksum|hex)$/i;

export class Gatherer {
  readonly entries: Entry[] = [];
  readonly problems: Problem[] = [];
  private readonly roleOf = rolesOfKeys();
  private readonly pacer: Pacer;

  constructor(
    private readonly source: Source,
    private readonly context: Context,
  ) {
    this.pacer = new Pacer(context.signal);
  }

  async gather(root: Node): Promise<void> {
    const { algorithm, fileName } = this.context;
    const given = algorithm ? { label: algorithm.label, algorithms: [algorithm] } : statementOfFileName(fileName);
    await this.visit(root, undefined, given);
    this.entries.sort(({ digestSpan: a }, { digestSpan: b }) => a.line - b.line || a.start - b.start);
  }

  private async visit(node: Node, key: Value | undefined, implied: Statement | undefined): Promise<void> {
    if (this.pacer.isDue()) await this.pacer.rest();
    if (node.kind === 'text') this.stray(node, key, implied);
    else if (node.kind === 'map') await this.visitMap(node, key, this.algorithmIn(node) ?? implied);
    else
      await this.visitAll(
        node.items.map((item) => [undefined, item] as const),
        implied,
      );
  }

  /** Among records that have digests, one that names a file and has none has lost it. */
  private async visitAll(
    children: readonly (readonly [Value | undefined, Node])[],
    implied: Statement | undefined,
  ): Promise<void> {
    const bare: Value[] = [];
    let hasRecords = false;
    for (const [key, node] of children) {
      const before = this.entries.length + this.problems.length;
      const role = key && this.roleOf(key.text);
      if (role?.kind === 'identifier' && node.kind === 'text') continue;
      await this.visit(node, key, (role?.kind === 'digest' ? role.statement : undefined) ?? implied);
      if (node.kind !== 'map') continue;
      const name = [...this.namesIn(node), key].find((name) => name && hasExtension(name.text));
      if (this.entries.length + this.problems.length > before) hasRecords ||= name !== undefined;
      else if (name && !isAddress(name.text)) bare.push(name);
    }
    for (const name of hasRecords ? bare : []) this.complain(name, noDigest());
  }

  private async visitMap(map: Mapping, key: Value | undefined, implied: Statement | undefined): Promise<void> {
    const rest = await this.readNameMap(map.pairs, implied);
    const others: Pair[] = [];
    let owner: Owner | undefined;
    for (const pair of rest) {
      const role = this.roleOf(pair[0].text);
      const slots = role.kind === 'digest' ? this.slotsIn(pair[1], role.statement ?? implied) : undefined;
      const own =
        slots &&
        (role.kind === 'digest' && role.subject !== ''
          ? await this.subjectIn(map, role.subject)
          : (owner ??= await this.ownerOf(map, key)));
      if (!slots || !own) others.push(pair);
      else for (const slot of slots) this.add(slot, own, map, own === owner ? this.sizeIn(map) : undefined);
    }
    await this.visitAll(others, implied);
  }

  /** Takes the pairs that go from a name to a digest, and returns the others. */
  private async readNameMap(pairs: readonly Pair[], implied: Statement | undefined): Promise<readonly Pair[]> {
    const taken = new Set<Pair>();
    const take = (pair: Pair, value: Value): void => {
      const [name] = pair;
      const owner = isAddress(name.text) ? this.atAddress(name) : { name: name.text, value: name };
      this.add({ value, statement: implied }, owner, { from: name.from, to: value.to });
      taken.add(pair);
    };
    const [doubtful, damaged] = [[] as [Pair, Value][], [] as [Pair, Value][]];
    for (const pair of pairs) {
      const [{ text: name }, value] = pair;
      if (value.kind !== 'text' || name === '') continue;
      if (this.pacer.isDue()) await this.pacer.rest();
      const { kind } = this.roleOf(name);
      const isFileLike = hasExtension(name) || name.includes('/');
      if (!digestsOf(value, implied) && !digestsOf(value, undefined)) damaged.push([pair, value]);
      else if (isFileLike || (kind === 'other' && (await this.isHere(name)))) take(pair, value);
      else doubtful.push([pair, value]);
    }
    if (taken.size === 0) return pairs;
    for (const [pair, value] of doubtful)
      if (this.roleOf(pair[0].text).kind === 'other' || (await this.isHere(pair[0].text))) take(pair, value);
    for (const [pair, value] of damaged)
      if (hasExtension(pair[0].text) || (await this.isHere(pair[0].text))) take(pair, value);
    return pairs.filter((pair) => !taken.has(pair));
  }

  /** One value, a list of them, a map from algorithms to them, or an algorithm and a value. Nothing if it is more. */
  private slotsIn(node: Node, statement: Statement | undefined): Slot[] | undefined {
    if (node.kind === 'text') return [{ value: node, statement }];
    const own = node.kind === 'map' ? this.algorithmIn(node, true) : undefined;
    const parts =
      node.kind === 'list'
        ? node.items.map((item) => this.slotsIn(item, statement))
        : node.pairs.map(([key, value]) => {
            if (own)
              return VALUE_KEY.test(key.text)
                ? this.slotsIn(value, own)
                : this.roleOf(key.text).kind === 'name'
                  ? undefined
                  : [];
            const stated = readStatement(key.text);
            return stated && this.slotsIn(value, stated);
          });
    return parts.includes(undefined) ? undefined : parts.flatMap((part) => part ?? []);
  }

  private async ownerOf(map: Mapping, key: Value | undefined): Promise<Owner | undefined> {
    const origin = this.fieldOf(map, 'origin');
    if (origin) return { name: origin.text, value: origin, skip: remote() };
    const names = this.namesIn(map);
    const address = names.find(({ text }) => isAddress(text));
    const folder = this.fieldOf(map, 'folder');
    const local = [...names, key ?? []].flat().filter(({ text }) => text !== '' && !isAddress(text));
    let outer = folder?.text;
    for (const value of local) {
      const name =
        outer && !/[\\/]/.test(value.text) && lastPart(outer) !== value.text ? `${outer}/${value.text}` : value.text;
      if (await this.isHere(name)) return { name, value };
      if (hasExtension(name)) return address ? this.atAddress(address) : { name, value };
      // A `path` without an extension may be the folder of the name beside it.
      if (value === names[0] && this.rankOf(map, value) === 0) outer = name;
    }
    const [first] = names;
    return address
      ? this.atAddress(address)
      : first && first.text !== ''
        ? { name: first.text, value: first }
        : undefined;
  }

  /** The file that `installer_sha256` is about is in `installer`, `installer_name` or the like. */
  private async subjectIn(map: Mapping, subject: string): Promise<Owner | undefined> {
    for (const [key, value] of map.pairs.length > 64 ? [] : map.pairs) {
      const words = wordsOf(key.text).join('');
      if (value.kind !== 'text' || !words.startsWith(subject)) continue;
      if (words !== subject && this.roleOf(words.slice(subject.length)).kind !== 'name') continue;
      if (isAddress(value.text)) return this.atAddress(value);
      if (hasExtension(value.text) || (await this.isHere(value.text))) return { name: value.text, value };
    }
    return undefined;
  }

  /** Only in a file that is named as a checksum file does an address stand for its download. */
  private atAddress(value: Value): Owner {
    const name = URL_ENCODED.read(lastPart(value.text.replace(/[?#].*/s, '')));
    return name && isChecksumFileName(this.context.fileName)
      ? { name, value }
      : { name: value.text, value, skip: remote() };
  }

  private add({ value, statement }: Slot, owner: Owner, { from, to }: Pick<Node, 'from' | 'to'>, size?: Value): void {
    const found = digestsOf(value, statement);
    const skip = hasTemplateMarks(owner.name)
      ? ({ kind: 'unnamed', reason: t('The name is part of a template.') } as const)
      : owner.skip;
    for (const { digest, isStated } of found ?? []) {
      const extent = this.source.span(from, to);
      this.entries.push(
        entryFor(digest, {
          name: owner.name,
          nameSpan: owner.value.span,
          digestSpan: value.span,
          extent,
          isStated,
          size,
          skip,
        }),
      );
    }
    if (found || skip) return;
    if (statement && !statement.algorithms) this.complain(value, notOfferedMessage(statement.label));
    else
      this.complain(
        value,
        /^(?:null|~|)$/.test(value.text) ? noDigest() : explainMisfit(value.text, statement?.algorithms),
      );
  }

  /** A digest of nothing that is named. Under a key that does not call it one, it is as likely a token or an id. */
  private stray(value: Value, key: Value | undefined, implied: Statement | undefined): void {
    if (value.text.length < 20 || (key && this.roleOf(key.text).kind !== 'digest' && !implied)) return;
    const skip = { kind: 'unnamed', reason: noName() } as const;
    for (const { digest } of digestsOf(value, undefined) ?? [])
      this.entries.push(
        entryFor(digest, { name: `${key?.text ?? ''}:${value.span.line + 1}`, extent: value.span, skip }),
      );
  }

  private complain({ span }: Value, message: string): void {
    this.problems.push({ line: span.line, span, message });
  }

  private async isHere(name: string): Promise<boolean> {
    return name.length < 4096 && (await this.context.around.find(name)) !== undefined;
  }

  /** Surest first. */
  private namesIn(map: Mapping): Value[] {
    const ranked = map.pairs.flatMap(([key, value]) => {
      const role = this.roleOf(key.text);
      return role.kind === 'name' && value.kind === 'text' ? { value, rank: role.rank } : [];
    });
    return ranked.sort((a, b) => a.rank - b.rank).map(({ value }) => value);
  }

  private rankOf(map: Mapping, value: Value): number | undefined {
    const role = this.roleOf(map.pairs.find(([, own]) => own === value)?.[0].text ?? '');
    return role.kind === 'name' ? role.rank : undefined;
  }

  private fieldOf({ pairs }: Mapping, kind: Role['kind']): Value | undefined {
    const [, value] = pairs.find(([key, value]) => value.kind === 'text' && this.roleOf(key.text).kind === kind) ?? [];
    return value?.kind === 'text' ? value : undefined;
  }

  private sizeIn(map: Mapping): Value | undefined {
    const size = this.fieldOf(map, 'size');
    return size && /^\d+$/.test(size.text) ? size : undefined;
  }

  private algorithmIn(map: Mapping, mayBeType = false): Statement | undefined {
    const [, type] = (mayBeType && map.pairs.find(([key]) => key.text === 'type')) || [];
    const label = this.fieldOf(map, 'algorithm') ?? type;
    return label?.kind === 'text' ? readStatement(label.text) : undefined;
  }
}
