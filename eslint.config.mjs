import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const BASE = ['common', 'digests', 'engine'];
const READING = [...BASE, 'resume', 'signatures', 'checksums'];
const FOR_PROGRAMS = [...READING, 'archives', 'verify', 'present', 'update', 'folders', 'integrity'];
/** The folders of src/ that each may import from. */
const LAYERS = {
  common: [],
  digests: ['common'],
  engine: ['common', 'digests'],
  resume: BASE,
  signatures: BASE,
  checksums: [...BASE, 'resume', 'signatures'],
  archives: READING,
  verify: [...READING, 'archives'],
  present: [...READING, 'archives', 'verify', 'freshness', 'folders', 'integrity'],
  freshness: [...READING, 'verify'],
  folders: [...BASE, 'archives'],
  history: ['common', 'engine'],
  sharing: ['common', 'digests', 'checksums'],
  integrity: [...READING, 'verify'],
  update: [...READING, 'verify'],
  api: FOR_PROGRAMS,
  cli: FOR_PROGRAMS,
  webview: ['common', 'present'],
  editor: [...FOR_PROGRAMS, 'freshness', 'history', 'sharing', 'api', 'webview'],
};
const ONE_WAY = 'Imports run one way: see docs/architecture.md.';
const MAY_USE_NODE = ['engine', 'cli', 'editor'];

const NO_TUPLE_DECLARATIONS = {
  selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
  message: 'Declare each variable separately.',
};

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: ONE_WAY }];
  if (layer !== 'verify')
    patterns.push({ regex: '^(\\.\\./)+verify/', message: 'Use the verifier through verify/index.ts alone.' });
  if (forbidden.includes('verify')) patterns.push({ regex: '^(\\.\\./)+verify$', message: ONE_WAY });
  if (layer !== 'editor')
    patterns.push({ regex: '^vscode($|-languageclient)', message: 'Only editor/ may use the editor.' });
  if (layer === 'editor')
    patterns.push({ regex: '/webview/(?!messages$)', message: 'The panel draws; it has no judgement to lend.' });
  if (layer === 'webview')
    patterns.push({ regex: '/present/(?!panel/(view|cells)$)', message: 'The panel only draws view models.' });
  if (!MAY_USE_NODE.includes(layer)) patterns.push({ regex: '^node:', message: 'This also runs in a browser.' });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'out', 'sidecar', '.vscode-test', 'src/engine/wire.ts'] },
  js.configs.recommended,
  { rules: { 'no-nested-ternary': 'error', 'no-restricted-syntax': ['error', NO_TUPLE_DECLARATIONS] } },
  {
    files: ['src/**/*.{ts,tsx}', 'scripts/**/*.mjs', 'esbuild.mjs'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-undef': 'off',
      eqeqeq: 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreVoidReturningFunctions: true, ignoreVoidOperator: true },
      ],
      // VS Code declares Disposable and TreeItem as classes, but takes any object of their shape.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layerRules,
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/verify/decide.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        NO_TUPLE_DECLARATIONS,
        {
          selector:
            'TSAsExpression > TSTypeReference > Identifier[name=/^(Verdict|(ChecksumFile|File|Folder|GivenHash)?Outcome)$/]',
          message: 'Only verify/decide.ts makes a verdict.',
        },
      ],
    },
  },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
);
