// The page at `/`. It holds no data: its script asks for the token, and then calls the routes with it.
import { createHash } from 'node:crypto';
import { VERSION } from '../../support/version.js';
import { statusPageScript } from './status-page-script.js';

const SCRIPT = `(${statusPageScript})()`;

const STYLE = `
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.4 system-ui, sans-serif; color: #1b1b1b; background: #f4f4f2 }
h1 { font-size: 1.5rem }
h1 small, td small { color: #555; font-size: 0.875rem; font-weight: normal }
h2 { margin: 0; font-size: 1.25rem }
h2, p, .id, td small { overflow-wrap: anywhere }
section { margin: 1rem 0; padding: 1rem; border: 1px solid #ccc; border-radius: 0.5rem; background: #fff }
header { display: flex; gap: 1rem; align-items: center; justify-content: space-between }
p { margin: 0.25rem 0 }
table { width: 100%; margin-top: 0.75rem; border-collapse: collapse; font-size: 0.9375rem }
th, td { padding: 0.375rem 0.5rem 0.375rem 0; border-top: 1px solid #ddd; text-align: left; vertical-align: baseline }
td small { display: block; max-width: 20rem }
td button { margin: 0 0.25rem 0.25rem 0 }
.id { min-width: 4rem }
button, input { padding: 0.25rem 0.75rem; font: inherit }
.good { color: #14632b; font-weight: 600 }
.bad, [role=alert] { color: #b3151b; font-weight: 600 }
`;

export const STATUS_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Receipt printers</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
<h1>Receipt printers <small>thermal-receipt ${VERSION}</small></h1>
<form>
<label>The bridge's token <input type="password" required pattern=" *[!-~]+ *" autocomplete="current-password"></label>
<button>Show the printers</button>
</form>
<p role="alert"></p>
<div id="printers"></div>
</main>
<script>${SCRIPT}</script>
</html>
`;

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export const STATUS_PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy': `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(STYLE)}; img-src data:; connect-src 'self'; form-action 'none'; frame-ancestors 'none'`,
};
