// The demo's own copies of two CSS libraries. They are only ever text, so they cannot style this page.

interface Library {
  name: string;
  /** The names under which a document links to it. */
  fileName: RegExp;
  cssFor(page: Document): Promise<string>;
}

const bootstrap: Library = {
  name: 'Bootstrap 5',
  fileName: /^bootstrap(\.min)?\.css$/i,
  cssFor: async () => (await import('bootstrap/dist/css/bootstrap.min.css?raw')).default,
};

/** Compiled here for the classes in the document, so that any class that is typed works. */
export const tailwind: Library = {
  name: 'Tailwind 4',
  fileName: /^tailwind(\.min)?\.css$/i,
  async cssFor(page) {
    const [{ compile }, base] = await Promise.all([import('tailwindcss'), import('tailwindcss/index.css?raw')]);
    const classes = [...page.querySelectorAll('[class]')].flatMap((element) => [...element.classList]);
    return (await compile(base.default)).build(classes);
  },
};

export const libraries = [bootstrap, tailwind];
