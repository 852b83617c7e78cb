import { css } from 'lit';

/** The markup is out of sight, but still there for screen readers. */
export const receiptStyles = css`
  :host {
    display: block;
    position: relative;
  }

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
