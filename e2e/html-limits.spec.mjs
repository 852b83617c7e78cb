import { expect, test } from './support/test.mjs';

/** Returns the outcome, and whether anything in the library's frame was measured. */
function attempt(page, html, look) {
  return page.evaluate(
    async ([html, look]) => {
      let measured = false;
      const own = Object.getOwnPropertyDescriptor(HTMLIFrameElement.prototype, 'contentWindow');
      Object.defineProperty(HTMLIFrameElement.prototype, 'contentWindow', {
        get() {
          const frame = own.get.call(this);
          for (const { prototype } of [frame.Element, frame.Range]) {
            const { getBoundingClientRect } = prototype;
            prototype.getBoundingClientRect = function () {
              measured = true;
              return getBoundingClientRect.call(this);
            };
          }
          return frame;
        },
      });
      const { encode, fromHtml } = window.lab;
      const outcome = await encode(fromHtml(html, { look }), { profile: 'pos-58' }).then(
        () => 'encoded',
        (error) => error.message,
      );
      Object.defineProperty(HTMLIFrameElement.prototype, 'contentWindow', own);
      return { outcome, measured };
    },
    [html, look],
  );
}

test('a page past a limit is refused before it is measured', async ({ lab }) => {
  const lines = `<pre>${'a\n'.repeat(700)}</pre>`;
  for (const [html, limit] of [
    [`<table>${`<tr><td>${lines}</td><td>1</td></tr>`.repeat(100)}</table>`, '66,000 lines'],
    [`<p>${'ก'.repeat(1_000_001)}</p>`, 'need shaping'],
  ])
    expect(await attempt(lab, html, 'exact')).toEqual({ outcome: expect.stringContaining(limit), measured: false });

  const hidden = `<style>@media print { div { display: none } }</style><div>${lines.repeat(100)}</div><p>Tea</p>`;
  expect(await attempt(lab, hidden, 'text')).toEqual({ outcome: 'encoded', measured: true });
});
