// Ways to use the demo as a visitor does.
import { expect } from './test.mjs';

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const select = (page, name) => page.getByRole('combobox', { name });
export const editor = (page) => page.getByRole('textbox', { name: 'HTML or receipt JSON' });
export const messages = (page) => page.locator('.messages');
export const report = (page) => page.locator('demo-output .report');
export const preview = (page) => page.getByRole('region', { name: 'Preview' });
export const virtualPaper = (page) => page.getByRole('region', { name: 'Virtual paper' });

export const settled = (page) => expect(page.locator('demo-output .well')).toHaveAttribute('aria-busy', 'false');

export const textOn = (region) =>
  region.locator('thermal-paper').evaluateAll(([sheet]) => sheet?.paper?.text.replace(/ +/g, ' ').trim());

/** With keys, as a visitor does. `fill()` selects behind the editor's back, which may put its own caret back first. */
export async function replaceText(page, text) {
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

export async function print(page) {
  await button(page, 'Print').click();
  await expect(report(page)).toContainText('confirmed it');
}

/** Each file is a name and its content. */
export async function drop(page, ...files) {
  const dataTransfer = await page.evaluateHandle(
    (list) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of list) transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    files.map(([name, content]) => [name, [...Buffer.from(content)]]),
  );
  await page.locator('.cm-content').dispatchEvent('drop', { dataTransfer });
}
