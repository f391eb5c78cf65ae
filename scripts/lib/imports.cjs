// For dependency-cruiser. ESLint's rules against circles pass over imports of types.
/** @type {import('dependency-cruiser').IConfiguration} */
module.exports = {
  forbidden: [{ name: 'no-circles', severity: 'error', from: {}, to: { circular: true } }],
  options: { includeOnly: '^(src|test|scripts)/', tsPreCompilationDeps: true, tsConfig: { fileName: 'tsconfig.json' } },
};
