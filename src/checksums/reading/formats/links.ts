import { t } from '@vscode/l10n';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';
import { URL_ENCODED } from '../spellings';

/** The magnet and ed2k links that RHash writes. */
export const links: Dialect = (line, scanner) => {
  const ed2k = /^ed2k:\/\/\|file\|([^|]+)\|(\d+)\|(\w+)\|(?:h=([^|]*))?/d.exec(line);
  if (ed2k) {
    const common = { name: scanner.spanOf(ed2k, 1), size: scanner.spanOf(ed2k, 2), spelling: URL_ENCODED };
    scanner.add({ ...common, digest: scanner.spanOf(ed2k, 3), statement: readStatement('ed2k') });
    return (
      ed2k[4] === undefined ||
      scanner.add({ ...common, digest: scanner.spanOf(ed2k, 4), statement: readStatement('aich') })
    );
  }
  if (!line.startsWith('magnet:?')) return false;
  const [name, size] = [/[?&]dn=([^&\s]+)/d.exec(line), /[?&]xl=(\d+)/d.exec(line)].map((match) =>
    match ? scanner.spanOf(match, 1) : undefined,
  );
  const topics = [...line.matchAll(/[?&]xt=urn:([\w:-]{1,30}):([^&\s:]+)/dg)].slice(0, 64);
  for (const topic of topics) {
    const label = topic[1] ?? '';
    scanner.add({
      digest: scanner.spanOf(topic, 2),
      name,
      size,
      spelling: URL_ENCODED,
      statement: readStatement(label) ?? { label },
    });
  }
  return topics.length > 0 || scanner.problem(t('This record has no digest.'));
};
