// An archive's members as a tree of paths under the archive's own path: `/data/a.zip/docs/README`.
import { t } from '@vscode/l10n';
import { addTo } from '../common/collections';
import { Pacer } from '../common/pace';
import { DiskError, type PathRules } from '../engine/disk/disk';
import type { ArchiveMember } from '../engine/unpacking';

const MAX_LINKS = 40;
/** Enough for a million members, plus as many folders that are only implied by the members' names. */
const MAX_NODES = 2_000_000;

export interface MemberNode {
  readonly path: string;
  /**
   * The index among the archive's members. This and `member` are `undefined` for a folder that is only implied by the
   * names of other members.
   */
  readonly index: number | undefined;
  readonly member: ArchiveMember | undefined;
  readonly kind: ArchiveMember['kind'];
}

/**
 * Looks up an archive's members by path. A member whose name is absolute or contains `..` is found only by its exact
 * path. It belongs to no folder, so no other name leads to it, and no path ever leads out of the archive.
 */
export class MemberTree {
  private readonly nodes = new Map<string, MemberNode>();
  private readonly children = new Map<string, string[]>();

  private constructor(
    readonly rules: PathRules,
    readonly root: string,
  ) {
    this.nodes.set(root, { path: root, index: undefined, member: undefined, kind: 'folder' });
  }

  static async of(
    rules: PathRules,
    root: string,
    members: readonly ArchiveMember[],
    signal?: AbortSignal,
  ): Promise<MemberTree> {
    const tree = new MemberTree(rules, root);
    await new Pacer(signal).each(members.entries(), ([index, member]) => tree.add(index, member));
    return tree;
  }

  /** Yields every node except the root. */
  *all(): Generator<MemberNode> {
    for (const node of this.nodes.values()) if (node.path !== this.root) yield node;
  }

  pathOf(name: string): string {
    return this.root + this.rules.sep + name.replaceAll('/', this.rules.sep);
  }

  namesIn(folder: MemberNode): string[] {
    return [...(this.children.get(folder.path) ?? [])];
  }

  /**
   * Returns the node at `path`, following links to folders. A link in the last segment is followed only with
   * `followsLast`.
   */
  find(path: string, followsLast: boolean): MemberNode | undefined {
    const exact = this.nodes.get(path);
    if (exact && (exact.kind !== 'link' || !followsLast)) return exact;
    if (!path.startsWith(this.root + this.rules.sep)) return undefined;
    return this.follow(path.slice(this.root.length + 1).split(this.rules.sep), followsLast);
  }

  private follow(names: string[], followsLast: boolean): MemberNode | undefined {
    const trail = [this.nodes.get(this.root)];
    let links = 0;
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      const folder = trail.at(-1);
      if (folder?.kind !== 'folder') return undefined;
      if (name === '..') trail.pop();
      if (name === '..' || name === '.' || name === '') continue;
      const node = this.nodes.get(folder.path + this.rules.sep + name);
      const target = node?.member?.target;
      if (target === undefined || (names.length === 0 && !followsLast)) trail.push(node);
      else if (++links > MAX_LINKS || target === '' || target.startsWith('/')) return undefined;
      else names.unshift(...target.split('/'));
    }
    return trail.at(-1);
  }

  private add(index: number, member: ArchiveMember): void {
    if (member.name === '') return;
    const { sep } = this.rules;
    const path = this.pathOf(member.name);
    const isNew = this.checkPathIsNew(path, member.kind, member.name);
    this.nodes.set(path, { path, index, member, kind: member.kind });
    if (!isNew || leadsOutside(this.rules, member.name)) return;
    for (let child = path; ;) {
      const end = child.lastIndexOf(sep);
      const parent = child.slice(0, end);
      addTo(this.children, parent, child.slice(end + 1));
      if (!this.checkPathIsNew(parent, 'folder', member.name)) return;
      this.nodes.set(parent, { path: parent, index: undefined, member: undefined, kind: 'folder' });
      child = parent;
    }
  }

  /**
   * Returns whether the path is new, and throws if another member already has it (unless both are folders). The engine
   * has already rejected duplicate names, but on Windows `a\b` and `a/b` are also the same path.
   */
  private checkPathIsNew(path: string, kind: MemberNode['kind'], name: string): boolean {
    if (this.nodes.size > MAX_NODES) throw new DiskError('unsupportedArchive', t('The archive has too many folders.'));
    const old = this.nodes.get(path);
    if (old && (old.kind !== 'folder' || kind !== 'folder'))
      throw new DiskError(
        'damagedArchive',
        t('Two files in the archive would have the same name on this system: {0}.', name),
      );
    return old === undefined;
  }
}

/** Checks whether a member's name is absolute or has a `..` segment. */
export function leadsOutside({ sep }: PathRules, name: string): boolean {
  return /^\/|(?:^|\/)\.\.(?:\/|$)/.test(name.replaceAll(sep, '/'));
}
