import type { Plugin } from 'vite';

/** Where Emscripten's bindings compile a wrapper from text. The group is the list of values that the wrapper uses. */
const COMPILED_WRAPPER =
  /\(function\(\w,\w\)\{if\(!\(\w instanceof Function\)\).*?\}\)\(Function,\w\)\.apply\(null,(\w)\)/;

/** The same wrapper as a closure. The values come in the order in which the bindings list them. */
const CLOSURE = `((fail, invoke, target, runDestructors, resultType, classType, ...types) => (...args) => {
  const destructors = [];
  const result = invoke(target, ...args.map((arg, i) => types[i].toWireType(destructors, arg)));
  runDestructors(destructors);
  return resultType.fromWireType(result);
})(...$1)`;

/** The WOFF2 decoder calls `Function()`, which a Content Security Policy refuses even where it allows WebAssembly. */
export function woff2WithoutEval(): Plugin {
  return {
    name: 'woff2-without-eval',
    transform: {
      filter: { id: /woff2-encoder\/dist\/decompress\.js$/ },
      handler(code) {
        if (!COMPILED_WRAPPER.test(code)) this.error('woff2-encoder has changed. Check whether it still needs eval.');
        return code.replace(COMPILED_WRAPPER, CLOSURE);
      },
    },
  };
}
