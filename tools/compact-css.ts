import type { Plugin } from 'vite';

/** Takes the line breaks out of Lit's `css` templates. An app's minifier leaves them in, since they are strings. */
export function compactCss(): Plugin {
  return {
    name: 'compact-css',
    transform: {
      filter: { id: /src\/elements\//, code: 'css`' },
      handler: (code) =>
        code.replace(/\bcss`[^`]*`/g, (css) =>
          css.replace(/([`{};,])\n\s*/g, '$1').replace(/: | (?=\{)/g, (found) => found.trim()),
        ),
    },
  };
}
