// Pages, and what a browser makes of them. The unit tests hold us to each outcome, and the ui suite holds Chromium to it.
import ssri from 'ssri';
import { digest, type Files } from './files';

/** `stale` is blocked until its digests are updated, `blocked` for good. `unsure` loads, but must not pass. */
type Outcome = 'fine' | 'stale' | 'blocked' | 'unsure';

/** Its SHA-256 has both of the characters in which the alphabets of Base64 differ. */
export const SCRIPT = Array.from({ length: 99 }, (_, n) => `window.ran = ${n + 1};\n`).find((text) =>
  /\+.*\/|\/.*\+/.test(digest('sha256', text, 'base64')),
);
const STYLE = 'p { color: teal }\n';
export const SITE: Files = { 'app.js': SCRIPT, 'app.css': STYLE, 'lib/é x.js': SCRIPT, 'lib/app.js': '// other\n' };

export const sri = (content: string, algorithm = 'sha384') =>
  String(ssri.fromData(content, { algorithms: [algorithm] }));
const GOOD = sri(SCRIPT, 'sha256');
const OLD = sri('old', 'sha256');
const urlSafe = (text: string) => text.replaceAll('+', '-').replaceAll('/', '_');
const script = (integrity: string, src = 'app.js') => `<script src="${src}" integrity="${integrity}"></script>`;
const meta = (policy: string) => `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
const hash = (text: string, algorithm = 'sha256') => `'${sri(text, algorithm)}'`;
const INLINE = `<script>${SCRIPT}</script>`;
const admitting = (sources: string, body = INLINE) => meta(`script-src ${sources}`) + body;
const importMap = (integrity: string) =>
  `<script type="importmap">{"integrity": {"./app.js": "${integrity}"}}</script><script type="module">import './app.js'</script>`;

const HEADS: Record<string, [Outcome, string]> = {
  'a script that matches': ['fine', script(sri(SCRIPT))],
  'a script that has changed': ['stale', script(sri('old'))],
  'a stale style sheet': ['stale', `<link rel="stylesheet" href="app.css" integrity="${sri('old', 'sha512')}">`],
  'a stale preload beside its script': [
    'stale',
    `<link rel=preload as=script href=app.js integrity=${OLD}>${script(OLD)}`,
  ],
  'a stale weak digest beside a good strong one': ['fine', script(`${OLD} ${sri(SCRIPT, 'sha512')}`)],
  'a good weak digest beside a stale strong one': ['stale', script(`${sri('old', 'sha512')}\n  ${GOOD}`)],
  'a good weak digest beside a strong one that is cut short': ['stale', script(`${GOOD} sha512-abc`)],
  'two digests of one strength': ['fine', script(`${OLD} ${GOOD}`)],
  'a digest that is URL-safe and not padded': ['fine', script(urlSafe(GOOD).replace('=', ''))],
  'a digest with an option, after an unknown algorithm': ['fine', script(`md5-abcd ${GOOD}?x=1`)],
  'a stale digest with a dash in its label': ['stale', script(OLD.replace('sha', 'sha-'))],
  'the right digest in hex': ['stale', script(`sha256-${digest('sha256', SCRIPT)}`)],
  'the right digest in lower case': ['stale', script(GOOD.toLowerCase())],
  'a digest with character references': ['fine', script(GOOD.replaceAll('+', '&#43;'))],
  'a stale digest with character references': ['stale', script(OLD.replace('+', '&#x2B;').replace('=', '&equals;'))],
  'a good digest in capitals beside a stale one': ['stale', script(`${OLD} ${sri(SCRIPT).replace('sha', 'SHA')}`)],
  'nothing but MD5': ['unsure', script(sri(SCRIPT, 'md5'))],
  'a stale prefetch': ['unsure', `<link rel=prefetch href=app.js integrity=${OLD}>`],
  'capitals, single quotes and a repeated attribute': [
    'fine',
    `<SCRIPT SRC='app.js' INTEGRITY='${GOOD}' integrity=${OLD}></SCRIPT>`,
  ],
  'a stale tag in a comment and in a string': [
    'fine',
    `<!-- ${script(OLD)} --><script>'<link href=app.css integrity=${OLD}>'</script>${script(GOOD)}`,
  ],
  'an address with escapes, a query and a fragment': ['fine', script(GOOD, './x/../lib/%C3%A9%20x.js?v=1&amp;w#top')],
  "an address from the site's root": ['fine', script(GOOD, '/lib/é x.js')],
  'a base that leads to another file': ['stale', `<base href="lib/">${script(GOOD)}`],
  'a base that comes too late': ['fine', `${script(GOOD)}<base href="lib/">`],
  'an import map that matches': ['fine', importMap(GOOD)],
  'a stale import map': ['stale', importMap(OLD)],

  'an inline script that is admitted': ['fine', admitting(hash(SCRIPT))],
  'an inline script that was indented': [
    'stale',
    admitting(`'self' ${hash(SCRIPT)}`, `<script>\n  ${SCRIPT}</script>`),
  ],
  'an inline script with CRLF': [
    'fine',
    admitting(hash(`\n${SCRIPT}`), `<script>\r${SCRIPT.replace('\n', '\r\n')}</script>`),
  ],
  'an inline script beyond ASCII, with what looks like a reference': [
    'fine',
    admitting(hash('"é😀&amp;"'), '<script>"é😀&amp;"</script>'),
  ],
  'a weak hash beside a stale strong one': ['fine', admitting(`${hash('old', 'sha512')} ${hash(SCRIPT)}`)],
  'a hash in capitals and URL-safe': ['fine', admitting(urlSafe(hash(SCRIPT)).replace('sha', 'SHA'))],
  'a stale hash in quotes that are references': ['stale', admitting(hash('old', 'sha384').replaceAll("'", '&#39;'))],
  'a hash without its quotes': ['blocked', admitting(`'self' ${GOOD}`, INLINE + script(GOOD))],
  'one stale script among others': ['stale', admitting(`${hash('old')} ${hash('1')}`, `<script>1</script>${INLINE}`)],
  'two stale scripts': ['blocked', admitting(`${hash('old')} ${hash('older')}`, `<script>1</script>${INLINE}`)],
  'a new script, and no hash to spare': ['blocked', admitting(hash('1'), `<script>1</script>${INLINE}`)],
  "a hash that switches 'unsafe-inline' off": ['stale', admitting(`'unsafe-inline' ${hash('old')}`)],
  'a nonce': ['fine', admitting(`'nonce-abc' ${hash('1')}`, `<script nonce=abc>2</script><script>1</script>`)],
  'script-src-elem, which comes first': [
    'stale',
    meta(`script-src ${hash(SCRIPT)}; script-src-elem ${hash('old')}`) + INLINE,
  ],
  'a repeated directive': ['stale', meta(`script-src ${hash('old')}; SCRIPT-SRC ${hash(SCRIPT)}`) + INLINE],
  'default-src for a script and a style': [
    'fine',
    `${meta(`default-src ${hash(STYLE)} ${hash(SCRIPT)}`)}${INLINE}<style>${STYLE}</style>`,
  ],
  'a stale style': ['stale', `${meta(`style-src ${hash('old')}`)}<style>${STYLE}</style>`],
  'an empty style': ['stale', `${meta(`style-src ${hash('old')}`)}<style></style>`],
  'two policies, one of them stale': ['stale', meta(`script-src ${hash(SCRIPT)}`) + admitting(hash('old'))],
  'two policies in one attribute': ['blocked', admitting(`${hash(SCRIPT)}, script-src 'none'`)],
  'a script above the policy': ['fine', `<script>1</script>${admitting(hash(SCRIPT))}`],
  'a policy in the body': ['unsure', `<body>${admitting(hash('old'))}`],
  'data and an empty script': [
    'fine',
    admitting(hash(SCRIPT), `<script type="application/ld+json">{}</script><script></script>${INLINE}`),
  ],
  'an import map without a hash': ['stale', admitting(hash('old'), '<script type="importmap">{}</script>')],
  'a script in SVG, whose references count': ['fine', admitting(hash('1<2'), '<svg><script>1&lt;2</script></svg>')],
  'a style in a template': [
    'unsure',
    `${meta(`style-src ${hash('old')}`)}<template><style>${STYLE}</style></template>`,
  ],
  "a style attribute under 'unsafe-hashes'": [
    'stale',
    `${meta(`style-src 'unsafe-hashes' ${hash('old')}`)}<p style="color: red">`,
  ],
  "a style attribute without 'unsafe-hashes'": [
    'blocked',
    `${meta(`style-src ${hash('color: red')}`)}<p style="color: red">`,
  ],
  'an external script that a hash admits': ['fine', admitting(`'${GOOD}'`, script(GOOD))],
  'a stale external script that a hash admits': ['stale', admitting(`'${OLD}'`, script(OLD))],
  'an external script without a digest, where only hashes admit': [
    'blocked',
    admitting(`${hash(SCRIPT)} 'self' 'strict-dynamic'`, `${INLINE}<script src=app.js></script>`),
  ],
  'a style sheet, which no hash admits': [
    'blocked',
    `${meta(`default-src ${hash(STYLE)}`)}<link rel=stylesheet href=app.css integrity=${sri(STYLE, 'sha256')}>`,
  ],
  'a module that is preloaded under a policy that lacks its hash': [
    'blocked',
    admitting(`'${OLD}'`, `<link rel=modulepreload href=app.js integrity=${GOOD}>`),
  ],
  "a script that matches under 'none'": ['blocked', meta("default-src 'none'") + script(GOOD)],
  'a stale tag that was copied from one that the policy admits': [
    'blocked',
    admitting(`'${GOOD}'`, script(GOOD) + script(GOOD, 'lib/app.js')),
  ],
  'a stale tag whose hash inline code has': ['blocked', admitting(`'${GOOD}'`, INLINE + script(GOOD, 'lib/app.js'))],
  'a policy in the body, after a template literal': [
    'unsure',
    `<body><script>\`\${1}\`</script>${admitting(hash(SCRIPT))}`,
  ],
  'a digest that a template fills in': ['unsure', script(GOOD) + script('{{ sri }}', 'lib/app.js')],
  'a digest without an address': ['unsure', `${script(GOOD)}<script data-src=app.js integrity=${OLD}></script>`],
  'attributes that only look like handlers': ['fine', `${admitting(hash(SCRIPT))}<p once online=1>`],
  'an external script whose hash the policy lacks': ['blocked', admitting(`'${OLD}'`, script(GOOD))],
};

export const PAGES = Object.entries(HEADS).map(([title, [outcome, head]]) => ({
  title,
  outcome,
  files: { ...SITE, 'index.html': `<!doctype html>\n<html><head><meta charset="utf-8">\n${head}\n` },
}));
