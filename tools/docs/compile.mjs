import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './examples.mjs';

const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.ReactJSX,
  types: ['node'],
};

/** Compiles sources in memory, as a user's files that import the built package. */
export function compile(sources) {
  const pathOf = (name) => join(ROOT, name).replaceAll('\\', '/');
  const files = new Map(Object.entries(sources).map(([name, code]) => [pathOf(name), code]));
  const host = ts.createCompilerHost(OPTIONS);
  const { readFile } = host;
  host.readFile = (path) => files.get(path) ?? readFile(path);
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return { program, errors: ts.getPreEmitDiagnostics(program).map((error) => ts.formatDiagnostic(error, host)) };
}
