// Types for the elements' own tags in JSX.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { PrinterEvents } from '../../printer/printer.js';
import type { ElementAttributes } from './attributes.js';
import type { ConnectFailure, Preview } from '../index.js';

/** React 19 listens for a custom element's event under its exact name. */
interface Listeners {
  'thermal-printer': { [Type in keyof PrinterEvents as `on${Type}`]?: (event: PrinterEvents[Type]) => void } & {
    onconnecterror?: (event: CustomEvent<ConnectFailure>) => void;
  };
  'thermal-receipt': { onpreviewchange?: (event: CustomEvent<Preview>) => void };
}

type ThermalElements = {
  [Tag in keyof ElementAttributes]: Omit<
    DetailedHTMLProps<HTMLAttributes<HTMLElementTagNameMap[Tag]>, HTMLElementTagNameMap[Tag]>,
    keyof ElementAttributes[Tag]
  > &
    ElementAttributes[Tag] &
    (Tag extends keyof Listeners ? Listeners[Tag] : unknown);
};

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- React declares JSX as one
  namespace JSX {
    // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merging needs an interface
    interface IntrinsicElements extends ThermalElements {}
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- merging needs the same parameters
  interface TdHTMLAttributes<T> {
    leader?: string;
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- merging needs the same parameters
  interface ImgHTMLAttributes<T> {
    dither?: string;
  }
}
