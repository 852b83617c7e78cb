import { css } from 'lit';

export const printerStyles = css`
  :host {
    display: block;
  }

  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5em 0.75em;
  }

  .status {
    display: flex;
    flex: 1 1 12em;
    align-items: center;
    gap: 0.6em;
  }

  .lamp {
    flex: none;
    width: 0.7em;
    height: 0.7em;
    border-radius: 50%;
    background: var(--thermal-idle, #8a8f98);
  }

  .lamp.ok {
    background: var(--thermal-ok, #1f9d55);
  }

  .lamp.warning {
    background: var(--thermal-warning, #d98a00);
  }

  .lamp.danger {
    background: var(--thermal-danger, #d13438);
  }

  small {
    display: block;
    opacity: 0.8;
    overflow-wrap: anywhere;
  }

  form {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0.5em 0.75em;
    margin-top: 0.75em;
  }

  label {
    display: grid;
    gap: 0.2em;
  }

  label.wide {
    flex: 1 1 12em;
  }

  input,
  select {
    box-sizing: border-box;
    min-width: 0;
    height: 2.25em;
    padding: 0 0.5em;
    border: 1px solid color-mix(in srgb, currentColor 55%, transparent);
    border-radius: var(--thermal-radius, 0.5em);
    font: inherit;
  }

  .offered {
    flex-basis: 100%;
    align-items: center;
  }

  .error:not(:empty) {
    margin-top: 0.75em;
  }

  progress {
    width: 6em;
    accent-color: var(--thermal-accent, #1d5fd0);
  }
`;
