import { sri } from './pages';
import type { Files } from './files';

const THEME = "\n      document.documentElement.dataset.theme = localStorage.theme ?? 'light';\n    ";
const APP = "console.log('orbit');\n";
const STYLE = 'body { margin: 0 }\n';
const CHARTS = 'export const draw = () => {};\n';

/** A small site, whose charts.js has changed since it was pinned. */
export const SITE_SCENE: Files = {
  'site/app.js': APP,
  'site/app.css': STYLE,
  'site/charts.js': `${CHARTS}export const clear = () => {};\n`,
  'site/index.html': `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta
      http-equiv="Content-Security-Policy"
      content="script-src 'self' cdn.example.org '${sri(THEME, 'sha256')}'"
    />
    <title>Orbit</title>
    <link rel="stylesheet" href="app.css" integrity="${sri(STYLE, 'sha256')}" />
    <script>${THEME}</script>
  </head>
  <body>
    <main id="app"></main>
    <script src="app.js" integrity="${sri(APP, 'sha256')}"></script>
    <script src="charts.js" integrity="${sri(CHARTS, 'sha256')}"></script>
    <script
      src="https://cdn.example.org/maps.js"
      integrity="${sri('maps', 'sha256')}"
    ></script>
  </body>
</html>
`,
};
