import '@fontsource/noto-emoji/400.css';
import '@fontsource/noto-sans-arabic/arabic-400.css';
import '@fontsource/noto-sans-devanagari/devanagari-400.css';
import '@fontsource/noto-sans-hebrew/hebrew-400.css';
import '@fontsource/noto-sans-sc/chinese-simplified-400.css';
import '@fontsource/noto-sans-thai/thai-400.css';
import 'thermal-receipt/elements';
import { HelpDialog } from './help/dialog.js';
import { ConnectionPanel } from './panels/connection.js';
import { DiagnosticsButton } from './panels/diagnostics.js';
import { EditorPanel } from './panels/editor.js';
import { OutputPanel } from './panels/output.js';
import { PrinterPanel } from './panels/printer.js';
import { VirtualPanel } from './panels/virtual.js';
import { SetupDialog } from './setup/dialog.js';
import { ProfileDialog } from './setup/profile-dialog.js';
import { currentDocument } from './current-document.js';

function definePanels(): void {
  customElements.define('demo-connection', ConnectionPanel);
  customElements.define('demo-diagnostics', DiagnosticsButton);
  customElements.define('demo-editor', EditorPanel);
  customElements.define('demo-output', OutputPanel);
  customElements.define('demo-printer', PrinterPanel);
  customElements.define('demo-virtual', VirtualPanel);
  customElements.define('demo-setup', SetupDialog);
  customElements.define('demo-profile', ProfileDialog);
  customElements.define('demo-help', HelpDialog);
}

// Not a top-level await: the parts that load on demand import this module, and would wait for it.
void currentDocument.start().then(definePanels);

addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dragging');
});
addEventListener('dragleave', () => document.body.classList.remove('dragging'));
addEventListener('drop', (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  document.body.classList.remove('dragging');
  if (!files.length) return;
  event.preventDefault();
  void currentDocument.open(files);
});
