import '@fontsource/noto-emoji/400.css';
import '@fontsource/noto-sans-arabic/arabic-400.css';
import '@fontsource/noto-sans-devanagari/devanagari-400.css';
import '@fontsource/noto-sans-hebrew/hebrew-400.css';
import '@fontsource/noto-sans-sc/chinese-simplified-400.css';
import '@fontsource/noto-sans-thai/thai-400.css';
import 'thermal-receipt/elements';
import { EditorPanel } from './panels/editor.js';
import { OutputPanel } from './panels/output.js';
import { PrinterPanel } from './panels/printer.js';
import { VirtualPanel } from './panels/virtual.js';
import { SetupDialog } from './setup/dialog.js';
import { workbench } from './workbench.js';

customElements.define('demo-editor', EditorPanel);
customElements.define('demo-output', OutputPanel);
customElements.define('demo-printer', PrinterPanel);
customElements.define('demo-virtual', VirtualPanel);
customElements.define('demo-setup', SetupDialog);

addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dragging');
});
addEventListener('dragleave', () => document.body.classList.remove('dragging'));
addEventListener('drop', (event) => {
  const file = event.dataTransfer?.files.item(0);
  document.body.classList.remove('dragging');
  if (!file) return;
  event.preventDefault();
  void workbench.openFile(file);
});
