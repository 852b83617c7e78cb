import { css } from 'lit';

export const receiptStyles = css`
  :host {
    display: block;
    position: relative;
  }

  /* Out of sight, but still there for screen readers. */
  .markup {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    contain: strict;
  }

  .actions {
    margin-top: 0.75em;
  }
`;
