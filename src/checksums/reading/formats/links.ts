import { noDigestMessage } from '../raw-entry';
import { spanOf } from '../checksum-text';
import { URL_ENCODED } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import type { Format } from './format';

/** The magnet and ed2k links that RHash writes. */
export const links: Format = {
  name: 'links',
  read(line, at) {
    const ed2k = /^ed2k:\/\/\|file\|([^|]+)\|(\d+)\|(\w+)\|(?:h=([^|]*))?/d.exec(line);
    if (ed2k) {
      const file = { name: spanOf(ed2k, 1, at), size: spanOf(ed2k, 2, at), nameCodec: URL_ENCODED };
      const labels = ed2k[4] === undefined ? ['ed2k'] : ['ed2k', 'aich'];
      return {
        rawEntries: labels.map((label, index) => ({
          ...file,
          digest: spanOf(ed2k, 3 + index, at),
          algorithmHint: parseAlgorithmHint(label),
        })),
      };
    }
    if (!line.startsWith('magnet:?')) return undefined;
    const [name, size] = [/[?&]dn=([^&\s]+)/d.exec(line), /[?&]xl=(\d+)/d.exec(line)].map((match) =>
      match ? spanOf(match, 1, at) : undefined,
    );
    const claims = Array.from(line.matchAll(/[?&]xt=urn:([\w:-]{1,30}):([^&\s:]+)/dg), (topic) => {
      const label = topic[1] ?? '';
      const algorithmHint = parseAlgorithmHint(label) ?? { label };
      return { digest: spanOf(topic, 2, at), name, size, nameCodec: URL_ENCODED, algorithmHint };
    });
    return claims.length > 0 ? { rawEntries: claims } : { problem: noDigestMessage() };
  },
};
