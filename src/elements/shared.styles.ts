import { css } from 'lit';

export const sharedStyles = css`
  :host([hidden]) {
    display: none;
  }

  button {
    padding: 0.45em 0.9em;
    border: 1px solid transparent;
    border-radius: var(--thermal-radius, 0.5em);
    background: var(--thermal-accent, #1d5fd0);
    color: var(--thermal-on-accent, #fff);
    font: inherit;
    cursor: pointer;
  }

  button.quiet {
    border-color: color-mix(in srgb, currentColor 35%, transparent);
    background: none;
    color: inherit;
  }

  button:focus-visible {
    outline: 2px solid var(--thermal-accent, #1d5fd0);
    outline-offset: 2px;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5em;
  }

  .error:not(:empty) {
    padding: 0.5em 0.75em;
    border-inline-start: 3px solid var(--thermal-danger, #d13438);
    overflow-wrap: anywhere;
  }
`;
