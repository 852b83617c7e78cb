import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { html } from '@codemirror/lang-html';
import { json } from '@codemirror/lang-json';
import { bracketMatching, indentOnInput, type LanguageSupport, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { isJson } from '../documents/decode.js';
import type { Draft } from '../documents/document-store.js';
import type { Place, Problem } from '../preview/problem.js';

const LANGUAGES = { html: html(), json: json() };
const languageOf = (text: string): LanguageSupport => LANGUAGES[isJson(text) ? 'json' : 'html'];

/** CodeMirror, with an undo history for each document. */
export class CodeEditor {
  readonly #view = new EditorView();
  readonly #language = new Compartment();
  readonly #states = new WeakMap<Draft, EditorState>();
  readonly #onEdit: (text: string) => void;
  #draft: Draft | undefined;
  #marked: Problem[] | undefined;

  constructor(onEdit: (text: string) => void) {
    this.#onEdit = onEdit;
  }

  get element(): HTMLElement {
    return this.#view.dom;
  }

  show(draft: Draft): void {
    if (draft === this.#draft) return;
    if (this.#draft) this.#states.set(this.#draft, this.#view.state);
    this.#draft = draft;
    this.#view.setState(this.#states.get(draft) ?? this.#newState(draft.text));
    this.#view.scrollDOM.scrollTop = 0;
  }

  /** Replaces the text as an edit, so that the change can be undone. */
  replace(text: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  /** The problems must be those of the text as it is now. */
  mark(problems: Problem[]): void {
    if (problems === this.#marked) return;
    this.#marked = problems;
    const { state } = this.#view;
    const language = languageOf(state.doc.toString());
    const diagnostics = problems.flatMap(({ place, severity, message }) =>
      place ? [{ ...place, severity, message }] : [],
    );
    this.#view.dispatch(setDiagnostics(state, diagnostics));
    if (this.#language.get(state) !== language) this.#view.dispatch({ effects: this.#language.reconfigure(language) });
  }

  goTo({ from }: Place): void {
    const anchor = Math.min(from, this.#view.state.doc.length);
    this.#view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.#view.focus();
  }

  #newState(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        indentOnInput(),
        bracketMatching(),
        highlightActiveLine(),
        highlightSpecialChars(),
        syntaxHighlighting(classHighlighter),
        // Tab is left alone, so that the keyboard can leave the editor.
        keymap.of([...defaultKeymap, ...historyKeymap]),
        this.#language.of(languageOf(doc)),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'HTML or receipt JSON', tabindex: '0' }),
        // The page opens a dropped file. The editor would paste its text as well.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && this.#onEdit(state.doc.toString())),
      ],
    });
  }
}
