// What a till downloads: an app that uses the elements, Printer and WebUSB.
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const APP = `import 'thermal-receipt/elements'; import { Printer } from 'thermal-receipt'; import { usb } from 'thermal-receipt/usb';
  onclick = async () => Printer.connect(await usb.request());`;

export async function firstLoad() {
  const entry = `${import.meta.dirname}/app.js`;
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'app',
        resolveId: (id) => (id === entry ? id : undefined),
        load: (id) => (id === entry ? APP : undefined),
      },
    ],
    build: { write: false, rolldownOptions: { input: entry } },
  });
  const chunks = new Map(output.map((chunk) => [chunk.fileName, chunk]));
  const sizeOf = (...modules) => {
    const needed = new Set(
      output.filter((chunk) => modules.some((module) => chunk.moduleIds?.some((id) => id.endsWith(module)))),
    );
    for (const chunk of needed) for (const name of chunk.imports) needed.add(chunks.get(name));
    return [...needed].reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  };
  return {
    first: sizeOf('/app.js'),
    printing: sizeOf('/app.js', 'job/compile.js', 'escpos/language.js'),
    symbols: sizeOf('barcode/writer.js'),
  };
}
